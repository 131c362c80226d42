// The site's first module says what the whole one says, or reads no program.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { test } from 'node:test';
import * as first from '../../www/pkg/first/tso_games.js';
import * as whole from '../../www/pkg/tso_games.js';

const read = (path) => readFileSync(new URL(`../../www/${path}`, import.meta.url));

first.initSync({ module: read('pkg/first/tso_games_bg.wasm') });
whole.initSync({ module: read('pkg/tso_games_bg.wasm') });

const GALLERY = 'src/core/gallery/programs/';
const names = readdirSync(new URL(`../../www/${GALLERY}`, import.meta.url));
assert.ok(names.length > 0);

const OTHER_GAME = { objective: 'safety', fairness: 'both', semantics: 'load' };

for (const name of names) {
  test(name, () => {
    const text = String(read(GALLERY + name));
    const same = (ask) => assert.deepEqual(ask(first), ask(whole));
    same((module) => module.detectFormat(text));
    same((module) => module.withSettings(text, OTHER_GAME));

    const { program, source } = whole.parse(text);
    const isAutomata = program && source.every(({ notation }) => notation === 'automaton');
    if (!isAutomata) return assert.equal(first.parse(text).program, undefined);
    same((module) => module.parse(text));
    same((module) => module.solve(text, program.settings, { vertices: 20_000 }).verdict().winner);
  });
}
