/** The widest things that a program can put in a buffer or in memory, so that both keep their size. */
import type { Process, Program, Semantics } from '../../../pkg/tso_games.js';
import { modelOf, type Model } from '../../core/state/models.ts';
import { atLeast } from '../typeset/legible.ts';
import { measure } from '../typeset/measure.ts';
import { equationRuns, messageRuns } from '../typeset/runs.ts';
import { FONT } from './figure.ts';

export const MEMORY_FONT = 20;
export const receivedFont = () => atLeast(FONT, 15);

export const QUEUE_GAP = 6;

export type Access = 'reads' | 'writes';

export interface Vocabulary {
  /** The widths of a cell of memory, and of one that shows a value received. */
  cell: number;
  received: number;
  /** How many messages a buffer can come to hold, if that is plainly few. */
  messages: number;
  processes: {
    /** Its queues, each with the width that its messages need. */
    queues: { variable?: number; width: number }[];
    /** The width kept for them all. */
    room: number;
    /** Which of its accesses go past them. */
    bypasses: Access[];
    reads: number[];
  }[];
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

export function vocabulary(program: Program, semantics: Semantics, twin = semantics): Vocabulary {
  const model = modelOf(semantics);
  const uses = program.processes.map(({ transitions }) => {
    const reads = new Set<number>();
    const writes = new Array<Pair>();
    const queued = new Map<number, Pair[]>();
    for (const { instruction } of transitions) {
      if (instruction.op === 'rd') reads.add(instruction.variable);
      else if ('variable' in instruction) writes.push(instruction);
      if (instruction.op !== 'wr') continue;
      const pairs = queued.get(instruction.variable);
      if (pairs) pairs.push(instruction);
      else queued.set(instruction.variable, [instruction]);
    }
    return { reads: [...reads].sort((a, b) => a - b), writes: longest(program, writes), queued };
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
  const queuesUnder = ({ queues, direction }: Model, { writes, queued }: (typeof uses)[number]) => {
    const holding = (message: number) => 24 + Math.max(44, message);
    if (queues === 'none') return [];
    if (direction === 'from-memory')
      return [{ width: holding(Math.max(anyMessage, widest(writes, true))) }];
    if (queues === 'per-process') return [{ width: holding(widest(writes, false)) }];
    return [...queued]
      .sort(([a], [b]) => a - b)
      .map(([variable, pairs]) => ({
        variable,
        width: holding(widest(longest(program, pairs), false)),
      }));
  };
  const isDirect = (access: Access) =>
    model.queues === 'none' || (access === 'reads') === (model.direction === 'to-memory');
  return {
    messages: model.propagates
      ? Infinity
      : program.processes.reduce((sum, process) => sum + mostWrites(process), 0),
    cell: equation(MEMORY_FONT) + 26,
    received: equation(receivedFont()) + 14,
    processes: uses.map((use) => {
      const queues = queuesUnder(model, use);
      return {
        queues,
        room: Math.max(breadth(queues), breadth(queuesUnder(modelOf(twin), use))),
        bypasses: (['writes', 'reads'] as const).filter(
          (access) => use[access].length > 0 && isDirect(access),
        ),
        reads: use.reads,
      };
    }),
  };
}

/** The width of queues that stand side by side. */
export function breadth(queues: { width: number }[]): number {
  return Math.max(
    0,
    queues.reduce((sum, { width }) => sum + width + QUEUE_GAP, -QUEUE_GAP),
  );
}
