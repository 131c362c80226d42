/** Parts of sentences about a program. */
import type { Instruction, Message, Program } from '../../../pkg/tso_games.js';
import { isFormula } from '../../core/state/games.ts';
import { readingOf } from '../../core/state/program.ts';

export function list(items: readonly string[]): string {
  return items.length < 2
    ? items.join('')
    : `${items.slice(0, -1).join(', ')} and ${items.at(-1) ?? ''}`;
}

export function processNames(program: Program, processes: readonly number[]): string {
  const names = processes.map((process) => program.processes[process]?.name ?? '');
  return list(names.length > 4 ? [...names.slice(0, 3), `${names.length - 3} more`] : names);
}

/** `bring P3 into qF`, or `keep P3 out of qF`. Several targets are not named, nor an unfolder's states. */
export function aim(program: Program, way: 'into' | 'out of'): string {
  const { processes, jointTargets } = program;
  const isAutomaton = (index: number) => !readingOf(program)?.source[index]?.states.length;
  const targets = processes.flatMap(({ name, states, targets }, index) =>
    targets
      .slice(0, 2)
      .map((state) => (isAutomaton(index) ? `${name} ${way} ${states[state] ?? ''}` : '')),
  );
  const [only] = targets.length === 1 && jointTargets.length === 0 ? targets : [];
  if (way === 'into') return only ? `bring ${only}` : 'reach a target';
  return only ? `keep ${only}` : 'avoid every target';
}

export const capitalised = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

function operands(program: Program, variable: number, ...values: number[]): string[] {
  return [
    program.variables[variable]?.name ?? '',
    ...values.map((value) => valueName(program, value)),
  ];
}

export function valueName(program: Program, value: number): string {
  const name = program.values[value] ?? '';
  return name === 'bot' ? '⊥' : name;
}

/** `x = 1`. */
export function equation(program: Program, { variable, value }: Omit<Message, 'own'>): string {
  return operands(program, variable, value).join(' = ');
}

/** `⟨x, 1⟩`. */
export function messageText(program: Program, { variable, value, own }: Message): string {
  return `⟨${[...operands(program, variable, value), ...(own ? ['own'] : [])].join(', ')}⟩`;
}

/** `wr(x, 1)`. */
export function instructionText(program: Program, instruction: Instruction): string {
  if (!('variable' in instruction)) return instruction.op;
  const values = [...(instruction.op === 'arw' ? [instruction.expected] : []), instruction.value];
  return `${instruction.op}(${operands(program, instruction.variable, ...values).join(', ')})`;
}

/** A sentence of the core, with backticks round the formula that it ends in or speaks of. */
export function withFormula(sentence: string, objective: string): string {
  const at = isFormula(objective) ? sentence.lastIndexOf(objective) : -1;
  if (at < 0) return sentence;
  return `${sentence.slice(0, at)}\`${objective}\`${sentence.slice(at + objective.length)}`;
}
