/**
 * A browser fixes the address to reload before the page hears of it, and the address may lag a
 * moment behind the last key. So a page that leaves notes what its address should have been.
 */

const KEY = 'tso-games/reload';

export function noteForReload(stale: string, fresh: string): void {
  try {
    sessionStorage.setItem(KEY, `${stale}\n${fresh}`);
  } catch {
    // Without storage a reload is a moment behind, and the visitor has been warned.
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
