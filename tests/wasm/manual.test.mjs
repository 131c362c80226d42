import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';

import { initSync, parse } from '../../www/pkg/tso_games.js';

const root = fileURLToPath(new URL('../..', import.meta.url));

function example(page, language) {
  const text = readFileSync(join(root, 'docs', page), 'utf8');
  return text.split('```' + language + '\n')[1].split('```')[0];
}

test("the manual's JavaScript example prints what its comments say, from the npm tarball", (t) => {
  const folder = mkdtempSync(join(tmpdir(), 'tso-games-'));
  t.after(() => rmSync(folder, { recursive: true }));
  const installed = join(folder, 'node_modules', 'tso-games');
  const tarball = readdirSync(join(root, 'dist')).find((name) => name.endsWith('.tgz'));
  mkdirSync(installed, { recursive: true });
  execFileSync('tar', [
    'xzf',
    join(root, 'dist', tarball),
    '--strip-components=1',
    '-C',
    installed,
  ]);

  const code = example('library.md', 'js');
  writeFileSync(join(folder, 'example.mjs'), code);
  const printed = execFileSync(process.execPath, ['example.mjs'], {
    cwd: folder,
    encoding: 'utf8',
  });
  const promised = [...code.matchAll(/^console\.log.*; \/\/ (.*)$/gm)].map((match) => match[1]);
  assert.deepEqual(printed.trimEnd().split('\n'), promised);
});

test("the manual's program is read without a complaint", () => {
  initSync({ module: readFileSync(join(root, 'www/pkg/tso_games_bg.wasm')) });
  const { program, diagnostics } = parse(example('language.md', 'tso'));
  assert.deepEqual([program.processes.length, diagnostics], [2, []]);
});
