/** Sentences and marks that must be true of the program on screen, whichever that is. */
import type { Page } from '@playwright/test';
import { addressOf, openExample, PAPER } from './support/links.ts';
import { caption, example, press } from './support/page.ts';
import { expect, test } from './support/test.ts';

test.use({ contextOptions: { reducedMotion: 'reduce' } });

interface Told {
  text: string;
  /** Whether it stands under both stages alike. */
  ofBoth: boolean;
}

/** Every sentence of a story, as it goes when one only steps forward. */
async function story(page: Page, program: string, name = 'load'): Promise<Told[]> {
  await page.goto(addressOf({ program, view: 'story', options: { story: name } }));
  await page.reload();
  const told: Told[] = [];
  for (let beat = 0; ; beat++) {
    const shown = page.locator(`.story[aria-busy="false"][data-beat="${beat}"]`);
    const { isLast, ...sentence } = await shown.evaluate((story) => ({
      text: story.querySelector('.caption > span')?.textContent ?? '',
      ofBoth: story.querySelector('.pane.aside') === null,
      isLast: story.hasAttribute('data-last'),
    }));
    told.push(sentence);
    if (isLast) return told;
    await press(page, 'ArrowRight');
  }
}

const underBoth = (told: Told[]) => told.filter(({ ofBoth }) => ofBoth).map(({ text }) => text);

test('a sentence under both stages is true of both', async ({ page }) => {
  const paper = underBoth(await story(page, PAPER));
  expect(paper).toContain('P3 reads x = 0.');
  expect(paper.join()).not.toMatch(/from memory|waits in its buffer/);

  // Here the solver starts with P under store buffers, and with Q under load buffers.
  const program = `var x = 0
    process P; init a; a -> b : wr(x, 1); b -> c : arw(x, 1, 1); c -> c : skip
    process Q; init a; a -> b : rd(x, 0); b -> b : arw(x, 1, 1)`;
  const told = await story(page, program);
  expect(told.map(({ text }) => text)).toContain('Q reads x = 0, the last value to reach it.');
  expect(underBoth(told).join()).not.toMatch(/writes x|reads x|No instruction/);
});

test('a story asks after the other branch only if it leads elsewhere', async ({ page }) => {
  const program = 'var x = 0; process P; init a; target b; a -> b : skip; a -> b : rd(x, 0)';
  const texts = (await story(page, program)).map(({ text }) => text);
  expect(texts).toContain('P is in b, a target: the update player wins.');
  expect(texts.join()).not.toContain('instead');
});

test('the construction as printed does not claim what it disproves', async ({ page }) => {
  await page.goto('./');
  await openExample(page, 'A small gap');
  const aim = page.locator('.source-aim');
  await expect(aim).toContainText('may win it although no final state can be reached');
  await page.getByRole('radio', { name: 'Repaired' }).check();
  await expect(aim).toContainText('if and only if');
});

test('the table says how many pairs its finding rests on', async ({ page }) => {
  await page.goto(addressOf({ program: PAPER, view: 'table' }));
  await expect(page.locator('.table-head p')).toHaveText(
    'Store and load give different winners in 2 of the 8 pairs.',
  );
  await page.getByRole('combobox', { name: 'Right model' }).selectOption('dual');
  await expect(page.locator('.table-head p')).toHaveText(
    'No pair of games was decided under both models.',
  );
});

test('no one arrow is the winning move of a player who must take turns', async ({ page }) => {
  await page.goto(addressOf({ program: example('round-robin'), view: 'attractor' }));
  const moves = page.getByRole('list', { name: 'Moves from this vertex' }).getByRole('listitem');
  await expect(moves).toHaveCount(3);
  await expect(moves.filter({ hasText: 'wins' })).toHaveCount(0);
  await expect(page.locator('.arena-picture .edge.strategy')).toHaveCount(0);
  await expect(page.getByRole('list', { name: 'Legend' })).not.toContainText('winning move');
  await expect(caption(page)).toContainText('no one arrow');
});
