/**
 * A piece of work is one opened example, file or link, with all that has been done to it since. It
 * keeps its identity through edits, views and reloads, and has at most one autosave.
 */
import { isExample } from '../gallery/shown.ts';
import type { State } from '../state/state.ts';
import { hasOwnMoves, onlyAdds, sameWork, sameWriting } from './made.ts';
import { writeNote, type Note } from './notes.ts';
import { pack, unpack } from './packing.ts';
import { newId, read, store, type Stored } from './storage.ts';

export class Work {
  /** The entries of this tab's history name it by this. */
  readonly id: string;
  /** The latest, whichever entry of the history leads to it. */
  state: State;
  /** When it was last on screen. */
  shownAt = 0;
  /** Whether it holds the visitor's own text or captions. */
  isEdited = false;
  /** Whether she has made something that storage would not take. */
  isAtRisk = false;
  /** The state as it was opened, or last autosaved. */
  #saved: State;
  /** The autosave as this tab last wrote or read it. Another tab may have changed it since. */
  #stored: Stored | undefined;
  #packed: { state: State; link: string | undefined } | undefined;

  constructor(state: State, id = newId()) {
    this.id = id;
    this.state = this.#saved = state;
  }

  /** The work as it was before a reload. */
  static fromNote(id: string, { link, stored, isEdited, isAtRisk, shownAt }: Note) {
    const state = unpack(link);
    if (!state) return undefined;
    const work = Object.assign(new Work(state, id), { isEdited, isAtRisk, shownAt });
    work.#stored = stored;
    work.#saved = (stored && unpack(stored.link)) ?? state;
    return work;
  }

  /** Goes on in the autosave that `state` was read from. */
  resume(stored: Stored, state: State): void {
    this.#stored = stored;
    this.state = this.#saved = state;
    this.isEdited = stored.edited;
  }

  /** That of its autosave. */
  get key(): string | undefined {
    return this.#stored?.key;
  }

  /** Absent if the work is too large for one. */
  get link(): string | undefined {
    if (this.#packed?.state !== this.state)
      this.#packed = { state: this.state, link: pack(this.state) };
    return this.#packed.link;
  }

  /** Whether it holds anything that the gallery and the solver cannot give again. */
  get matters(): boolean {
    return this.isEdited || hasOwnMoves(this.state) || !isExample(this.state);
  }

  /** Whether its autosave, read back now, holds the work as it is. */
  get isKept(): boolean {
    return this.#holds(this.#readBack(), this.state);
  }

  get isDeleted(): boolean {
    return this.#stored !== undefined && this.#readBack() === undefined;
  }

  /** Whether another tab has written to its autosave. */
  get isOverwritten(): boolean {
    const found = this.#readBack();
    return found !== undefined && found.link !== this.#stored?.link;
  }

  /**
   * Autosaves what has changed. Where another tab has written over the autosave, this work goes on
   * in a new one, so that both stay. One that was deleted returns only if the work changes.
   */
  save(): void {
    this.isEdited ||= !sameWriting(this.state, this.#saved);
    const found = this.#readBack();
    if (this.#holds(found, this.#saved)) {
      if (this.state !== this.#saved) this.#write(this.key);
    } else if (this.isAtRisk || !sameWork(this.state, this.#saved) || this.#isLostIn(found)) {
      this.#write();
    }
    this.#note();
  }

  /** Autosaves work that matters even if it has not changed, unless the visitor has deleted it. */
  keep(): void {
    this.save();
    if (!this.matters || this.isKept || this.isDeleted || this.isAtRisk) return;
    this.#write();
    this.#note();
  }

  #readBack(): Stored | undefined {
    return this.#stored && read(this.#stored.key);
  }

  #holds(found: Stored | undefined, state: State): boolean {
    if (!found) return false;
    if (found.link === this.#stored?.link) return sameWork(this.#saved, state);
    const theirs = unpack(found.link);
    return theirs !== undefined && sameWork(theirs, state);
  }

  /** Whether another tab has taken something away from this work. */
  #isLostIn(found: Stored | undefined): boolean {
    if (!found || !this.matters) return false;
    const theirs = unpack(found.link);
    return !theirs || !onlyAdds(theirs, this.state);
  }

  /** Without a key it writes a new autosave. */
  #write(key?: string): void {
    const { state, link, isEdited: edited } = this;
    const time = this.#stored && sameWork(state, this.#saved) ? this.#stored.time : Date.now();
    const autosave = { title: state.title, time, edited, lasting: this.matters };
    const stored = link === undefined ? undefined : store({ ...autosave, link }, key);
    if (stored) [this.#stored, this.#saved] = [stored, state];
    this.isAtRisk = (edited || hasOwnMoves(state)) && !this.isKept;
  }

  #note(): void {
    const { link, isEdited, isAtRisk, shownAt } = this;
    const note = { stored: this.#stored, isEdited, isAtRisk, shownAt };
    writeNote(this.id, link === undefined ? undefined : { ...note, link });
  }
}
