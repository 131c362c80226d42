/**
 * Keeps the address, the browser's history and the autosave in step with the state. Opening
 * something or changing the view makes an entry in the history; any other change amends the entry.
 */
import { effect, untracked } from '@preact/signals';
import { decodeLink, encodeLink } from '../../../pkg/tso_games.js';
import { messageOf, notice } from '../state/notices.ts';
import { openings } from '../state/program.ts';
import { restore, snapshot } from '../state/snapshot.ts';
import { state, type State } from '../state/state.ts';
import { Work } from './autosave.ts';
import { savedLink } from './page-file.ts';
import { caughtUp, noteForReload } from './reload.ts';
import { autosaves } from './storage.ts';

/** Browsers limit how often the address may change. */
const PAUSE_MS = 400;

/** Browsers refuse longer addresses. Such a state is still autosaved. */
export const LONGEST_ADDRESS = 1_000_000;

const KEPT = 'What you had written is kept under Recent work.';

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
  try {
    history[how](entry.id, '', address);
  } catch {
    // A sandboxed frame has no history of its own, and works without.
  }
}

/** Writes down changes that are waiting. Once the browser has left the entry, its address stays. */
export function flush({ address } = { address: true }): void {
  if (timer === undefined) return;
  clearTimeout(timer);
  timer = undefined;
  const [link, wasAtRisk] = [linkTo(entry.state), entry.work.isAtRisk];
  entry.work.save(entry.state, link);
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

function onChange(now: State, isOpened: boolean): void {
  if (isNavigating) return;
  if (isOpened || now.view !== entry.state.view) {
    flush();
    if (isOpened && entry.work.stored?.edited && !entry.work.isAtRisk) notice(KEPT, 'news');
    const link = linkTo(now);
    enter(isOpened ? new Work(now, link) : entry.work);
    setAddress('pushState', link);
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
  const known = entries.get(history.state);
  isNavigating = true;
  if (known) {
    restore(snapshot(known.state));
    const link = linkTo(known.state);
    entry = known;
    // An earlier entry must not write its older text over what was typed since.
    if (!known.work.isAtRisk) known.work = new Work(known.state, link);
    setAddress('replaceState', link);
  } else {
    openAddress(location.hash);
  }
  isNavigating = false;
}

/** Call this once, when the state holds the first example. */
export function startSession(): void {
  openAddress(caughtUp(location.hash));
  let [seen, opened] = [state.peek(), openings.peek()];
  effect(() => {
    const isOpened = openings.value !== opened;
    if (state.value !== seen) untracked(() => onChange(state.peek(), isOpened));
    [seen, opened] = [state.value, openings.value];
  });
  addEventListener('popstate', onNavigate);
  addEventListener('pagehide', () => flush());
  document.addEventListener('visibilitychange', () => flush());
  addEventListener('beforeunload', (event) => {
    const stale = location.hash;
    flush();
    noteForReload(stale, location.hash);
    if ([...entries.values()].some(({ work }) => work.isAtRisk)) event.preventDefault();
  });
}
