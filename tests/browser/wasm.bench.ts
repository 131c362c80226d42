/** The solver as WebAssembly in Chromium, against the same solver run natively. */
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { row } from './support/bench.ts';
import { expect, test } from './support/test.ts';

type Module = typeof import('../../www/pkg/tso_games.js');
interface Timed {
  winner: string;
  seconds: number;
}

const PACKAGE = fileURLToPath(new URL('../../www/pkg/', import.meta.url));

function native(words: string[], input: string): string {
  const cargo = ['run', '--release', '--locked', '--quiet', '--'];
  return execFileSync('cargo', [...cargo, ...words], { input, encoding: 'utf8' });
}

const quickest = (runs: Timed[]) => runs.reduce((a, b) => (a.seconds <= b.seconds ? a : b));

test('WebAssembly against native', async ({ page, context }) => {
  test.setTimeout(900_000);
  const bits = Array.from({ length: 14 }, (_, i) => {
    const edge = `q${i} -> q${(i + 1) % 14}`;
    return `var x${i} = 0; ${edge} : wr(x${i}, 0); ${edge} : wr(x${i}, 1)`;
  });
  const word = ['!a', '!b', '!c', '?a', '?b', '?c'].map((op, i) => `s${i} -> s${i + 1} : ${op}`);
  const games = {
    'a large view game': `process P; init q0; target f; q1 -> f : mf\n${bits.join('\n')}`,
    'a process-fair channel game': native(
      ['reduce', 'pcs-process', '-'],
      `init s0; final s6\n${word.join('\n')}`,
    ),
  };

  await context.route('**/pkg/*', (route) =>
    route.fulfill({ path: PACKAGE + (route.request().url().split('/').at(-1) ?? '') }),
  );
  await context.route('**/blank', (route) => route.fulfill({ contentType: 'text/html', body: '' }));
  await page.goto('./blank');

  for (const [name, text] of Object.entries(games)) {
    const [ours, theirs]: [Timed[], Timed[]] = [[], []];
    for (let run = 0; run < 3; run++) {
      theirs.push(JSON.parse(native(['solve', '-', '--json', '--timeout', '60'], text)) as Timed);
      ours.push(
        await page.evaluate(async (text) => {
          const wasm = (await import(new URL('pkg/tso_games.js', location.href).href)) as Module;
          await wasm.default({ module_or_path: 'pkg/tso_games_bg.wasm' });
          const { program } = wasm.parse(text);
          if (!program) throw new Error('the program has an error');
          const solution = wasm.solve(text, program.settings, { seconds: 60 });
          const { winner, seconds } = solution.verdict();
          solution.free();
          return { winner, seconds };
        }, text),
      );
    }
    const [wasm, reference] = [quickest(ours), quickest(theirs)];
    expect([wasm.winner, reference.winner]).toEqual(['update', 'update']);
    const ratio = wasm.seconds / reference.seconds;
    row(
      `WebAssembly in Chromium against native, on ${name}`,
      'at most 1.5 times the time',
      `${ratio.toFixed(2)} times`,
      ratio <= 1.5,
    );
  }
});
