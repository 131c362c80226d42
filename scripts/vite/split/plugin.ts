/** Gives the site the module in two parts, of which the first verdict needs only the first. */
import { readFileSync } from 'node:fs';
import type { Plugin } from 'vite';
import type * as Core from '../../../www/pkg/tso_games.js';
import { rehearse } from './first-screen.ts';
import { Whole } from './parts.ts';

const inPackage = (file: string) => new URL(`../../../www/pkg/${file}`, import.meta.url);

/** The functions that run in a rehearsal of the first screen. */
async function needed(whole: Whole): Promise<Set<number>> {
  const core = (await import(inPackage('tso_games.js').href)) as typeof Core;
  const exports: object = core.initSync({ module: whole.traced() });
  rehearse(core);
  const { slots } = exports as { slots: WebAssembly.Table };
  const all = Array.from({ length: slots.length - 1 }, (_, index) => index);
  return new Set(all.filter((index) => slots.get(1 + index) === null));
}

export function splitWasm(): Plugin {
  return {
    name: 'split-wasm',
    apply: 'build',
    load: {
      filter: { id: /core\/wasm\/addresses\.ts$/ },
      async handler() {
        const whole = new Whole(readFileSync(inPackage('tso_games_bg.wasm')));
        const kept = await needed(whole);
        const [first, rest] = (['first', 'rest'] as const).map((part) => {
          const file = this.emitFile({
            type: 'asset',
            name: `${part}.wasm`,
            source: whole[part](kept),
          });
          return `import.meta.ROLLUP_FILE_URL_${file}`;
        });
        return `export const addresses = { first: ${first}, rest: ${rest} };`;
      },
    },
  };
}
