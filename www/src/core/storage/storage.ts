/**
 * Autosaves in the browser's storage. Each has a key of its own, so that tabs never write over each
 * other, and holds a link, so that it lasts as long as links do.
 */
import { notice } from '../state/notices.ts';

export interface Autosave {
  title: string;
  /** Milliseconds since 1970. */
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

function read(key: string): Stored | undefined {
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
 * Stores an autosave in place of `earlier`, or beside it if another tab has changed that since.
 * A failure is reported once, and not again for every key that is pressed.
 */
export function store(autosave: Autosave, earlier?: Stored): Stored | undefined {
  const isOurs = earlier && read(earlier.key)?.link === earlier.link;
  const key = isOurs ? earlier.key : PREFIX + Math.random().toString(36).slice(2);
  try {
    localStorage.setItem(key, JSON.stringify(autosave));
    if (!isOurs)
      autosaves()
        ?.filter(({ lasting }) => !lasting)
        .slice(MOST_PLAYS)
        .forEach(forget);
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
