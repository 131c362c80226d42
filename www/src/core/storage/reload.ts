/**
 * A browser fixes the address to reload before the page hears of it. That address may lag behind
 * the last key, and the page may even change it meanwhile. So a page that leaves notes its last few.
 */

const KEY = 'tso-games/reload';

/** The hashes that the address had before the present one, the newest first. */
let earlier: string[] = [];

/** Call this before the address changes. */
export function rememberAddress(): void {
  earlier = [location.hash, ...earlier.slice(0, 3)];
}

export function noteForReload(): void {
  try {
    sessionStorage.setItem(KEY, [location.hash, ...earlier].join('\n'));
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

/** The hash that the page left with, if `hash` is a stale one; and else `hash`. */
export function caughtUp(hash: string): string {
  try {
    const [fresh, ...stale] = sessionStorage.getItem(KEY)?.split('\n') ?? [];
    sessionStorage.removeItem(KEY);
    const [arrival] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
    return arrival?.type === 'reload' && stale.includes(hash) && fresh ? fresh : hash;
  } catch {
    return hash;
  }
}
