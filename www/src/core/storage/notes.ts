/**
 * What this tab knows of each piece of work, kept over a reload. The address cannot tell it: that
 * may lag behind the last key, and an earlier entry of the history has an earlier text.
 */
import type { Stored } from './storage.ts';

export interface Note {
  /** The work as this tab last had it. */
  link: string;
  /** Its autosave, as this tab last wrote or read that. */
  stored: Stored | undefined;
  isEdited: boolean;
  isAtRisk: boolean;
  /** When it was last on screen. */
  shownAt: number;
}

const PREFIX = 'tso-games/tab/';

/** Without a note a reload opens the address, which is better than to open an outdated note. */
export function writeNote(id: string, note: Note | undefined): void {
  try {
    sessionStorage.removeItem(PREFIX + id);
    if (note) sessionStorage.setItem(PREFIX + id, JSON.stringify(note));
  } catch {
    // The storage is full or blocked.
  }
}

/** By the identity of their work. */
export function readNotes(): [string, Note][] {
  try {
    return Object.entries<string>(sessionStorage)
      .filter(([key]) => key.startsWith(PREFIX))
      .map(([key, note]) => [key.slice(PREFIX.length), JSON.parse(note) as Note]);
  } catch {
    return [];
  }
}
