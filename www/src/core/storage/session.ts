/**
 * Keeps the address, the browser's history and the autosave in step with the state. Opening
 * something or changing the view makes an entry in the history; any other change amends the entry.
 */
import { effect, signal, untracked } from '@preact/signals';
import { decodeLink, encodeLink } from '../../../pkg/tso_games.js';
import { messageOf, notice, undoable } from '../state/notices.ts';
import { open, opening, type Opening } from '../state/program.ts';
import { restore, snapshot } from '../state/snapshot.ts';
import { state, type State } from '../state/state.ts';
import { Work } from './autosave.ts';
import { savedLink } from './page-file.ts';
import { caughtUp, dropNote, noteForReload, rememberAddress } from './reload.ts';
import { autosaves } from './storage.ts';

/** Browsers limit how often the address may change. */
const PAUSE_MS = 400;

/** Browsers refuse longer addresses. Such a state is still autosaved. */
export const LONGEST_ADDRESS = 1_000_000;

/** Whether work of this visit is in no autosave. Not every browser lets a page ask before it closes. */
export const hasUnsaved = signal(false);

/** One entry of the browser's history. */
interface Entry {
  id: number;
  state: State;
  work: Work;
}

/** This visit's entries, which are exact where the address lags behind or is too long. */
const entries = new Map<unknown, Entry>();
let entry: Entry;
let timer: ReturnType<typeof setTimeout> | undefined;
let isNavigating = false;

function enter(work: Work): void {
  entry = { id: Math.random(), state: state.peek(), work };
  entries.set(entry.id, entry);
}

function linkTo(shown: State): string | undefined {
  try {
    return encodeLink(snapshot(shown));
  } catch {
    return undefined;
  }
}

function setAddress(how: 'pushState' | 'replaceState', link: string | undefined): void {
  const address = new URL(location.href);
  address.hash = link !== undefined && link.length <= LONGEST_ADDRESS ? link : '';
  rememberAddress();
  try {
    history[how](entry.id, '', address);
  } catch {
    // A sandboxed frame has no history of its own, and works without.
  }
}

function noteRisk(): void {
  hasUnsaved.value = [...entries.values()].some(({ work }) => work.isAtRisk);
}

/** Writes down changes that are waiting. Once the browser has left the entry, its address stays. */
export function flush({ address } = { address: true }): void {
  if (timer === undefined) return;
  clearTimeout(timer);
  timer = undefined;
  const [link, wasAtRisk] = [linkTo(entry.state), entry.work.isAtRisk];
  entry.work.save(entry.state, link);
  noteRisk();
  if (link === undefined && entry.work.isAtRisk && !wasAtRisk) {
    notice('This program is too large to be autosaved. Save it as a file.');
  }
  if (address && history.state === entry.id) setAddress('replaceState', link);
}

/** Shows what a link holds. If it cannot be read, says why and leaves all as it was. */
export function openLink(link: string): boolean {
  try {
    restore(decodeLink(link));
    return true;
  } catch (error) {
    notice(`${messageOf(error)} What you see is not from that link.`);
    return false;
  }
}

/** Autosaves what has just been opened: a pasted or mended text may exist nowhere else. */
export function keepAsWritten(): void {
  entry.work.isOwn = true;
  timer ??= setTimeout(flush, PAUSE_MS);
}

export function currentAutosave(): string | undefined {
  return entry.work.stored?.key;
}

/** Saves the work that another program has just replaced, says so, and offers the way back. */
function afterReplacing({ state: before, work }: Entry, { isChosen }: Opening): void {
  const now = state.peek();
  const matters = work.matters(before);
  if (matters && !work.stored) work.keep(before, linkTo(before));
  noteRisk();
  if (!matters && (isChosen || before.program === now.program)) return;
  const opened = now.title ? `“${now.title}”` : 'Another program';
  const replaced =
    before.title && before.title !== now.title ? `“${before.title}”` : 'your program';
  const kept = matters && work.stored && !work.isAtRisk ? ', which is kept under Recent work' : '';
  const undo = () => {
    open(before, { isChosen: true });
    if (work.isAtRisk) entry.work = work;
  };
  undoable.value = { text: `${opened} has replaced ${replaced}${kept}.`, undo };
}

function onChange(now: State, opened: Opening | undefined): void {
  if (isNavigating) return;
  const before = entry;
  if (opened || now.program !== before.state.program) undoable.value = undefined;
  if (opened || now.view !== before.state.view) {
    flush();
    const link = linkTo(now);
    enter(opened ? new Work(now, link) : before.work);
    setAddress('pushState', link);
    if (opened) afterReplacing(before, opened);
  } else {
    entry.state = now;
    timer ??= setTimeout(flush, PAUSE_MS);
  }
}

/** Opens the address: else the link inside a saved page, else the latest edited work. */
function openAddress(hash: string): void {
  const link = hash.slice(1) || (savedLink ?? autosaves()?.find(({ edited }) => edited)?.link);
  if (link !== undefined && openLink(link)) enter(new Work(state.peek(), link));
  else enter(entries.size > 0 ? entry.work : new Work(state.peek()));
  setAddress('replaceState', hash.slice(1));
}

function onNavigate(): void {
  flush({ address: false });
  const before = entry;
  const known = entries.get(history.state);
  undoable.value = undefined;
  isNavigating = true;
  if (known) {
    open(known.state);
    const link = linkTo(known.state);
    entry = known;
    // An earlier entry must not write its older text over what was typed since.
    if (!known.work.isAtRisk) known.work = new Work(known.state, link);
    setAddress('replaceState', link);
  } else {
    openAddress(location.hash);
    if (entry.work !== before.work) afterReplacing(before, { isChosen: true });
  }
  isNavigating = false;
}

/** iOS fires no `beforeunload`, and may end a hidden page without `pagehide`: any may be the last. */
function onLeave(): void {
  flush();
  noteForReload();
}

/** Call this once, when the state holds the first example. */
export function startSession(): void {
  openAddress(caughtUp(location.hash));
  let seen = state.peek();
  let lastOpening = opening.peek();
  effect(() => {
    const opened = opening.value === lastOpening ? undefined : opening.value;
    if (state.value !== seen) untracked(() => onChange(state.peek(), opened));
    seen = state.value;
    lastOpening = opening.value;
  });
  addEventListener('popstate', onNavigate);
  addEventListener('pagehide', onLeave);
  document.addEventListener('visibilitychange', () => (document.hidden ? onLeave() : dropNote()));
  addEventListener('beforeunload', (event) => {
    onLeave();
    if (hasUnsaved.peek()) event.preventDefault();
  });
}
