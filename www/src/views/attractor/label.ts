/** What a vertex stands for, typeset in a few short lines. */
import type { ArenaSummary, Program, Queue, Vertex } from '../../../pkg/tso_games.js';
import { holds } from '../../core/state/models.ts';
import { equationRuns, messageRuns, nameRuns, type Run } from '../../drawing/typeset/runs.ts';

const MOST = { states: 5, values: 4, valuesALine: 2, buffers: 3, messages: 3 };
const MORE: Run[] = [{ text: '…' }];

function joined(parts: Run[][], most: number, separator: string): Run[] {
  const shown = parts.length > most ? [...parts.slice(0, most), MORE] : parts;
  return shown.flatMap((part, index) => (index ? [{ text: separator }, ...part] : part));
}

/** Of too many columns of a table, those in which its rows differ. */
function telling(rows: number[][], most: number): number[] {
  const all = (rows[0] ?? []).map((_, index) => index);
  if (all.length <= most) return all;
  return all.filter((index) => rows.some((row) => row[index] !== rows[0]?.[index]));
}

const valuesOf = ({ sees, position }: Vertex) => sees ?? position.configuration.memory;

/** By process and message, whether it belongs to a tail, of which only a summary is kept. */
export function tailsOf({ position, exact }: Vertex, queues: Queue[]): boolean[][] {
  const left = [...exact];
  return position.configuration.buffers.map(({ messages }, process) =>
    messages.map((message) => {
      const at = queues.findIndex((queue) => queue.process === process && holds(queue, message));
      left[at] = (left[at] ?? 0) - 1;
      return left[at] < 0;
    }),
  );
}

/** Tails stand in braces. */
function bufferRuns(program: Program, queues: Queue[], vertex: Vertex, process: number): Run[] {
  const messages = vertex.position.configuration.buffers[process]?.messages ?? [];
  const isTail = tailsOf(vertex, queues)[process] ?? [];
  const runs = messages.map((message) => messageRuns(program, message));
  const prefix = runs.filter((_, at) => !isTail[at]);
  const tail = runs.filter((_, at) => isTail[at]);
  return [
    ...nameRuns(program.processes[process]?.name ?? ''),
    { text: ': ' },
    ...joined(prefix, MOST.messages, ''),
    ...(tail.length ? [{ text: '{' }, ...joined(tail, MOST.messages, ''), { text: '}' }] : []),
  ];
}

/** Labels for vertices that are seen together: states, values, and buffers that are not empty. */
export function labeller(
  program: Program,
  queues: Queue[],
  { process: own }: ArenaSummary,
  vertices: Vertex[],
) {
  const allStates = vertices.map(({ position }) => position.configuration.states);
  const processes = own === undefined ? telling(allStates, MOST.states) : [own];
  const variables = telling(vertices.map(valuesOf), MOST.valuesALine);
  return (vertex: Vertex): Run[][] => {
    const { states, buffers } = vertex.position.configuration;
    const names = processes.map((p) =>
      nameRuns(program.processes[p]?.states[states[p] ?? 0] ?? ''),
    );
    const values = variables.map((x) => equationRuns(program, x, valuesOf(vertex)[x] ?? 0));
    const filled = [...buffers.keys()].filter((p) => buffers[p]?.messages.length);
    const contents =
      own === undefined
        ? filled.map((p) => bufferRuns(program, queues, vertex, p))
        : [[{ text: filled.includes(own) ? 'pending' : 'empty' }]];
    return [
      joined(names, MOST.states, ' '),
      joined(values.slice(0, MOST.valuesALine), MOST.valuesALine, ', '),
      joined(values.slice(MOST.valuesALine), MOST.values - MOST.valuesALine, ', '),
      ...contents.slice(0, MOST.buffers),
      contents.length > MOST.buffers ? MORE : [],
    ].filter((line) => line.length > 0);
  };
}
