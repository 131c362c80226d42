// The generated types name `WebAssembly`, `Response` and `Symbol.dispose`.
/// <reference lib="dom" />
/// <reference lib="esnext.disposable" />
import type { InitInput } from './tso_games.js';

export * from './tso_games.js';

/** Loads the WebAssembly module, by default from beside this file. Await it before any other call. */
export default function init(source?: InitInput): Promise<void>;
