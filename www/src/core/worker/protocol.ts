/** What the page and a worker say to each other. */
import type { Progress } from '../../../pkg/tso_games.js';
import type { Compiled } from '../wasm/solver.ts';

export type Order =
  | { kind: 'start' }
  | { kind: 'warm-up' }
  | { kind: 'call'; id: number; task: string; args: unknown[] };

/** Each names the module to run it with, since the whole one may have come meanwhile. */
export type Request = Order & { compiled: Compiled };

/** What answers a call. The start is answered by any one message. */
export type Reply =
  | { kind: 'progress'; id: number; progress: Progress }
  | { kind: 'done'; id: number; result: unknown }
  /** After a `fatal` failure the module's memory cannot be trusted. */
  | { kind: 'failed'; id: number; message: string; fatal: boolean };

/** What a task is given before its own arguments. */
export type Report = (progress: Progress) => void;
