/** Keeps what is done to one opened example, file or link. Opening another starts a new `Work`. */
import type { State } from '../state/state.ts';
import { autosaves, store, type Stored } from './storage.ts';

/** What a visitor writes, as opposed to plays and looks at. */
function writing({ program, title, plays, options }: State): string {
  return JSON.stringify([
    program,
    title,
    options.source,
    Object.values(plays).flatMap((play) => Object.entries(play.captions)),
  ]);
}

function moves({ plays }: State): string {
  return Object.values(plays)
    .map((play) => play.text)
    .join('');
}

export class Work {
  readonly #opened: State;
  #stored: Stored | undefined;
  /** Whether there is writing that storage would not take. */
  isAtRisk = false;
  /** Whether it is the visitor's own text even before she changes it. */
  isOwn = false;

  /** Work that was opened from `link` goes on in the autosave that holds that link, if any does. */
  constructor(opened: State, link?: string) {
    this.#opened = opened;
    this.#stored = autosaves()?.find((autosave) => autosave.link === link);
  }

  /** The autosave that this work goes on in. */
  get stored(): Stored | undefined {
    return this.#stored;
  }

  /** `link` is absent when the state is too large for one. */
  save(state: State, link: string | undefined): void {
    const edited =
      this.isOwn || this.#stored?.edited === true || writing(state) !== writing(this.#opened);
    if (!edited && !this.#stored && moves(state) === moves(this.#opened)) return;
    const stored =
      link === undefined
        ? undefined
        : store({ title: state.title, time: Date.now(), edited, link }, this.#stored);
    this.#stored = stored ?? this.#stored;
    this.isAtRisk = edited && !stored;
  }
}
