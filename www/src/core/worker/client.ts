import { compiled, fetchWhole, isWhole, needWhole } from '../wasm/load.ts';
import type { Order, Reply, Report, Request } from './protocol.ts';
import type { Tasks } from './tasks.ts';
// The page holds the worker's script, since a new deployment takes the site's files away.
import TaskWorker from './worker.ts?worker&inline';

type Arguments<Task extends keyof Tasks> =
  Parameters<Tasks[Task]> extends [Report, ...infer Rest] ? Rest : never;

/** What a call rejects with when its engine was stopped. */
export class Stopped extends Error {}

/** What a call rejects with when its worker died. */
export class Crashed extends Error {
  constructor() {
    super('The solver ran out of memory or hit an internal error. Your program is unchanged.');
  }
}

interface Call {
  order: Order & { kind: 'call' };
  /** Which module it was sent with, once it has been. */
  sentWith?: 'first' | 'whole';
  resolve: (result: unknown) => void;
  reject: (reason: unknown) => void;
  onProgress: Report | undefined;
}

/** The tasks that the site's first module can do. Any other waits for the whole one. */
const FIRST_TASKS: readonly string[] = [
  'layOut',
  'untangle',
  'solve',
  'resume',
  'ask',
  'reach',
] satisfies (keyof Tasks)[];

/** The first module is built to be small. A search that takes this long needs the quick one. */
const SLOW_SECONDS = 0.3;

function post(worker: Worker, order: Order): void {
  worker.postMessage({ ...order, compiled: compiled() } satisfies Request);
}

/** A worker that has loaded its script and the module. */
async function spawn(): Promise<Worker> {
  const worker = new TaskWorker();
  post(worker, { kind: 'start' });
  return new Promise((resolve, reject) => {
    worker.onmessage = () => resolve(worker);
    worker.onerror = (event) => {
      event.preventDefault();
      worker.terminate();
      reject(new Error('The solver could not be loaded. Your program is unchanged.'));
    };
  });
}

/** A worker that is loading, or one that is ready and can be given a request at once. */
type Starting = Worker | Promise<Worker>;

let spare: Starting | undefined;

function startSpare(): void {
  if (spare) return;
  const starting = (spare = spawn());
  // One that fails is dropped: by the time that it is wanted, the cause may have passed.
  void starting
    .catch(() => undefined)
    .then((ready) => {
      if (spare !== starting) return;
      spare = ready;
      warmUpSpare();
    });
}

function warmUpSpare(): void {
  if (spare && !(spare instanceof Promise)) post(spare, { kind: 'warm-up' });
}

/** The engines that hold calls back until the whole module has come. */
const held = new Set<() => void>();

isWhole.subscribe(() => {
  warmUpSpare();
  for (const goOn of [...held]) goOn();
});

/** Keeps one worker started, so that a request does not wait for a script to load. */
function takeWorker(): Starting {
  const taken = spare;
  spare = undefined;
  setTimeout(startSpare, 200);
  return taken instanceof Promise ? taken.catch(spawn) : (taken ?? spawn());
}

/**
 * A worker that runs tasks in order. A running task cannot be interrupted, so stopping ends the
 * worker, which also returns its memory; the next call starts another.
 */
export class Engine {
  #worker: Starting | undefined;
  readonly #calls = new Map<number, Call>();
  #nextId = 0;

  call<Task extends keyof Tasks>(
    task: Task,
    args: Arguments<Task>,
    onProgress?: Report,
  ): Promise<ReturnType<Tasks[Task]>> {
    const id = this.#nextId++;
    return new Promise((resolve, reject) => {
      const order = { kind: 'call', id, task, args } as const;
      this.#calls.set(id, { order, resolve: resolve as Call['resolve'], reject, onProgress });
      this.#goOn();
    });
  }

  stop(): void {
    this.#end(new Stopped('Stopped.'));
  }

  readonly #goOn = () => {
    held.delete(this.#goOn);
    this.#use(this.#worker ?? takeWorker());
  };

  #use(worker: Starting): void {
    this.#worker = worker;
    if (worker instanceof Promise) {
      worker.then(
        (ready) => worker === this.#worker && this.#use(ready),
        (error: unknown) => worker === this.#worker && this.#end(error),
      );
      return;
    }
    worker.onmessage = ({ data }: MessageEvent<Reply>) => this.#receive(data);
    worker.onerror = (event) => {
      event.preventDefault();
      this.#end(new Crashed());
    };
    this.#send(worker);
  }

  #send(worker: Worker): void {
    for (const call of this.#calls.values()) {
      if (call.sentWith) continue;
      if (!isWhole.peek() && !FIRST_TASKS.includes(call.order.task)) {
        held.add(this.#goOn);
        void needWhole();
        return;
      }
      call.sentWith = isWhole.peek() ? 'whole' : 'first';
      post(worker, call.order);
    }
  }

  /** Starts a slow search again with the whole module, once that is here. */
  #hasten({ order, sentWith }: Call): void {
    // What is resumed is in this worker's memory.
    if (sentWith === 'whole' || order.task === 'resume') return;
    if (!isWhole.peek()) {
      void fetchWhole();
      return;
    }
    this.#dismissWorker();
    for (const call of this.#calls.values()) call.sentWith = undefined;
    this.#goOn();
  }

  #receive(reply: Reply): void {
    const call = this.#calls.get(reply.id);
    if (!call) return;
    if (reply.kind === 'progress') {
      if (reply.progress.seconds > SLOW_SECONDS) this.#hasten(call);
      call.onProgress?.(reply.progress);
    } else if (reply.kind === 'failed' && reply.fatal) {
      this.#end(new Crashed());
    } else {
      this.#calls.delete(reply.id);
      if (reply.kind === 'done') call.resolve(reply.result);
      else call.reject(new Error(reply.message));
    }
  }

  #dismissWorker(): void {
    const worker = this.#worker;
    this.#worker = undefined;
    if (worker instanceof Promise) worker.then((ready) => ready.terminate()).catch(() => undefined);
    else worker?.terminate();
  }

  #end(reason: unknown): void {
    held.delete(this.#goOn);
    this.#dismissWorker();
    for (const call of this.#calls.values()) call.reject(reason);
    this.#calls.clear();
  }
}
