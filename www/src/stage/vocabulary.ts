/** The widest things that a program can put in a buffer or in memory, so that both keep their size. */
import type { Program, Semantics } from '../../pkg/tso_games.js';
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

/** Finite only if every write is the last thing that its process does. */
function writesInAll({ processes }: Program): number {
  const counts = processes.map(({ transitions }) => {
    const sources = new Set(transitions.map(({ from }) => from));
    const writes = transitions.filter(({ instruction: { op } }) => op === 'wr' || op === 'arw');
    return writes.some(({ to }) => sources.has(to)) ? Infinity : Math.min(1, writes.length);
  });
  return counts.reduce((sum, count) => sum + count, 0);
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
    messages: semantics === 'dual' ? Infinity : writesInAll(program),
    cell: equation(MEMORY_FONT) + 26,
    received: equation(RECEIVED_FONT) + 14,
    processes: uses.map(({ reads, writes }) => {
      const load = 14 + Math.max(44, anyMessage, widest(writes, true));
      const message = semantics === 'store' ? 14 + Math.max(44, widest(writes, false)) : load;
      return { reads, writes: writes.length > 0, message, room: twin ? load : message };
    }),
  };
}
