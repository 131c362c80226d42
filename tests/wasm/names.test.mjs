// The module leaves Unicode's tables to JavaScript.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { initSync, parse } from '../../www/pkg/tso_games.js';

initSync({ module: readFileSync(new URL('../../www/pkg/tso_games_bg.wasm', import.meta.url)) });

test('a name is the same with its accent composed or apart', () => {
  const { program } = parse('var zoe\u0308 = 0; process P; init a; a -> b : wr(zo\u00eb, 1)');
  assert.deepEqual(
    program.variables.map(({ name }) => name),
    ['zo\u00eb'],
  );
});
