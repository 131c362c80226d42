/** Gives the site its two WebAssembly modules, each with the hash that a reply must have. */
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { Plugin } from 'vite';

const inPackage = (file: string) =>
  fileURLToPath(new URL(`../../www/pkg/${file}`, import.meta.url));

const FILES = { first: 'first/tso_games_bg.wasm', whole: 'tso_games_bg.wasm' };

/** It takes the place of two files in `www/src/core/wasm/`, which know only the whole module. */
export function twoModules(): Plugin {
  return {
    name: 'two-modules',
    apply: 'build',
    load: {
      filter: { id: /core\/wasm\/(addresses|first)\.ts$/ },
      handler(id) {
        if (!existsSync(inPackage(FILES.first))) {
          this.warn('www/pkg has no first module, so the site starts with the whole one.');
          return undefined;
        }
        if (id.endsWith('first.ts'))
          return `export * as first from ${JSON.stringify(inPackage('first/tso_games.js'))};`;
        const fields = Object.entries(FILES).map(([name, path]) => {
          const source = readFileSync(inPackage(path));
          const file = this.emitFile({ type: 'asset', name: `${name}.wasm`, source });
          const integrity = `sha256-${createHash('sha256').update(source).digest('base64')}`;
          return `${name}: { url: import.meta.ROLLUP_FILE_URL_${file}, integrity: '${integrity}' }`;
        });
        return `export const addresses = { ${fields.join(', ')} };`;
      },
    },
  };
}
