/**
 * The entries of the browser's history. A browser fixes the address to reload before the page hears
 * of it, and forgets the entry if the page changes the address meanwhile. So the tab notes both.
 */

/** What an entry holds beside its address. */
export interface Entry {
  work: string;
  view: string;
}

/** Browsers refuse longer addresses. Such a state is still autosaved. */
export const LONGEST_ADDRESS = 1_000_000;

const KEY = 'tso-games/entry';

/** A link ends in a checksum, so its end tells it from others. */
const addressEnd = () => location.hash.slice(-32);

/** The ends of the last few addresses, the present one first. */
let ends = [addressEnd()];

export const presentEntry = () => (history.state ?? {}) as Partial<Entry>;

export function setEntry(how: 'pushState' | 'replaceState', entry: Entry, link: string): void {
  const address = new URL(location.href);
  address.hash = link.length <= LONGEST_ADDRESS ? link : '';
  try {
    const before = addressEnd();
    history[how](entry, '', address);
    ends = [...new Set([addressEnd(), before, ...ends])].slice(0, 5);
    sessionStorage.setItem(KEY, JSON.stringify({ entry, ends }));
  } catch {
    // A sandboxed frame has no history or storage of its own, and works without.
  }
}

/** The entry that the page was in, if it has just been reloaded with an outdated address. */
export function overtakenEntry(): Entry | undefined {
  try {
    const noted = JSON.parse(sessionStorage.getItem(KEY) ?? '') as { entry: Entry; ends: string[] };
    const [arrival] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
    const isOutdated = history.state === null && noted.ends.indexOf(addressEnd()) > 0;
    return arrival?.type === 'reload' && isOutdated ? noted.entry : undefined;
  } catch {
    return undefined;
  }
}
