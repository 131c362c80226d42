/** State reachability being decided, each question in a worker of its own. */
import { computed, signal, type ReadonlySignal } from '@preact/signals';
import type { Progress, Reachability, Semantics } from '../../../pkg/tso_games.js';
import { messageOf } from '../../core/state/notices.ts';
import { afterTyping, drawn, error } from '../../core/state/program.ts';
import { Engine, Stopped } from '../../core/worker/client.ts';

export type Status =
  | { kind: 'searching'; progress?: Progress }
  | { kind: 'answered'; answer: Reachability }
  | { kind: 'stopped' }
  | { kind: 'failed'; message: string };

const FIRST_SECONDS = 30;

/** One question. It is searched while somebody watches its `status`, and its answer is kept. */
export class Searching {
  readonly #engine = new Engine();
  readonly #text: string;
  readonly #semantics: Semantics;
  #seconds = FIRST_SECONDS;
  #isRunning = false;
  #callOff: (() => void) | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;

  readonly #status = signal<Status>(
    { kind: 'searching' },
    {
      watched: () => this.#wake(),
      unwatched: () => this.#rest(),
    },
  );
  readonly status: ReadonlySignal<Status> = this.#status;

  constructor(text: string, semantics: Semantics) {
    this.#text = text;
    this.#semantics = semantics;
  }

  get answer(): Reachability | undefined {
    const status = this.status.value;
    return status.kind === 'answered' ? status.answer : undefined;
  }

  /** The time that `searchLonger` allows. */
  get longerSeconds(): number {
    return 4 * this.#seconds;
  }

  searchLonger(): void {
    this.#seconds = this.longerSeconds;
    void this.start();
  }

  async start(): Promise<void> {
    this.#isRunning = true;
    this.#status.value = { kind: 'searching' };
    try {
      const answer = await this.#engine.call(
        'reach',
        [this.#text, this.#semantics, { seconds: this.#seconds }],
        (progress) => (this.#status.value = { kind: 'searching', progress }),
      );
      this.#status.value = { kind: 'answered', answer };
    } catch (error) {
      if (!(error instanceof Stopped)) {
        this.#status.value = { kind: 'failed', message: messageOf(error) };
      }
    }
    // Only ending a worker returns its memory.
    this.#engine.stop();
    this.#isRunning = false;
  }

  stop(): void {
    this.#engine.stop();
    this.#status.value = { kind: 'stopped' };
  }

  #wake(): void {
    clearTimeout(this.#timer);
    this.#callOff = afterTyping(() => {
      if (!this.#isRunning && this.#status.peek().kind === 'searching') void this.start();
    });
  }

  #rest(): void {
    this.#callOff?.();
    // A change of layout unwatches and watches again, and should not lose the search.
    this.#timer = setTimeout(() => this.#engine.stop(), 100);
  }
}

/** The questions about the present program, by memory model; none while its text has an error. */
export const searches = computed(() => {
  const text = error.value ? undefined : drawn.value?.text;
  if (text === undefined) return undefined;
  const under = (semantics: Semantics) => new Searching(text, semantics);
  return { store: under('store'), load: under('load'), dual: under('dual') };
});
