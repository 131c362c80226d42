/** The entry point of a worker: runs one task for each request. */
import { start } from '../wasm/solver.ts';
import type { Reply, Report, Request } from './protocol.ts';
import { tasks, warmUp } from './tasks.ts';

const reply = (message: Reply) => postMessage(message);
/** Whether warming up failed, which the first call is told. */
let isSpoilt = false;

async function serve(request: Request): Promise<void> {
  await start(request.compiled);
  if (request.kind === 'start') {
    postMessage('ready');
    return;
  }
  if (request.kind === 'warm-up') {
    try {
      warmUp();
    } catch {
      isSpoilt = true;
    }
    return;
  }
  const { id, args } = request;
  const task = tasks[request.task as keyof typeof tasks] as (...args: unknown[]) => unknown;
  const report: Report = (progress) => reply({ kind: 'progress', id, progress });
  try {
    if (isSpoilt) throw new WebAssembly.RuntimeError('warming up failed');
    reply({ kind: 'done', id, result: task(report, ...args) });
  } catch (error) {
    // A panic and exhausted memory both trap; an exhausted stack is a range error.
    const fatal = error instanceof WebAssembly.RuntimeError || error instanceof RangeError;
    const message = error instanceof Error ? error.message : String(error);
    reply({ kind: 'failed', id, message, fatal });
  }
}

let served = Promise.resolve();

addEventListener('message', ({ data }: MessageEvent<Request>) => {
  // The page hears of an error that is reported, but not of a rejected promise.
  served = served.then(() => serve(data)).catch(reportError);
});
