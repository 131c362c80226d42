/** What a vertex stands for, typeset in a few short lines. */
import type { ArenaSummary, Program, Vertex } from '../../../pkg/tso_games.js';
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

/** A tail, of which only a summary is kept, stands in braces. */
function bufferRuns(program: Program, { position, exact }: Vertex, process: number): Run[] {
  const messages = position.configuration.buffers[process]?.messages ?? [];
  const runs = messages.map((message) => messageRuns(program, message));
  const [prefix, tail] = [runs.slice(0, exact[process]), runs.slice(exact[process])];
  return [
    ...nameRuns(program.processes[process]?.name ?? ''),
    { text: ': ' },
    ...joined(prefix, MOST.messages, ''),
    ...(tail.length ? [{ text: '{' }, ...joined(tail, MOST.messages, ''), { text: '}' }] : []),
  ];
}

/** Labels for vertices that are seen together: states, values, and buffers that are not empty. */
export function labeller(program: Program, { process: own }: ArenaSummary, vertices: Vertex[]) {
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
        ? filled.map((p) => bufferRuns(program, vertex, p))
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
