/** Loads the WebAssembly module, which is compiled once for the page and all its workers. */
import init from '../../../pkg/tso_games.js';
import { addresses } from './addresses.ts';
import { joinOnDemand, type Rest } from './rest.ts';

/** Not while streaming, which fails on hosts that send the wrong media type. */
async function compile(address: string): Promise<WebAssembly.Module> {
  const response = await fetch(address);
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  return WebAssembly.compile(await response.arrayBuffer());
}

let compiled: Promise<WebAssembly.Module> | undefined;

export const wasmModule = () => (compiled ??= compile(addresses.first));

/** Absent where the module is whole. */
export const rest: { current: Rest } | undefined =
  addresses.rest === undefined
    ? undefined
    : { current: new URL(addresses.rest, location.href).href };

/** Makes the module's functions callable on this thread. */
export async function loadWasm(): Promise<void> {
  const exports = await init({ module_or_path: wasmModule() });
  if (rest) joinOnDemand(exports, rest);
}

/** Whether no call has to wait for the network. */
export const hasAllParts = () => typeof rest?.current !== 'string';

let fetching: Promise<void> | undefined;

/** Fetches the rest ahead of its use. If that fails, its use tries again. */
export async function fetchRest(): Promise<void> {
  if (typeof rest?.current !== 'string') return;
  await (fetching ??= compile(rest.current).then(
    (module) => void (rest.current = module),
    () => undefined,
  ));
}
