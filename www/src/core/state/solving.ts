/** Games being solved, each in a worker of its own. */
import { signal, type ReadonlySignal } from '@preact/signals';
import type { Progress, Settings, Solution, Verdict } from '../../../pkg/tso_games.js';
import { Crashed, Engine, Stopped } from '../worker/client.ts';
import { MEGABYTES, MORE_MEGABYTES, SECOND_MEGABYTES } from '../worker/memory.ts';
import type { Report } from '../worker/protocol.ts';
import type { Question } from '../worker/tasks.ts';
import { messageOf } from './notices.ts';
import { afterTyping } from './program.ts';

export type Status =
  | { kind: 'solving'; progress?: Progress }
  | { kind: 'solved'; verdict: Verdict }
  | { kind: 'stopped' }
  | { kind: 'failed'; message: string };

export const GO_ON_SECONDS = 30;

/** After so long a game is worth a second worker. */
const HARD_SECONDS = 0.3;

/** A solution that nobody watches is kept for a while, if it is small. */
const KEPT = { milliseconds: 30_000, vertices: 200_000, most: 6 };
const idle = new Set<Solving>();

/** One game. It is solved while somebody watches its `status`, and given up when nobody does. */
export class Solving {
  #engine = new Engine();
  /** On a hard game it tries the fixed strategies alone, and takes over if one of them wins. */
  #second: Engine | undefined;
  readonly #text: string;
  readonly #settings: Settings;
  #started = false;
  #isWatched = false;
  #megabytes = MEGABYTES;
  #callOff: (() => void) | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;

  readonly #status = signal<Status>(
    { kind: 'solving' },
    { watched: () => this.#wake(), unwatched: () => this.#rest() },
  );
  readonly status: ReadonlySignal<Status> = this.#status;

  constructor(text: string, settings: Settings) {
    this.#text = text;
    this.#settings = settings;
  }

  get verdict(): Verdict | undefined {
    const status = this.status.value;
    return status.kind === 'solved' ? status.verdict : undefined;
  }

  /** Calls a method of the solution, once `status` says that there is one. */
  async ask<Q extends Question>(
    question: Q,
    ...args: Parameters<Solution[Q]>
  ): Promise<ReturnType<Solution[Q]>> {
    try {
      return (await this.#engine.call('ask', [question, args])) as ReturnType<Solution[Q]>;
    } catch (error) {
      if (error instanceof Crashed) this.#status.value = { kind: 'failed', message: error.message };
      throw error;
    }
  }

  stop(): void {
    this.#stopSecond();
    this.#engine.stop();
    this.#status.value = { kind: 'stopped' };
  }

  start(): void {
    const budget = { megabytes: this.#megabytes };
    this.#follow((report) =>
      this.#engine.call('solve', [this.#text, this.#settings, budget], report),
    );
  }

  /** Starts at once, for a view that is about to watch. If none does, it is given up. */
  anticipate(): void {
    if (this.#started) return;
    this.start();
    if (!this.#isWatched) this.#rest();
  }

  /** Shows a winner that was found elsewhere. The worker goes on, since it will be asked for moves. */
  settle(verdict: Verdict): void {
    if (verdict.winner !== 'unknown') this.#status.value = { kind: 'solved', verdict };
  }

  /** After `unknown`, searches on from where the budget ended. */
  goOn(): void {
    if (this.verdict?.exhausted === 'memory') this.#megabytes = MORE_MEGABYTES;
    const budget = { seconds: GO_ON_SECONDS, megabytes: this.#megabytes };
    this.#follow((report) => this.#engine.call('resume', [budget], report));
  }

  #follow(search: (report: Report) => Promise<Verdict>): void {
    this.#started = true;
    this.#status.value = { kind: 'solving' };
    const report: Report = (progress) => {
      if (this.#status.peek().kind !== 'solving') return;
      this.#status.value = { kind: 'solving', progress };
      if (progress.seconds > HARD_SECONDS && SECOND_MEGABYTES && !this.#second) this.#startSecond();
    };
    search(report).then(
      (verdict) => {
        this.#stopSecond();
        if (this.#status.peek().kind === 'solving')
          this.#status.value = { kind: 'solved', verdict };
      },
      (error: unknown) => {
        if (error instanceof Stopped) return;
        this.#stopSecond();
        this.#status.value = { kind: 'failed', message: messageOf(error) };
      },
    );
  }

  #startSecond(): void {
    const second = (this.#second = new Engine());
    const budget = { seconds: GO_ON_SECONDS, megabytes: SECOND_MEGABYTES };
    const end = (verdict?: Verdict) => {
      if (second !== this.#second) return;
      // The first worker tries these strategies too, and tells of any failure.
      if (!verdict || verdict.winner === 'unknown') {
        second.stop();
        return;
      }
      this.#engine.stop();
      this.#engine = second;
      this.#second = undefined;
      this.#status.value = { kind: 'solved', verdict };
    };
    second.call('solveAside', [this.#text, this.#settings, budget]).then(end, () => end());
  }

  #stopSecond(): void {
    this.#second?.stop();
    this.#second = undefined;
  }

  #wake(): void {
    this.#isWatched = true;
    clearTimeout(this.#timer);
    idle.delete(this);
    if (!this.#started) this.#callOff = afterTyping(() => this.anticipate());
  }

  #rest(): void {
    this.#isWatched = false;
    clearTimeout(this.#timer);
    this.#callOff?.();
    const status = this.#status.peek();
    const cheap = status.kind === 'solved' && status.verdict.vertices < KEPT.vertices;
    // Even a costly one waits a moment, since a change of view unwatches and watches again.
    this.#timer = setTimeout(() => this.#forget(), cheap ? KEPT.milliseconds : 100);
    idle.add(this);
    for (const oldest of [...idle].slice(0, -KEPT.most)) oldest.#forget();
  }

  #forget(): void {
    clearTimeout(this.#timer);
    idle.delete(this);
    this.#stopSecond();
    this.#engine.stop();
    this.#started = false;
    queueMicrotask(() => {
      if (!this.#started) this.#status.value = { kind: 'solving' };
    });
  }
}

const games = new Map<string, Map<string, Solving>>();
const TEXTS_KEPT = 8;

/** The same game gives the same object, so that all views share its solution. */
export function solvingOf(text: string, settings: Settings): Solving {
  const ofText = games.get(text) ?? new Map<string, Solving>();
  games.delete(text);
  games.set(text, ofText);
  for (const oldest of [...games.keys()].slice(0, -TEXTS_KEPT)) games.delete(oldest);
  const key = `${settings.objective}/${settings.fairness}/${settings.semantics}`;
  const solving = ofText.get(key) ?? new Solving(text, settings);
  ofText.set(key, solving);
  return solving;
}
