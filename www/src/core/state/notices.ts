/** Messages to the visitor that belong to no view. */
import { signal } from '@preact/signals';

export interface Notice {
  readonly text: string;
  /** News goes by itself, and the others stay until they are dismissed. What is missing offers a reload. */
  readonly kind: 'problem' | 'missing' | 'note' | 'news';
}

export const notices = signal<readonly Notice[]>([]);

export function dismiss(gone: Notice): void {
  notices.value = notices.peek().filter((other) => other !== gone);
}

export function notice(text: string, kind: Notice['kind'] = 'problem'): void {
  const added = { text, kind };
  notices.value = [...notices.peek().filter((other) => other.text !== text), added];
  if (kind === 'news') setTimeout(() => dismiss(added), 4000);
}

/** A browser may not try a script twice, and a new deployment takes it away, so only a reload helps. */
export function noticeMissingScript(): void {
  notice('A part of the page could not be fetched. Reloading keeps your work.', 'missing');
}

/** What was last done to the program, with the way back. It goes when the program next changes. */
export const undoable = signal<{ text: string; undo: () => void } | undefined>(undefined);

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
