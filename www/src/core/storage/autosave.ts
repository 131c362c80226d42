/** Keeps what is done to one opened example, file or link. Opening another starts a new `Work`. */
import { isExample } from '../gallery/shown.ts';
import type { State } from '../state/state.ts';
import { autosaves, store, type Stored } from './storage.ts';

const linesOf = ({ plays }: State) =>
  Object.values(plays).flatMap((play) => [play, ...play.branches]);

/** What a visitor writes, as opposed to plays and looks at. */
function writing(state: State): string {
  const captions = new Set(linesOf(state).flatMap((line) => Object.values(line.captions)));
  return JSON.stringify([state.program, state.title, state.options.source, [...captions].sort()]);
}

function moves(state: State): string {
  return linesOf(state)
    .map((line) => line.text)
    .join('');
}

function hasOwnMoves({ plays }: State): boolean {
  return Object.values(plays).some((play) => play.isOwn || play.branches.length > 0);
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

  /** Whether `state` holds anything that the gallery and the solver cannot give again. */
  matters(state: State): boolean {
    return this.#isEdited(state) || hasOwnMoves(state) || !isExample(state);
  }

  /** Saves what was changed. `link` is absent when the state is too large for one. */
  save(state: State, link: string | undefined): void {
    const isChanged = this.#isEdited(state) || moves(state) !== moves(this.#opened);
    if (isChanged || this.#stored) this.keep(state, link);
  }

  /** Saves it, changed or not. */
  keep(state: State, link: string | undefined): void {
    const edited = this.#isEdited(state);
    const autosave = { title: state.title, time: Date.now(), edited, lasting: this.matters(state) };
    const stored = link === undefined ? undefined : store({ ...autosave, link }, this.#stored);
    this.#stored = stored ?? this.#stored;
    this.isAtRisk = (edited || hasOwnMoves(state)) && !stored;
  }

  #isEdited(state: State): boolean {
    return this.isOwn || this.#stored?.edited === true || writing(state) !== writing(this.#opened);
  }
}
