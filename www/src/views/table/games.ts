/** The games of a program under two models, solved one after another in one worker. */
import { signal } from '@preact/signals';
import type { Settings, Verdict } from '../../../pkg/tso_games.js';
import type { Model } from '../../core/state/models.ts';
import { messageOf } from '../../core/state/notices.ts';
import { Engine, Stopped } from '../../core/worker/client.ts';
import { MEGABYTES } from '../../core/worker/memory.ts';

export const OBJECTIVES = ['reach', 'safety'] as const;
export const FAIRNESSES = ['none', 'update', 'process', 'both'] as const;

/** The games that are played under each model. */
export const PAIRS = FAIRNESSES.flatMap((fairness) =>
  OBJECTIVES.map((objective) => ({ objective, fairness })),
);

/** Each game gets a quick try first, so that a hard one does not hold up the easy ones. */
const QUICK = { seconds: 0.3 };

export type Result = { verdict: Verdict } | { failure: string };

export function gameKey({ objective, fairness, semantics }: Settings): string {
  return `${objective}/${fairness}/${semantics}`;
}

export class AllGames {
  readonly #engine = new Engine();
  readonly #text: string;
  readonly models: readonly Model[];
  readonly all: Settings[];
  /** By `gameKey`. */
  readonly results = signal<Readonly<Record<string, Result>>>({});
  /** The game being solved, if any is. */
  readonly current = signal<string | undefined>(undefined);

  constructor(text: string, models: readonly Model[]) {
    this.models = models;
    this.all = PAIRS.flatMap((pair) =>
      models.flatMap(({ name, hasGame }) => (hasGame ? [{ ...pair, semantics: name }] : [])),
    );
    this.#text = text;
  }

  get open(): Settings[] {
    return this.all.filter((game) => !(gameKey(game) in this.results.value));
  }

  async run(): Promise<void> {
    try {
      for (const game of this.open) await this.#solve(game, true);
      for (const game of this.open) await this.#solve(game, false);
      this.stop();
    } catch (error) {
      if (!(error instanceof Stopped)) throw error;
    }
  }

  stop(): void {
    this.#engine.stop();
    this.current.value = undefined;
  }

  async #solve(game: Settings, quick: boolean): Promise<void> {
    const key = (this.current.value = gameKey(game));
    const record = (result: Result) =>
      (this.results.value = { ...this.results.value, [key]: result });
    const budget = { megabytes: MEGABYTES, ...(quick && QUICK) };
    try {
      const verdict = await this.#engine.call('solve', [this.#text, game, budget]);
      if (!quick || verdict.winner !== 'unknown') record({ verdict });
    } catch (error) {
      if (error instanceof Stopped) throw error;
      record({ failure: messageOf(error) });
    }
  }
}
