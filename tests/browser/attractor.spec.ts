import type { Page } from '@playwright/test';
import type { Link, Settings } from '../../www/pkg/tso_games.js';
import { addressOf, append, PAPER, sharedAddress, TALK } from './support/links.ts';
import { button } from './support/page.ts';
import { expect, expectAccessible, test } from './support/test.ts';

const FAIR: Settings = { objective: 'safety', fairness: 'process', semantics: 'store' };

const board = (page: Page) => page.getByRole('region', { name: 'Attractor' });
const vertices = (page: Page) =>
  page.getByRole('listbox', { name: 'Vertices' }).getByRole('option');
const caption = (page: Page) => board(page).locator('.caption');
const inspector = (page: Page) => page.getByRole('region', { name: 'Vertex' });
const vertex = (page: Page, name: string) => page.getByRole('option', { name, exact: true });

async function show(page: Page, link: Partial<Link> = {}): Promise<void> {
  const options = { detail: 'many', ...link.options };
  await page.goto(
    addressOf({ program: PAPER, settings: FAIR, view: 'attractor', ...link, options }),
  );
  await expect(vertices(page).first()).toBeAttached();
}

/** The pairs of vertices whose shapes touch. */
function collisions(page: Page): Promise<number> {
  return page.locator('.arena-picture .shape').evaluateAll((shapes) => {
    const boxes = shapes.map((shape) => shape.getBoundingClientRect());
    const touch = (a: DOMRect, b: DOMRect) =>
      a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
    return boxes.flatMap((a, at) => boxes.slice(0, at).filter((b) => touch(a, b))).length;
  });
}

test('a clicker grows the attractor a round at a time, and each round says why', async ({
  page,
}) => {
  await show(page);
  const fallen = page.locator('.arena-picture .vertex.fallen');
  await expect(vertices(page)).toHaveCount(77);
  await expect(caption(page)).toContainText('The start lies in the update player’s attractor');
  await expectAccessible(page);

  const rounds: [number, RegExp][] = [
    [2, /^Round 0 .* 2 vertices in a target/],
    [4, /^Round 1 adds 2 vertices where every move of the process player leads in/],
    [8, /^Round 2 adds 4 vertices where some move of the update player leads in/],
    [16, /^Round 3 .* 4 in traps, .* starving P1 or P2/],
  ];
  for (const [count, words] of rounds) {
    await page.keyboard.press('PageDown');
    await expect(caption(page)).toHaveText(words);
    await expect(fallen).toHaveCount(count);
    await expect(board(page)).toContainText(`${count} of 77 attracted`);
  }
  expect((await page.locator('.starves').allTextContents()).sort()).toEqual([
    'starves P1',
    'starves P2',
  ]);
  await page.keyboard.press('PageUp');
  await expect(page.locator('.starves')).toHaveCount(0);
  await page.getByRole('slider', { name: 'Round' }).fill('9');
  await expect(fallen).toHaveCount(45);
});

