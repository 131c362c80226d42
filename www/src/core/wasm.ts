/** Loads the WebAssembly module. Nothing else knows where it comes from. */
import init from '../../pkg/tso_games.js';
import address from '../../pkg/tso_games_bg.wasm?url';

let compiled: Promise<WebAssembly.Module> | undefined;

/** Compiled once, and shared by the page and all its workers. */
export function wasmModule(): Promise<WebAssembly.Module> {
  // Not compiled while streaming, which fails on hosts that send the wrong media type.
  return (compiled ??= fetch(address).then(async (response) => {
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    return WebAssembly.compile(await response.arrayBuffer());
  }));
}

/** Makes the module's functions callable on this thread. */
export async function loadWasm(): Promise<void> {
  await init({ module_or_path: wasmModule() });
}
