/** Questions that one search answers: reachability, final states, fences. */
import { batch, computed, signal, type ReadonlySignal } from '@preact/signals';
import type { Budget, Exhausted, Progress, Semantics } from '../../../pkg/tso_games.js';
import { withSettings } from '../wasm/solver.ts';
import { Engine, Stopped } from '../worker/client.ts';
import { MEGABYTES } from '../worker/memory.ts';
import type { Report } from '../worker/protocol.ts';
import { Queue } from './async.ts';
import { isFormula } from './games.ts';
import { messageOf } from './notices.ts';
import { afterTyping, drawn, error, type Drawn } from './program.ts';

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

  /** Ends it, whether it has begun or is about to. */
  stop(): void {
    if (this.#isWatched && this.#status.peek().kind === 'searching')
      this.#end((this.#attempt = {}), { kind: 'stopped' });
  }

  /** If it was stopped, it starts again as soon as somebody watches. */
  resume(): void {
    if (this.#status.peek().kind !== 'stopped') return;
    this.#status.value = { kind: 'searching' };
    if (this.#isWatched) this.start();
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

/** Whether two texts differ only in settings that each question gives for itself. */
function isSameProgram(a: Drawn, b: Drawn): boolean {
  const [before, after] = [a.program.settings, b.program.settings];
  if (JSON.stringify(before) === JSON.stringify(after)) return a.text === b.text;
  // Code is unfolded so that it shows the locals that a formula names.
  const objectives = [before.objective, after.objective];
  if (before.objective !== after.objective && objectives.some(isFormula)) return false;
  return withSettings(a.text, after) === b.text;
}

/** One program, and all that was asked about it. */
interface Inquiry {
  drawn: Drawn;
  readonly searches: Searching<Bounded>[];
}

let lastInquiry: Inquiry | undefined;

/** There is none while the text has an error. */
const inquiry = computed(() => {
  const now = error.value ? undefined : drawn.value;
  if (!now) return undefined;
  if (lastInquiry && isSameProgram(lastInquiry.drawn, now)) lastInquiry.drawn = now;
  else lastInquiry = { drawn: now, searches: [] };
  return lastInquiry;
});

/** Stops every search on the present program. */
export function stopSearches(): void {
  batch(() => inquiry.peek()?.searches.forEach((searching) => searching.stop()));
}

export function resumeSearches(): void {
  batch(() => inquiry.peek()?.searches.forEach((searching) => searching.resume()));
}

/**
 * A question about the present program, once for each key; none while its text has an error. Its
 * searches and answers outlast a change of the settings.
 */
export function question<Key, Answer extends Bounded>(
  ask: (text: string, key: Key) => Ask<Answer>,
): (key: Key) => Searching<Answer> | undefined {
  const asked = computed(() => ({ of: inquiry.value, byKey: new Map<Key, Searching<Answer>>() }));
  return (key) => {
    const { of, byKey } = asked.value;
    if (of && !byKey.has(key)) {
      const searching = new Searching(ask(of.drawn.text, key));
      byKey.set(key, searching);
      of.searches.push(searching);
    }
    return byKey.get(key);
  };
}

/** Whether some run enters a target. */
export const reachUnder = question(
  (text, semantics: Semantics) => (engine, budget, report) =>
    engine.call('reach', [text, semantics, budget], report),
);
