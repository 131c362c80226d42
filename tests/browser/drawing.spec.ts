import type { Page } from '@playwright/test';
import { addressOf, exampleAt } from './support/links.ts';
import { expectPosition, expectWinner, openProgram, press, stage } from './support/page.ts';
import { expect, test } from './support/test.ts';

/** Pairs of labels and states that touch, texts that stick out, and arrows behind states. */
async function overlaps(page: Page): Promise<string[]> {
  await expect(page.locator('.stage[aria-busy="false"] .state').first()).toBeAttached();
  for (const showAll of await page.locator('.zoom', { hasText: 'Show all' }).all())
    await showAll.dispatchEvent('click');
  return page.locator('.automaton').evaluateAll((automata) =>
    automata.flatMap((automaton) => {
      const parts = Array.from(automaton.querySelectorAll('.label, .state'), (part) => ({
        name: part.textContent,
        box: part.querySelector<SVGGraphicsElement>(':scope > rect')?.getBBox() ?? new DOMRect(),
        texts: Array.from(part.querySelectorAll('text'), (text) => text.getBBox()),
      }));
      const apart = (a: DOMRect, b: DOMRect) => a.x + a.width < b.x || a.y + a.height < b.y;
      const discs = Array.from(automaton.querySelectorAll<SVGGeometryElement>('.disc'));
      const crossed = Array.from(automaton.querySelectorAll<SVGPathElement>('.shaft'), (shaft) => {
        const length = shaft.getTotalLength();
        const points = Array.from({ length: 30 }, (_, i) =>
          shaft.getPointAtLength((length * (i + 1)) / 31),
        );
        return discs.filter((disc) => points.some((point) => disc.isPointInFill(point)));
      });
      if (crossed.length === 0) return ['no arrow is drawn'];
      const behind = crossed
        .flat()
        .map((disc) => `an arrow runs behind ${disc.parentNode?.textContent ?? ''}`);
      return behind.concat(
        parts.flatMap((a, index) => [
          ...a.texts.filter(({ width }) => width > a.box.width).map(() => `${a.name} sticks out`),
          ...parts
            .slice(index + 1)
            .filter((b) => !apart(a.box, b.box) && !apart(b.box, a.box))
            .map((b) => `${a.name} touches ${b.name}`),
        ]),
      );
    }),
  );
}

test.use({ contextOptions: { reducedMotion: 'reduce' } });

test('no label touches a label or a state in any gallery drawing', async ({ page }) => {
  test.slow();
  await page.setViewportSize({ width: 2400, height: 1000 });
  await page.goto('./');
  let index = 0;
  for (let link; (link = await exampleAt(page, index)); index++) {
    const title = `${link.title ?? ''} as automata`;
    const options = { ...link.options, processes: 'automata' };
    await page.goto(addressOf({ ...link, title, view: 'play', options }));
    await expect(page.locator('.picker')).toContainText(title);
    expect(await overlaps(page), title).toEqual([]);
  }
  expect(index).toBeGreaterThan(35);
});

test('nor in tangled automata with loops, parallel edges and long names', async ({ page }) => {
  let seed = 1;
  const below = (bound: number) => (seed = (seed * 48_271) % 0x7fff_ffff) % bound;
  const state = () => ['q', 'waiting_for_', '状態'][below(3)]?.concat(String(below(4))) ?? '';
  const instruction = () =>
    ['skip', 'mf', `rd(x, ${below(3)})`, `wr(long_name, ${below(300)})`][below(4)] ?? '';
  for (let round = 0; round < 6; round++) {
    const edges = Array.from({ length: 24 }, () => {
      const from = state();
      return `${from} -> ${below(4) === 0 ? from : state()} : ${instruction()}`;
    });
    await openProgram(
      page,
      `var x = 0\nvar long_name = 0\nprocess R${round}\ninit q0\n${edges.join('\n')}`,
    );
    await expect(stage(page)).toHaveAccessibleName(new RegExp(`^R${round} `));
    expect(await overlaps(page)).toEqual([]);
  }
});

test('an arrow goes round a state that stands in its way', async ({ page }) => {
  const edges = [
    'q0 -> q1 : wr(y, 1)',
    'q1 -> q2 : mf',
    'q2 -> q3 : skip',
    'q3 -> q1 : skip',
    'q1 -> q2 : wr(y, 2)',
    'q1 -> q3 : rd(y, 0)',
    'q2 -> qF : rd(y, 2)',
  ];
  await openProgram(page, `var y = 0; process P; init q0; target qF\n${edges.join('\n')}`);
  expect(await overlaps(page)).toEqual([]);
});

test('of thousands of states a part is drawn, which pans, zooms and follows the play', async ({
  page,
}) => {
  const edges = Array.from({ length: 3000 }, (_, i) => `q${i} -> q${i + 1} : wr(x, 1)`);
  const program = `var x = 0\nprocess P\ninit q0\ntarget q3000\n${edges.join('\n')}`;
  const play = edges
    .slice(0, 50)
    .map((edge) => `P: ${edge}\npass\n`)
    .join('');
  await page.goto(addressOf({ program, play }));
  await expectWinner(page, 'process');
  await expect(stage(page)).toContainText('40 of 3,001 states');
  await press(page, 'ArrowRight', 100);
  await expectPosition(page, 100);
  const current = page.locator('.state.current');
  await expect(current).toHaveText('q50');
  await expect(page.locator('[data-buffer="0"]')).toContainText(/4\d more/);

  const box = async () =>
    (await current.locator('.disc').boundingBox()) ?? { x: 0, y: 0, width: 0, height: 0 };
  const [start, window] = [await box(), await page.locator('.glass').boundingBox()];
  expect(start.y).toBeGreaterThan(window?.y ?? Infinity);
  expect(start.y + start.height).toBeLessThan((window?.y ?? 0) + (window?.height ?? 0));
  await page.mouse.move(start.x - 60, start.y);
  await page.mouse.down();
  await page.mouse.move(start.x - 60, start.y + 50);
  await page.mouse.up();
  await expect.poll(async () => Math.round((await box()).y - start.y)).toBe(50);
  await page.locator('.zoom', { hasText: 'Zoom in' }).click();
  await expect.poll(async () => (await box()).width).toBeGreaterThan(start.width * 1.3);
});

test('of many processes, the one that moves is scrolled into sight, above the memory', async ({
  page,
}) => {
  const idle = Array.from(
    { length: 40 },
    (_, i) => `process Idle${i}\ninit a\na -> b : rd(x, 2)\n`,
  );
  await openProgram(
    page,
    `var x = 0\n${idle.join('')}process Last\ninit a\ntarget c\na -> b : wr(x, 1)\nb -> c : skip`,
  );
  await expectWinner(page, 'process');
  await press(page, 'ArrowRight');
  await expect(page.locator('[data-buffer="40"] .message')).toBeInViewport({ ratio: 1 });
  await expect(page.locator('.memory .cell')).toBeInViewport({ ratio: 1 });
});
