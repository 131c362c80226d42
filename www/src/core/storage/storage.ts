/**
 * Autosaves in the browser's storage. Each has a key of its own, and holds a link, so that it lasts
 * as long as links do.
 */
import { signal } from '@preact/signals';
import { notice } from '../state/notices.ts';

export interface Autosave {
  title: string;
  /** When its text or its moves last changed, in milliseconds since 1970. */
  time: number;
  /** Whether it holds typed text or captions, and not only a play of something opened. */
  edited: boolean;
  /** Whether it stays until it is deleted. An example that only the solver played does not. */
  lasting: boolean;
  /** The fragment of a link. */
  link: string;
}

export interface Stored extends Autosave {
  key: string;
}

const PREFIX = 'tso-games/work/';

/** Examples pile up as one looks around, so only the latest stay. */
const MOST_PLAYS = 10;

export const BLOCKED =
  'This browser blocks storage for this page, so your work is not autosaved. It is still here: keep it with Share, or save it as a file.';
const FULL =
  'The browser’s storage is full, so your latest changes are not autosaved. They are still here: keep them with Share, or make room under Recent work.';

const revision = signal(0);

/** A component that calls this is drawn again when any tab changes an autosave. */
export const followAutosaves = () => revision.value;

export function noteChange(): void {
  revision.value = revision.peek() + 1;
}

export const newId = () => Math.random().toString(36).slice(2);

export function read(key: string): Stored | undefined {
  try {
    const { title, time, edited, lasting, link } = JSON.parse(
      localStorage.getItem(key) ?? '',
    ) as Record<string, unknown>;
    if (typeof title !== 'string' || typeof time !== 'number' || typeof link !== 'string')
      return undefined;
    return { key, title, time, edited: edited !== false, lasting: lasting !== false, link };
  } catch {
    return undefined;
  }
}

/** The latest first, or nothing where storage is blocked. What cannot be read is left alone. */
export function autosaves(): Stored[] | undefined {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
    return keys.flatMap((key) => read(key) ?? []).sort((a, b) => b.time - a.time);
  } catch {
    return undefined;
  }
}

export function forget({ key }: Stored): void {
  localStorage.removeItem(key);
  noteChange();
}

let hasAsked = false;

/** Without this a browser may clear the storage when it needs room. Firefox asks the visitor. */
function askToPersist(): void {
  if (hasAsked) return;
  hasAsked = true;
  // Only a secure context has it.
  if ('storage' in navigator) navigator.storage.persist().catch(() => false);
}

let lastComplaint: string | undefined;

/**
 * Stores an autosave under the key `earlier`, or else under a new one. A failure is reported once,
 * and not again for every key that is pressed.
 */
export function store(autosave: Autosave, earlier?: string): Stored | undefined {
  const key = earlier ?? PREFIX + newId();
  try {
    localStorage.setItem(key, JSON.stringify(autosave));
    if (earlier === undefined)
      autosaves()
        ?.filter(({ lasting }) => !lasting)
        .slice(MOST_PLAYS)
        .forEach(forget);
    noteChange();
    lastComplaint = undefined;
    if (autosave.edited) askToPersist();
    return { key, ...autosave };
  } catch (error) {
    const complaint =
      error instanceof Error && error.name === 'QuotaExceededError' ? FULL : BLOCKED;
    if (autosave.lasting && complaint !== lastComplaint) {
      notice(complaint);
      lastComplaint = complaint;
    }
    return undefined;
  }
}
