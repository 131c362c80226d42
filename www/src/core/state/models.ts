/** The memory models. The page draws and names each from the core's facts, and never asks which it is. */
import type {
  Arrival,
  MemoryModel,
  Message,
  Move,
  Queue,
  Queues,
  Semantics,
} from '../../../pkg/tso_games.js';
import { models } from '../wasm/solver.ts';

export interface Model {
  name: Semantics;
  title: string;
  /** What it is, in a sentence. */
  hint: string;
  queues: Queues;
  /** Which way its messages travel. */
  direction: 'to-memory' | 'from-memory';
  /** Whether a process keeps the value that reached it last. */
  delivered: boolean;
  propagates: boolean;
  hasGame: boolean;
  /** What the update player does to a message, and the name of the buffer that it leaves. */
  verb: string;
  noun: string;
  buffer: string;
}

const WORDS: Record<Arrival, Pick<Model, 'verb' | 'noun' | 'buffer'>> = {
  memory: { verb: 'flush', noun: 'a flush', buffer: 'store' },
  process: { verb: 'deliver', noun: 'a delivery', buffer: 'load' },
  nowhere: { verb: 'delete', noun: 'a deletion', buffer: 'load' },
};

function described({ name, hasGames, facts }: MemoryModel): Model {
  return {
    name,
    title: facts.words.title,
    hint: facts.words.about,
    queues: facts.queues,
    direction: facts.arrival === 'memory' ? 'to-memory' : 'from-memory',
    delivered: facts.arrival === 'process',
    propagates: facts.propagation,
    hasGame: hasGames,
    ...WORDS[facts.arrival],
  };
}

const place = ({ direction, queues }: Model) =>
  direction === 'to-memory' ? ['none', 'per-process', 'per-variable'].indexOf(queues) : 3;

let all: Model[] | undefined;

/** From no buffers to ever more on the way to memory, and then those on the way back. */
export function allModels(): Model[] {
  return (all ??= models()
    .map(described)
    .sort((a, b) => place(a) - place(b)));
}

export function modelOf(name: Semantics): Model {
  const model = allModels().find((model) => model.name === name);
  if (!model) throw new Error(`there is no model ${name}`);
  return model;
}

export function holds({ variable }: Queue, message: Pick<Message, 'variable'>): boolean {
  return variable === undefined || variable === message.variable;
}

/** The move that takes the oldest `count` messages from a queue. */
export function updateOf({ process, variable }: Queue, count: number): Move {
  return variable === undefined
    ? { kind: 'update', process, count }
    : { kind: 'update-queue', process, variable, count };
}

/** How many messages a move takes, and from which queue, if it takes any. */
export function taking(move: Move | undefined): (Queue & { count: number }) | undefined {
  return move && 'count' in move ? move : undefined;
}
