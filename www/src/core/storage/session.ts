/**
 * Keeps the address, the browser's history and the autosave in step with the state. An entry of the
 * history names a piece of work and a view, so Back changes what is shown and undoes no edit.
 */
import { effect, untracked } from '@preact/signals';
import { decodeLink } from '../wasm/solver.ts';
import { messageOf, notice, undoable } from '../state/notices.ts';
import { open, opening, type Opening } from '../state/program.ts';
import { restored } from '../state/snapshot.ts';
import { state, type State } from '../state/state.ts';
import { overtakenEntry, presentEntry, setEntry, type Entry } from './entry.ts';
import { savedLink } from './page-file.ts';
import { autosaves, followAutosaves, noteChange, type Stored } from './storage.ts';
import type { Work } from './work.ts';
import {
  hasUnsaved,
  noteRisk,
  recallWorks,
  rescueWorks,
  workCalled,
  workFor,
  workIn,
} from './works.ts';

/** Browsers limit how often the address may change. */
const PAUSE_MS = 400;

let current: Work;
let timer: ReturnType<typeof setTimeout> | undefined;
/** Whether a change of the state is this module's own doing. */
let isShowing = false;

export const currentWork = () => current;

function setAddress(how: 'pushState' | 'replaceState', link = current.link ?? ''): void {
  setEntry(how, { work: current.id, view: current.state.view }, link);
}

function save(): void {
  const { isAtRisk: wasAtRisk } = current;
  current.save();
  noteRisk();
  if (current.link === undefined && current.isAtRisk && !wasAtRisk)
    notice('This program is too large to be autosaved. Save it as a file.');
}

/** Writes down changes that are waiting. Once the browser has left the entry, its address stays. */
export function flush({ address } = { address: true }): void {
  if (timer === undefined) return;
  clearTimeout(timer);
  timer = undefined;
  save();
  if (address && presentEntry().work === current.id) setAddress('replaceState');
}

function enter(work: Work): void {
  current = work;
  current.shownAt = Date.now();
  save();
}

function show(work: Work, view = work.state.view, how?: Opening): void {
  undoable.value = undefined;
  isShowing = true;
  try {
    open({ ...work.state, view }, how);
  } finally {
    isShowing = false;
    work.state = state.peek();
    enter(work);
  }
}

/** Saves the work that another has just replaced, says so, and offers the way back. */
function afterReplacing(work: Work, { isChosen }: Opening): void {
  if (work === current) return;
  work.keep();
  noteRisk();
  const [before, now, { matters }] = [work.state, current.state, work];
  if (!matters && (isChosen || before.program === now.program)) return;
  const opened = now.title ? `“${now.title}”` : 'Another program';
  const replaced =
    before.title && before.title !== now.title ? `“${before.title}”` : 'your program';
  const fate = () => (work.isKept ? 'is kept under Recent work' : 'is not saved');
  undoable.value = {
    get text() {
      followAutosaves();
      return `${opened} has replaced ${replaced}${matters ? `, which ${fate()}` : ''}.`;
    },
    undo: () => reopen(work, { isChosen: true }),
  };
}

/** Returns to a piece of work, as a new entry of the history. */
export function reopen(work: Work, how: Opening, view?: string): void {
  flush();
  const before = current;
  show(work, view, how);
  setAddress('pushState');
  afterReplacing(before, how);
}

/** What a link holds. If it cannot be read, says why. */
function readLink(link: string): State | undefined {
  try {
    return restored(decodeLink(link));
  } catch (error) {
    notice(`${messageOf(error)} What you see is not from that link.`);
    return undefined;
  }
}

function resumed(stored: Stored): Work | undefined {
  const saved = readLink(stored.link);
  return saved && workIn(stored, saved);
}

export function openAutosave(stored: Stored): void {
  flush();
  const work = resumed(stored);
  if (work) reopen(work, { isChosen: false });
}

/** Autosaves a text that was pasted, mended or dropped, since it may exist nowhere else. */
export function keepAsWritten(work = current): void {
  work.isEdited = true;
  work.keep();
  noteRisk();
}

function onChange(now: State, opened: Opening | undefined): void {
  if (isShowing) return;
  const before = current;
  if (opened || now.program !== before.state.program) undoable.value = undefined;
  if (opened || now.view !== before.state.view) {
    flush();
    const work = opened ? workFor(now) : before;
    work.state = now;
    enter(work);
    setAddress('pushState');
    if (opened) afterReplacing(before, opened);
  } else {
    current.state = now;
    timer ??= setTimeout(flush, PAUSE_MS);
  }
}

/** The work in the address: else the link inside a saved page, else the latest edited work. */
function workInAddress(): Work | undefined {
  const link = location.hash.slice(1) || savedLink;
  if (link === undefined) {
    const latest = autosaves()?.find(({ edited }) => edited);
    return latest && resumed(latest);
  }
  const linked = readLink(link);
  return linked && workFor(linked);
}

/** Shows what an entry names, or else the address. Says which it was. */
function openEntry({ work: id, view }: Partial<Entry>): 'known' | 'new' | undefined {
  const known = workCalled(id);
  const work = known ?? workInAddress();
  if (work) show(work, known && view);
  return work && (known ? 'known' : 'new');
}

/** A saved page may have been written anew since its entry was made, so its own link comes first. */
const trustedEntry = () => (savedLink !== undefined && location.hash === '' ? {} : presentEntry());

function onNavigate(): void {
  flush({ address: false });
  const before = current;
  const found = openEntry(trustedEntry());
  setAddress('replaceState', found === 'known' ? undefined : location.hash.slice(1));
  if (found === 'new') afterReplacing(before, { isChosen: true });
}

/** Another tab has changed the storage, or may have while this one slept. */
function onStorage(): void {
  flush();
  rescueWorks();
  noteChange();
}

/** Call this once, when the state holds the first example. */
export function startSession(): void {
  recallWorks();
  const overtaken = overtakenEntry();
  const found = openEntry(overtaken ?? trustedEntry());
  if (!found) enter(workFor(state.peek()));
  const isStale = found === 'known' && (overtaken !== undefined || location.hash !== '');
  setAddress('replaceState', isStale ? undefined : location.hash.slice(1));
  rescueWorks();
  let seen = state.peek();
  let lastOpening = opening.peek();
  effect(() => {
    const opened = opening.value === lastOpening ? undefined : opening.value;
    const isChanged = state.value !== seen;
    seen = state.value;
    lastOpening = opening.value;
    if (isChanged) untracked(() => onChange(seen, opened));
  });
  addEventListener('popstate', onNavigate);
  addEventListener('storage', onStorage);
  // iOS fires no `beforeunload`, and may end a hidden page without `pagehide`: any may be the last.
  document.addEventListener('visibilitychange', onStorage);
  addEventListener('pagehide', onStorage);
  addEventListener('beforeunload', (event) => {
    flush();
    if (hasUnsaved.peek()) event.preventDefault();
  });
}
