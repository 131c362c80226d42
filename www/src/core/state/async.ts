/** Ways to keep the page in order while it waits for a worker. */
import { Stopped } from '../worker/client.ts';
import { messageOf, notice } from './notices.ts';

/** Tells the visitor of a failure, unless it was she who stopped the work. */
export function report(error: unknown): undefined {
  if (!(error instanceof Stopped)) notice(messageOf(error));
  return undefined;
}

export function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** Runs jobs one after another, in the order in which they came. */
export class Queue {
  #last: Promise<unknown> | undefined;

  /** With nothing before it, the job starts at once. */
  add(job: () => unknown): void {
    const started = this.#last?.then(job) ?? new Promise((resolve) => resolve(job()));
    const mine: Promise<unknown> = started.catch(report).then(() => {
      if (this.#last === mine) this.#last = undefined;
    });
    this.#last = mine;
  }
}

/** Runs one job at a time. One that is overtaken while it waits is dropped, and gives nothing. */
export function latestOnly(): <Result>(job: () => Promise<Result>) => Promise<Result | undefined> {
  let last: Promise<unknown> = Promise.resolve();
  return <Result>(job: () => Promise<Result>) => {
    const mine: Promise<Result | undefined> = last
      .then(() => (last === mine ? job() : undefined))
      .catch(report);
    last = mine;
    return mine;
  };
}
