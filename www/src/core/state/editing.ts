/** What ties the editor to the stage. None of it belongs in a link. */
import { signal } from '@preact/signals';
import type { Span } from '../../../pkg/tso_games.js';

export interface Edge {
  readonly process: number;
  readonly transition: number;
}

export const editorIsOpen = signal(false);

/** The transition on the editor's current line, which the stage marks. */
export const edgeAtCursor = signal<Edge | undefined>(undefined);

/** The transition last clicked on the stage, whose line the editor marks. */
export const clickedEdge = signal<Edge | undefined>(undefined);

/** A place in the text that the editor has been asked to select. */
export const wantedSpan = signal<Span | undefined>(undefined);

export function showInEditor({ from, to }: Span): void {
  wantedSpan.value = { from, to };
  editorIsOpen.value = true;
}

/** The writes after which fences would mend the program, while a view shows them. */
export const wantedFences = signal<readonly (Span & { process: number })[]>([]);
