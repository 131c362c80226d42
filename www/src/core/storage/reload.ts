/**
 * A browser fixes the address to reload before the page hears of it, and the address may lag a
 * moment behind the last key. So a page that leaves notes what its address should have been.
 */

const KEY = 'tso-games/reload';

export function noteForReload(stale: string, fresh: string): void {
  try {
    if (stale !== fresh) sessionStorage.setItem(KEY, `${stale}\n${fresh}`);
  } catch {
    // Without storage a reload is a moment behind, and the visitor has been warned.
  }
}

/** For a page that was hidden and has not left after all. */
export function dropNote(): void {
  try {
    sessionStorage.removeItem(KEY);
  } catch {
    // Then there is none.
  }
}

/** The hash that the page left with, if `hash` is the stale one; and else `hash`. */
export function caughtUp(hash: string): string {
  try {
    const [stale, fresh] = sessionStorage.getItem(KEY)?.split('\n') ?? [];
    sessionStorage.removeItem(KEY);
    const [arrival] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
    return arrival?.type === 'reload' && stale === hash && fresh ? fresh : hash;
  } catch {
    return hash;
  }
}
