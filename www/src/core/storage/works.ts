/** The pieces of work that this tab has had on screen. Its history may lead back to any of them. */
import { signal } from '@preact/signals';
import type { State } from '../state/state.ts';
import { sameWork } from './made.ts';
import { readNotes } from './notes.ts';
import { unpack } from './packing.ts';
import { autosaves, type Stored } from './storage.ts';
import { Work } from './work.ts';

const works = new Map<unknown, Work>();

/** Whether work of this visit is in no autosave. Not every browser lets a page ask before it closes. */
export const hasUnsaved = signal(false);

export function noteRisk(): void {
  hasUnsaved.value = [...works.values()].some(({ isAtRisk }) => isAtRisk);
}

function add(work: Work): Work {
  works.set(work.id, work);
  return work;
}

/** Takes up the work that this tab had before it was reloaded. */
export function recallWorks(): void {
  for (const [id, note] of readNotes()) {
    const work = Work.fromNote(id, note);
    if (work) add(work);
  }
}

export const workCalled = (id: unknown) => works.get(id);

/** The work that goes on in an autosave, which holds `state`. */
export function workIn(stored: Stored, state: State): Work {
  // The news that another tab has written there may still be on its way.
  rescueWorks();
  const known = [...works.values()].find(({ key }) => key === stored.key);
  // What could not be saved must not give way to its older autosave.
  if (known?.isAtRisk) return add(new Work(state));
  const work = known ?? add(new Work(state));
  work.resume(stored, state);
  return work;
}

/** The work for what has just been opened. It is new, unless an autosave holds just the same. */
export function workFor(state: State): Work {
  const stored = autosaves()?.find(({ title, link }) => {
    const saved = title === state.title && unpack(link);
    return saved && sameWork(saved, state);
  });
  return stored ? workIn(stored, state) : add(new Work(state));
}

/** Of the works that pass a test, the one that was last on screen. */
export function latestWork(passes: (state: State) => boolean): Work | undefined {
  const passing = [...works.values()].filter(({ state }) => passes(state));
  return passing.sort((a, b) => b.shownAt - a.shownAt)[0];
}

/** Saves again what another tab has written over, and what there was no room for. */
export function rescueWorks(): void {
  for (const work of works.values()) if (work.isAtRisk || work.isOverwritten) work.save();
  noteRisk();
}
