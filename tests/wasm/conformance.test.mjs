import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';

import { initSync, Machine, parse, solve } from '../../www/pkg/tso_games.js';

const read = (path) => readFileSync(new URL(path, import.meta.url));
initSync({ module: read('../../www/pkg/tso_games_bg.wasm') });
const cases = JSON.parse(read('../conformance/games.json'));
const paper = cases[0].program;

function settingsOf(name) {
  const [objective, fairness, semantics] = name.split('/');
  return { objective, fairness, semantics };
}

test('every conformance game has the listed winner', () => {
  let games = 0;
  for (const { name, program, winners } of cases) {
    for (const [game, expected] of Object.entries(winners)) {
      const solution = solve(program, settingsOf(game), { seconds: 600, vertices: 3e6 });
      const { winner, certified } = solution.verdict();
      solution.free();
      assert.deepEqual([winner, certified], [expected, true], `${name} ${game}`);
      games += 1;
    }
  }
  assert.equal(games, 1889);
});

test('the advice, followed by both sides, plays to the verdict', () => {
  const settings = settingsOf('safety/process/store');
  const [solution, machine] = [solve(paper, settings, {}), new Machine(paper, settings, true)];
  const moves = [];
  for (let best; (best = solution.advise(moves).best) && moves.length < 100;) moves.push(best);
  assert.equal(machine.frame(moves).ending.text, 'P3 is in qF, a target: the update player wins.');
  assert.deepEqual(machine.parsePlay(machine.printPlay(moves)), { moves });
});

test('places count as JavaScript strings do', () => {
  const text = '# 😀 é\nprocess P\ninit a\na → b : wr(y, 1)';
  const [{ from, to, line, column }] = parse(text).diagnostics;
  assert.deepEqual([text.slice(from, to), line, column], ['y', 4, 12]);
});

test('bad arguments throw errors that say why, and the module works on', () => {
  const settings = settingsOf('reach/none/store');
  const [solution, machine] = [solve(paper, settings, {}), new Machine(paper, settings, true)];
  const stranger = new Machine('process P\ninit q', settings, true).start();
  assert.throws(() => solve(paper, settingsOf('reach/none/dual'), {}), /no game under `dual`/);
  assert.throws(() => solve('process', settings, {}), /line 1, column 8/);
  assert.throws(() => solve(paper, settings, { seconds: -1 }), /negative/);
  assert.throws(() => machine.step(stranger, { kind: 'pass' }), /another program/);
  assert.throws(() => machine.replay([{ kind: 'run', process: 7, transition: 0 }]), /no such move/);
  assert.throws(() => solution.advise([{ kind: 'pass' }]), /move 1 is illegal/);
  assert.throws(() => solution.vertices(9, { kind: 'all', limit: 1 }), /no arena 9/);
  assert.equal(solution.verdict().winner, 'update');
});
