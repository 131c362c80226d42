/**
 * What the page asks of the module on a first visit, and for a link to a game on automata.
 * `tests/browser/parts.spec.ts` fails if it asks for more.
 */
import { readFileSync } from 'node:fs';
import type * as Core from '../../../www/pkg/tso_games.js';

const GALLERY = new URL('../../../www/src/core/gallery/programs/', import.meta.url);
const EXAMPLES = ['three-processes', 'last-write-wins', 'five-rules'];

function share(core: typeof Core, program: string): void {
  const play = { play: '', position: 0, captions: [], branches: [] };
  const link = { program, title: 'A', view: 'play', ...play, stages: {}, options: { a: 'b' } };
  core.decodeLink(core.encodeLink(link));
  core.decodeLink(`program=${encodeURIComponent(program)}`);
}

function show(core: typeof Core, text: string): void {
  const settings = core.parse(text).program?.settings;
  if (!settings) throw new Error('an example has an error');
  core.withSettings(text, settings);
  core.detectFormat(text);
  core.models();

  const budget = { seconds: 1e9, megabytes: 256 };
  core.reach(text, settings.semantics, budget, () => undefined);
  const solution = core.solve(text, settings, budget, () => undefined);
  solution.verdict();
  const machine = new core.Machine(text, settings, true);
  machine.queues();
  const moves: Core.Move[] = [];
  for (let step = 0; step < 12; step++) {
    machine.fitPlay(machine.printPlay(moves));
    machine.choices(machine.frame(moves).position);
    machine.replay(moves);
    const { best } = solution.advise(moves);
    if (best) moves.push(best);
  }
  solution.free();
  machine.free();
}

/** With a clock of its own, so that every build finds the same functions. */
function atPace(milliseconds: number, work: () => void): void {
  let time = 0;
  performance.now = () => (time += milliseconds);
  try {
    work();
  } finally {
    Reflect.deleteProperty(performance, 'now');
  }
}

export function rehearse(core: typeof Core): void {
  const texts = EXAMPLES.map((name) => readFileSync(new URL(`${name}.tso`, GALLERY), 'utf8'));
  const [first = ''] = texts;
  for (const text of texts) share(core, text);
  atPace(0, () => texts.forEach((text) => show(core, text)));
  // On a slow device a search reports its progress, or uses up its short try.
  atPace(100, () => {
    show(core, first);
    core.reach(first, 'store', { seconds: 0.25 });
  });
}
