/** Fetches the WebAssembly modules. Each is compiled once for the page and all its workers. */
import { computed, signal } from '@preact/signals';
import { addresses, type Address } from './addresses.ts';
import { start, type Compiled } from './solver.ts';

const running = signal<Compiled>();
const need = signal<'awaited' | 'failed'>();

/** Whether the solver reads every format, and has all its functions. */
export const isWhole = computed(() => running.value?.isWhole === true);

/** Whether something waits for the whole module, which is on its way. */
export const isAwaited = computed(() => need.value === 'awaited' && !isWhole.value);

/** Whether the whole module was needed, and could not be fetched. */
export const isMissing = computed(() => need.value === 'failed' && !isWhole.value);

/** The module that the page runs, for a worker to run too. */
export function compiled(): Compiled {
  const module = running.peek();
  if (!module) throw new Error('the solver has not been loaded');
  return module;
}

/** A browser may have cached a wrong reply, so these are fetched anew. */
const refused = new Set<Address>();

/** It does not compile while streaming, which fails on hosts that send the wrong media type. */
async function load(address: Address): Promise<void> {
  const { url, integrity } = address;
  const cache = refused.has(address) ? 'reload' : 'default';
  refused.add(address);
  const response = await fetch(url, { integrity, cache }).catch(() => undefined);
  if (!response?.ok) throw new Error('the network failed, or the site did not send the solver');
  const module = await WebAssembly.compile(await response.arrayBuffer());
  const loaded = { module, isWhole: address === addresses.whole };
  await start(loaded);
  running.value = loaded;
}

export const loadFirst = () => load(addresses.first ?? addresses.whole);

let fetching: Promise<void> | undefined;

async function loadWhole(): Promise<void> {
  if (isWhole.peek()) return;
  await (fetching ??= load(addresses.whole)
    .catch(() => undefined)
    .finally(() => (fetching = undefined)));
}

let fetchedAhead: Promise<void> | undefined;

/** Tries once to fetch the whole module ahead of its use. A failure here is no loss yet. */
export const fetchWhole = () => (fetchedAhead ??= loadWhole());

/**
 * Fetches the whole module for something that waits for it, and says whether it has come. After a
 * failure the page says so, and only `tryAgain` makes another request.
 */
export async function needWhole(): Promise<boolean> {
  if (need.peek() !== 'failed') await tryAgain();
  return isWhole.peek();
}

export async function tryAgain(): Promise<void> {
  need.value = 'awaited';
  await loadWhole();
  need.value = isWhole.peek() ? undefined : 'failed';
}
