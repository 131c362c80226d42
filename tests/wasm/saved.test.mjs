// What people have saved, and every release must open.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { decodeLink, initSync, Machine, parse } from '../../www/pkg/tso_games.js';

initSync({ module: readFileSync(new URL('../../www/pkg/tso_games_bg.wasm', import.meta.url)) });

const fixture = (name) => readFileSync(new URL(`../fixtures/${name}`, import.meta.url), 'utf8');

const links = JSON.parse(fixture('links.json'));
assert.ok(links.length > 0);
for (const { name, fragment, holds } of links) {
  test(`${name} holds what it held`, () => assert.deepEqual(decodeLink(fragment), holds));
}

for (const [semantics, states, x] of [
  ['store', ['q2', 'q2', 'qF'], '2'],
  ['load', ['q2', 'q2', 'q5'], '2'],
  ['dual', ['q2', 'q1', 'q4'], '1'],
]) {
  test(`a play under ${semantics} leads where it led`, () => {
    const { program } = parse(fixture('paper.tso'));
    const settings = { ...program.settings, semantics };
    const machine = new Machine(fixture('paper.tso'), settings, semantics !== 'dual');
    const { moves, error } = machine.parsePlay(fixture(`plays/${semantics}.txt`));
    assert.equal(error, undefined);
    const { configuration } = machine.frame(moves).position;
    assert.deepEqual(
      configuration.states.map((state, process) => program.processes[process].states[state]),
      states,
    );
    assert.equal(program.values[configuration.memory[0]], x);
  });
}
