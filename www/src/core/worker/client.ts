import { rest, wasmModule } from '../wasm/load.ts';
import type { Reply, Report, Request } from './protocol.ts';
import type { Tasks } from './tasks.ts';
import TaskWorker from './worker.ts?worker';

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
  resolve: (result: unknown) => void;
  reject: (reason: unknown) => void;
  onProgress: Report | undefined;
}

/** A worker that has loaded its script and the module. */
async function spawn(): Promise<Worker> {
  const module = await wasmModule();
  const worker = new TaskWorker();
  worker.postMessage({ kind: 'start', module, rest: rest?.current } satisfies Request);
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
      ready?.postMessage({ kind: 'warm-up', rest: rest?.current } satisfies Request);
    });
}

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
  /** The requests that wait for it to load. */
  #waiting: Request[] = [];
  readonly #calls = new Map<number, Call>();
  #nextId = 0;

  call<Task extends keyof Tasks>(
    task: Task,
    args: Arguments<Task>,
    onProgress?: Report,
  ): Promise<ReturnType<Tasks[Task]>> {
    const id = this.#nextId++;
    return new Promise((resolve, reject) => {
      this.#calls.set(id, { resolve: resolve as Call['resolve'], reject, onProgress });
      this.#waiting.push({ kind: 'call', id, task, args, rest: rest?.current });
      this.#use(this.#worker ?? takeWorker());
    });
  }

  stop(): void {
    this.#end(new Stopped('Stopped.'));
  }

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
    for (const request of this.#waiting.splice(0)) worker.postMessage(request);
  }

  #receive(reply: Reply): void {
    const call = this.#calls.get(reply.id);
    if (!call) return;
    if (reply.kind === 'progress') {
      call.onProgress?.(reply.progress);
    } else if (reply.kind === 'failed' && reply.fatal) {
      this.#end(new Crashed());
    } else {
      this.#calls.delete(reply.id);
      if (reply.kind === 'done') call.resolve(reply.result);
      else call.reject(new Error(reply.message));
    }
  }

  #end(reason: unknown): void {
    Promise.resolve(this.#worker)
      .then((worker) => worker?.terminate())
      .catch(() => undefined);
    this.#worker = undefined;
    this.#waiting = [];
    for (const call of this.#calls.values()) call.reject(reason);
    this.#calls.clear();
  }
}
