/** Names, instructions and messages as the paper sets them. */
import type { Instruction, Message, Program } from '../../../pkg/tso_games.js';
import { valueName } from './phrases.ts';

/** A stretch of text in one style. */
export interface Run {
  text: string;
  style?: 'sub' | 'super' | 'instruction';
}

/** Longer names are cut, so that one of them cannot crowd out a drawing. */
const LONGEST_NAME = 28;

const INDEXED = [
  /^(\p{L}+)(\d+['′]*)$/u, // q1, flag0
  /^(\p{Ll})(\p{Lu})$/u, // qF
  /^(\p{L})(\d+_[\p{L}\d]+)$/u, // h1_e2
  /^(\p{L})_([\p{L}\d]+)$/u, // x_rd
];

export function nameRuns(name: string): Run[] {
  if (name.length > LONGEST_NAME) {
    // The end of a generated name often tells it from its neighbours.
    const letters = Array.from(name);
    return [{ text: `${letters.slice(0, 16).join('')}…${letters.slice(16).slice(-9).join('')}` }];
  }
  // An imported state carries its registers in brackets: line21[r0=1].
  const [, stem = name, registers] = /^([^[]+)(\[.*\])$/.exec(name) ?? [];
  if (registers) return [...nameRuns(stem), { text: registers }];
  for (const pattern of INDEXED) {
    const [, base, index] = pattern.exec(name) ?? [];
    if (base && index) {
      return [
        { text: base },
        { text: index.replace('_', ','), style: base === 'Proc' ? 'super' : 'sub' },
      ];
    }
  }
  return [{ text: name }];
}

function variableRuns(program: Program, variable: number): Run[] {
  return nameRuns(program.variables[variable]?.name ?? '');
}

export function valueRuns(program: Program, value: number): Run[] {
  return nameRuns(valueName(program, value));
}

function tuple(open: string, parts: Run[][], close: string): Run[] {
  const separated = parts.flatMap((part, index) => (index ? [{ text: ', ' }, ...part] : part));
  return [{ text: open }, ...separated, { text: close }];
}

export function instructionRuns(program: Program, instruction: Instruction): Run[] {
  const op: Run = { text: instruction.op, style: 'instruction' };
  if (!('variable' in instruction)) return [op];
  const values = [...(instruction.op === 'arw' ? [instruction.expected] : []), instruction.value];
  const operands = values.map((value) => valueRuns(program, value));
  return [op, ...tuple('(', [variableRuns(program, instruction.variable), ...operands], ')')];
}

export function messageRuns(program: Program, { variable, value, own }: Message): Run[] {
  const parts = [variableRuns(program, variable), valueRuns(program, value)];
  return tuple('⟨', own ? [...parts, [{ text: 'own' }]] : parts, '⟩');
}

export function equationRuns(program: Program, variable: number, value: number): Run[] {
  return [...variableRuns(program, variable), { text: ' = ' }, ...valueRuns(program, value)];
}

export function plainText(runs: readonly Run[]): string {
  return runs.map((run) => run.text).join('');
}
