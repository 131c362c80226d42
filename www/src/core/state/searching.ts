/** Questions that one search answers: reachability, final states, fences. */
import { computed, signal, type ReadonlySignal } from '@preact/signals';
import type { Budget, Exhausted, Progress, Semantics } from '../../../pkg/tso_games.js';
import { Engine, Stopped } from '../worker/client.ts';
import { MEGABYTES } from '../worker/memory.ts';
import type { Report } from '../worker/protocol.ts';
import { Queue } from './async.ts';
import { messageOf } from './notices.ts';
import { afterTyping, drawn, error } from './program.ts';

export type Status<Answer> =
  | { kind: 'searching'; progress?: Progress }
  | { kind: 'answered'; answer: Answer }
  | { kind: 'stopped' }
  | { kind: 'failed'; message: string };

export interface Bounded {
  exhausted?: Exhausted | null;
}

export type Ask<Answer> = (engine: Engine, budget: Budget, report: Report) => Promise<Answer>;

const FIRST_SECONDS = 30;

/** Most questions are easy. Each gets a short try in a worker that stays warm for the next. */
const SHORT_TRY = { seconds: 0.25, megabytes: 48 };
const warm = new Engine();
const shortTries = new Queue();
/** The hard ones take turns, so that together they stay within the device's memory. */
const longSearches = new Queue();

/** One question. It is searched while somebody watches its `status`, and its answer is kept. */
export class Searching<Answer extends Bounded> {
  readonly #engine = new Engine();
  readonly #ask: Ask<Answer>;
  #seconds = FIRST_SECONDS;
  /** Tells the search under way from those that were given up. */
  #attempt: object | undefined;
  #isWatched = false;
  #callOff: (() => void) | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;

  readonly #status = signal<Status<Answer>>(
    { kind: 'searching' },
    { watched: () => this.#wake(), unwatched: () => this.#rest() },
  );
  readonly status: ReadonlySignal<Status<Answer>> = this.#status;

  constructor(ask: Ask<Answer>) {
    this.#ask = ask;
  }

  get answer(): Answer | undefined {
    const status = this.status.value;
    return status.kind === 'answered' ? status.answer : undefined;
  }

  /** The time that `searchLonger` allows. */
  get longerSeconds(): number {
    return 4 * this.#seconds;
  }

  searchLonger(): void {
    this.#seconds = this.longerSeconds;
    this.start();
  }

  start(): void {
    const attempt = (this.#attempt = {});
    this.#status.value = { kind: 'searching' };
    const searchInFull = async () => {
      const budget = { seconds: this.#seconds, megabytes: MEGABYTES };
      const answer = await this.#try(attempt, this.#engine, budget);
      if (answer) this.#end(attempt, { kind: 'answered', answer });
    };
    shortTries.add(async () => {
      const answer = await this.#try(attempt, warm, SHORT_TRY);
      if (answer?.exhausted) longSearches.add(searchInFull);
      else if (answer) this.#end(attempt, { kind: 'answered', answer });
    });
  }

  /** Starts at once, for a view that is about to watch. If none does, it is given up. */
  anticipate(): void {
    if (this.#attempt || this.#status.peek().kind !== 'searching') return;
    this.start();
    if (!this.#isWatched) this.#rest();
  }

  /** Takes an answer that was found elsewhere. */
  settle(answer: Answer): void {
    this.#end((this.#attempt = {}), { kind: 'answered', answer });
  }

  stop(): void {
    this.#end(this.#attempt, { kind: 'stopped' });
  }

  async #try(attempt: object, engine: Engine, budget: Budget): Promise<Answer | undefined> {
    const report: Report = (progress) => {
      if (attempt === this.#attempt) this.#status.value = { kind: 'searching', progress };
    };
    try {
      return attempt === this.#attempt ? await this.#ask(engine, budget, report) : undefined;
    } catch (error) {
      if (!(error instanceof Stopped))
        this.#end(attempt, { kind: 'failed', message: messageOf(error) });
      return undefined;
    }
  }

  #end(attempt: object | undefined, status: Status<Answer>): void {
    if (!attempt || attempt !== this.#attempt) return;
    this.#attempt = undefined;
    // Only ending a worker returns its memory.
    this.#engine.stop();
    this.#status.value = status;
  }

  #wake(): void {
    clearTimeout(this.#timer);
    this.#isWatched = true;
    this.#callOff = afterTyping(() => this.anticipate());
  }

  #rest(): void {
    this.#isWatched = false;
    this.#callOff?.();
    // A change of layout unwatches and watches again, and should not lose the search.
    this.#timer = setTimeout(() => this.#end(this.#attempt, { kind: 'searching' }), 100);
  }
}

const validText = computed(() => (error.value ? undefined : drawn.value?.text));

/** A question about the present program, once for each key; none while its text has an error. */
export function question<Key, Answer extends Bounded>(
  ask: (text: string, key: Key) => Ask<Answer>,
): (key: Key) => Searching<Answer> | undefined {
  const asked = computed(() => ({
    text: validText.value,
    searches: new Map<Key, Searching<Answer>>(),
  }));
  return (key) => {
    const { text, searches } = asked.value;
    if (text === undefined) return undefined;
    const searching = searches.get(key) ?? new Searching(ask(text, key));
    searches.set(key, searching);
    return searching;
  };
}

/** Whether some run enters a target. */
export const reachUnder = question(
  (text, semantics: Semantics) => (engine, budget, report) =>
    engine.call('reach', [text, semantics, budget], report),
);