/** The pairs of edges that cross, other than near a vertex that they share. */
function crossings(page: Page): Promise<number> {
  return page.locator('.arena-picture .edge .shaft').evaluateAll((shafts: SVGPathElement[]) => {
    const lines = shafts.map((shaft) =>
      Array.from({ length: 9 }, (_, at) =>
        shaft.getPointAtLength((shaft.getTotalLength() * (at + 1)) / 10),
      ),
    );
    const side = (a: DOMPoint, b: DOMPoint, c: DOMPoint) =>
      (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
    const pieces = (line: DOMPoint[]) =>
      line.slice(1).map((to, at) => [line[at] ?? to, to] as const);
    const cross = (one: DOMPoint[], other: DOMPoint[]) =>
      pieces(one).some(([a, b]) =>
        pieces(other).some(
          ([c, d]) => side(a, b, c) * side(a, b, d) < 0 && side(c, d, a) * side(c, d, b) < 0,
        ),
      );
    return lines.flatMap((one, at) => lines.slice(0, at).filter((other) => cross(one, other)))
      .length;
  });
}

test('it opens on few vertices with no crossing, beside a large stage that follows the growth', async ({
  page,
}) => {
  await page.goto(addressOf({ program: PAPER, view: 'attractor' }));
  await expect(vertices(page)).toHaveCount(21);
  expect(await crossings(page)).toBe(0);
  const stage = inspector(page).locator('.stage-picture');
  expect((await stage.boundingBox())?.width).toBeGreaterThan(480);
  await page.keyboard.press('PageDown');
  await expect(inspector(page)).toContainText('Falls now · rank 0');
  await expect(stage.locator('[data-process="2"]')).toHaveAttribute('data-state', 'qF');
  await page.getByRole('radio', { name: 'All' }).check();
  await expect(vertices(page)).toHaveCount(77);
  expect(await crossings(page)).toBeGreaterThan(0);
});

test('Grow runs by itself to the end', async ({ page }) => {
  await show(page, { program: 'process P; init a; target b; a -> b : skip', settings: undefined });
  await button(page, 'Grow').click();
  await expect(caption(page)).toHaveText(/^Round 0/);
  await expect(caption(page)).toHaveText(/^After round 1 nothing more falls/);
  await expect(button(page, 'Grow')).toBeVisible();
});

test('a vertex goes on the stage, into a link, and into a real play', async ({
  page,
  freshPage,
}) => {
  await show(page, { options: { round: '5' } });
  await vertex(page, 'update player, rank 5: q1 q2 q2 | x=0 | P2 ⟨x, 2⟩').click();
  const other = await freshPage();
  await other.goto(await sharedAddress(page));
  for (const each of [page, other]) {
    await expect(caption(each)).toHaveText(/^Round 5/);
    await expect(inspector(each)).toContainText('can stay only by starving P1');
    await expect(inspector(each).locator('[data-process="2"]')).toHaveAttribute('data-state', 'q2');
    await expect(inspector(each).locator('[data-buffer="1"]')).toHaveAttribute(
      'data-messages',
      '1',
    );
  }
  await button(page, 'Play from here').click();
  const play = page.getByRole('region', { name: 'Play', exact: true });
  await expect(play.locator('[data-process="2"]')).toHaveAttribute('data-state', 'q2');
  await expect(play.locator('[data-buffer="1"]')).toHaveAttribute('data-messages', '1');
  await button(page, 'Attractor').click();
  await expect(page.locator('.vertex[aria-current]')).toHaveAttribute('aria-selected', 'true');
});

test('the play is marked, and the keyboard walks vertices and moves', async ({ page }) => {
  await show(page, { ...TALK, view: 'attractor' });
  await expect(page.locator('.arena-picture .played')).toHaveCount(3);
  await expect(inspector(page)).toContainText('The play is here');
  await page.getByRole('listbox', { name: 'Vertices' }).focus();
  await page.keyboard.press('ArrowLeft');
  await expect(inspector(page)).toContainText('Selected · rank 5');
  await expect(caption(page)).toHaveText(/^After round 9/);
  await page.keyboard.press('Escape');
  await inspector(page)
    .getByRole('button', { name: /wins · rank 5/ })
    .press('Enter');
  await expect(inspector(page)).toContainText('Selected · rank 5');
  await expect(inspector(page).getByRole('listitem').first().getByRole('button')).toBeFocused();
});

test('a plain game shows the view game of each process', async ({ page }) => {
  await show(page, { settings: { ...FAIR, fairness: 'none' } });
  await expect(page.getByRole('radio', { name: 'P3' })).toBeChecked();
  await expect(caption(page)).toContainText('The process player can stay outside');
  await page.getByRole('radio', { name: 'P1' }).check();
  await expect(caption(page)).toContainText(
    'update player’s attractor, so she wins this view game',
  );
  await vertex(page, 'process player, rank 0: q2 | x=1 | pending').click();
  await expect(inspector(page)).toContainText('No instruction is enabled');
  await expect(inspector(page).locator('[data-process]')).toHaveCount(1);
  await expectAccessible(page);
});

test('a summarised tail is told from exact messages', async ({ page }) => {
  const program = 'var x = 0; process P; init q; q -> q : wr(x, 1)';
  await show(page, { program, options: { labels: 'on' } });
  const summarised = vertices(page).filter({ hasText: '{⟨x, 1⟩}' }).first();
  await summarised.click();
  await expect(inspector(page).locator('.message.tail')).toHaveCount(1);
  await expect(inspector(page)).toContainText('summarise a tail');
});

test('a big arena opens as counts and a neighbourhood, which expands and moves', async ({
  page,
}) => {
  await show(page, { settings: { ...FAIR, semantics: 'load' } });
  await expect(board(page)).toContainText('210 of 567 attracted');
  const ofRank = page.getByRole('option', { name: /rank 3:/ });
  await expect(ofRank).toHaveCount(5);
  await button(page, '+41 more vertices, rank 3').press('Enter');
  await expect(ofRank).toHaveCount(15);
  expect(await collisions(page)).toBe(0);
  await expectAccessible(page);
  await button(page, 'Back to the play').click();
  await expect(ofRank).toHaveCount(5);
});

test('thousands of ranks are drawn a few at a time', async ({ page }) => {
  const chain = Array.from({ length: 2000 }, (_, at) => `q${at} -> q${at + 1} : skip`);
  const program = `process P; init q0; target q2000\n${chain.join('\n')}`;
  await show(page, { program, settings: undefined });
  await expect(vertex(page, 'process player, rank 3,999: q0 | empty')).toBeVisible();
  await page.getByRole('slider', { name: 'Round' }).fill('2000');
  await expect(board(page)).toContainText('2,001 of 4,000 attracted');
  await expect(page.locator('.vertex.newest')).toHaveAccessibleName(/rank 2,000: q1000/);
  expect(await vertices(page).count()).toBeLessThan(20);
});

test('no attractor outlives its program, and a stale link selects nothing', async ({ page }) => {
  await show(page, {
    options: { vertex: '.76.125:19', round: 'x', arena: '7', around: '.77.125:9999' },
  });
  await expect(inspector(page)).toContainText('The start');
  await append(page, '\nq1 -> ');
  await expect(vertices(page)).toHaveCount(0);
  await page.keyboard.insertText('qF : mf');
  await expect(vertices(page)).not.toHaveCount(0);
  await expect(board(page)).not.toContainText('of 77');
});

test('it fits a projector and a phone, with and without labels', async ({ page }) => {
  await page.setViewportSize({ width: 1024, height: 768 });
  await show(page, { options: { display: 'present' } });
  await expect(page.locator('.arena-picture')).toBeInViewport({ ratio: 1 });
  await expect(page.getByRole('slider')).toHaveCount(0);
  await page.keyboard.press('Space');
  await expect(caption(page)).toHaveText(/^Round 0/);
  expect(await collisions(page)).toBe(0);

  await page.keyboard.press('Escape');
  await page.setViewportSize({ width: 390, height: 800 });
  await button(page, 'Labels').click();
  await expect(page.locator('.vertex.labelled')).toHaveCount(77);
  expect(await collisions(page)).toBe(0);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
});
