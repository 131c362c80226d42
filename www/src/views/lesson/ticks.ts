/** The levels that were passed in this browser. Where storage is blocked, they last for the visit. */
import { signal, type ReadonlySignal } from '@preact/signals';

const KEY = 'tso-games/passed';

function stored(): string[] {
  try {
    return localStorage.getItem(KEY)?.split('.').filter(Boolean) ?? [];
  } catch {
    return [];
  }
}

const kept = signal<readonly string[]>(stored());

/** By the numbers of their levels. */
export const ticks: ReadonlySignal<readonly string[]> = kept;

function store(levels: readonly string[]): void {
  kept.value = levels;
  try {
    localStorage.setItem(KEY, levels.join('.'));
  } catch {
    // The autosave tells the visitor that storage is blocked or full.
  }
}

export function keepTicks(levels: readonly string[]): void {
  if (levels.some((level) => !kept.peek().includes(level)))
    store([...new Set([...stored(), ...kept.peek(), ...levels])]);
}

export function forgetTicks(): void {
  store([]);
}
