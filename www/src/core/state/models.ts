/** The memory models. The page draws and names each from these facts, and never asks which it is. */
import type { Message, Move, Semantics } from '../../../pkg/tso_games.js';

export interface Model {
  name: Semantics;
  title: string;
  hint: string;
  queues: 'none' | 'process' | 'variable';
  direction: 'to-memory' | 'from-memory';
  delivered: boolean;
  propagates: boolean;
  hasGame: boolean;
  verb: string;
  noun: string;
  buffer: string;
}

const STORE: Model = {
  name: 'store',
  title: 'Store buffers',
  hint: 'Writes wait on their way to memory.',
  queues: 'process',
  direction: 'to-memory',
  delivered: false,
  propagates: false,
  hasGame: true,
  verb: 'flush',
  noun: 'a flush',
  buffer: 'store',
};

const LOAD: Model = {
  ...STORE,
  name: 'load',
  title: 'Load buffers',
  hint: 'Writes reach memory at once, and the news waits on its way back.',
  direction: 'from-memory',
  delivered: true,
  verb: 'deliver',
  noun: 'a delivery',
  buffer: 'load',
};

const DUAL: Model = {
  ...LOAD,
  name: 'dual',
  title: 'Word for word (dual)',
  hint: 'The paper’s load-buffer rules word for word. They have no game.',
  delivered: false,
  propagates: true,
  hasGame: false,
  verb: 'delete',
  noun: 'a deletion',
};

export const allModels = (): Model[] => [STORE, LOAD, DUAL];

export function modelOf(name: Semantics): Model {
  return allModels().find((model) => model.name === name) ?? STORE;
}

/** One queue of a process: that of a variable, or else its only one. */
export interface QueueId {
  process: number;
  variable?: number;
}

export function holds({ variable }: QueueId, message: Pick<Message, 'variable'>): boolean {
  return variable === undefined || variable === message.variable;
}

/** The move that takes the oldest `count` messages from a queue. */
export function updateOf({ process }: QueueId, count: number): Move {
  return { kind: 'update', process, count };
}

/** How many messages a move takes, and from which queue, if it takes any. */
export function taking(move: Move | undefined): (QueueId & { count: number }) | undefined {
  return move && 'count' in move ? move : undefined;
}
