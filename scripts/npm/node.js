// The module comes as an import, since a bundler would leave a file behind.
import base64 from './base64.js';
import { initSync } from './tso_games.js';

export * from './tso_games.js';

initSync({ module: Buffer.from(base64, 'base64') });

/** Node loads the module on import. This is here so that the same code also runs in a page. */
export default async function init() {}
