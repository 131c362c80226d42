/** The entry point of a worker: runs one task for each request. */
import { initSync } from '../../../pkg/tso_games.js';
import type { Reply, Report, Request } from './protocol.ts';
import { tasks } from './tasks.ts';

const reply = (message: Reply) => postMessage(message);

addEventListener('message', ({ data: request }: MessageEvent<Request>) => {
  if (request.kind === 'start') {
    initSync({ module: request.module });
    postMessage('ready');
    return;
  }
  const { id, args } = request;
  const task = tasks[request.task as keyof typeof tasks] as (...args: unknown[]) => unknown;
  const report: Report = (progress) => reply({ kind: 'progress', id, progress });
  try {
    reply({ kind: 'done', id, result: task(report, ...args) });
  } catch (error) {
    // A panic and exhausted memory both trap; an exhausted stack is a range error.
    const fatal = error instanceof WebAssembly.RuntimeError || error instanceof RangeError;
    const message = error instanceof Error ? error.message : String(error);
    reply({ kind: 'failed', id, message, fatal });
  }
});
