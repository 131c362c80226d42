/** The widest things that a program can put in a buffer or in memory, so that both keep their size. */
import type { Process, Program, Semantics } from '../../../pkg/tso_games.js';
import { measure } from '../typeset/measure.ts';
import { equationRuns, messageRuns } from '../typeset/runs.ts';
import { FONT } from './figure.ts';

export const MEMORY_FONT = 20;
export const RECEIVED_FONT = 15;

export interface Vocabulary {
  /** The widths of a cell of memory, and of one that shows a value received. */
  cell: number;
  received: number;
  /** How many messages a buffer can come to hold, if that is plainly few. */
  messages: number;
  /** `message` is the width of a message in the process's buffer, and `room` that kept for one. */
  processes: { message: number; room: number; reads: number[]; writes: boolean }[];
}

interface Pair {
  variable: number;
  value: number;
}

/** Only the longest few by letters are measured: a program may have a great many. */
function longest(program: Program, pairs: Pair[]): Pair[] {
  const letters = ({ variable, value }: Pair) =>
    (program.variables[variable]?.name.length ?? 0) + (program.values[value]?.length ?? 0);
  const distinct = new Map(pairs.map((pair) => [pair.value * 65_536 + pair.variable, pair]));
  return [...distinct.values()].sort((a, b) => letters(b) - letters(a)).slice(0, 24);
}

/** An upper bound on the writes of a process, which is finite if no loop comes before any of them. */
function mostWrites({ states, transitions }: Process): number {
  const incoming = states.map(() => 0);
  const outgoing = states.map(() => new Array<number>());
  for (const { from, to } of transitions) {
    incoming[to] = (incoming[to] ?? 0) + 1;
    outgoing[from]?.push(to);
  }
  const visitedOnce = new Set([...states.keys()].filter((state) => incoming[state] === 0));
  for (const state of visitedOnce) {
    for (const to of outgoing[state] ?? []) {
      incoming[to] = (incoming[to] ?? 0) - 1;
      if (incoming[to] === 0) visitedOnce.add(to);
    }
  }
  const writes = transitions.filter(({ instruction: { op } }) => op === 'wr' || op === 'arw');
  return writes.every(({ from }) => visitedOnce.has(from)) ? writes.length : Infinity;
}

export function vocabulary(program: Program, semantics: Semantics, twin = false): Vocabulary {
  const uses = program.processes.map(({ transitions }) => {
    const [reads, writes] = [new Set<number>(), new Array<Pair>()];
    for (const { instruction } of transitions) {
      if (instruction.op === 'rd') reads.add(instruction.variable);
      else if ('variable' in instruction) writes.push(instruction);
    }
    return { reads: [...reads].sort((a, b) => a - b), writes: longest(program, writes) };
  });
  const initial = program.variables.map(({ initial }, variable) => ({ variable, value: initial }));
  const all = longest(program, [...initial, ...uses.flatMap(({ writes }) => writes)]);
  const widest = (pairs: Pair[], own: boolean) =>
    Math.max(0, ...pairs.map((pair) => measure(messageRuns(program, { ...pair, own }), FONT)));
  const equation = (size: number) =>
    Math.max(
      0,
      ...all.map((pair) => measure(equationRuns(program, pair.variable, pair.value), size)),
    );
  const anyMessage = widest(all, false);
  return {
    messages:
      semantics === 'dual'
        ? Infinity
        : program.processes.reduce((sum, process) => sum + mostWrites(process), 0),
    cell: equation(MEMORY_FONT) + 26,
    received: equation(RECEIVED_FONT) + 14,
    processes: uses.map(({ reads, writes }) => {
      const load = 14 + Math.max(44, anyMessage, widest(writes, true));
      const message = semantics === 'store' ? 14 + Math.max(44, widest(writes, false)) : load;
      return { reads, writes: writes.length > 0, message, room: twin ? load : message };
    }),
  };
}
