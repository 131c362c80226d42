import { readFileSync } from 'node:fs';
import { initSync } from './tso_games.js';

export * from './tso_games.js';

initSync({ module: readFileSync(new URL('tso_games_bg.wasm', import.meta.url)) });

/** Node loads the module on import. This is here so that the same code also runs in a page. */
export default async function init() {}
