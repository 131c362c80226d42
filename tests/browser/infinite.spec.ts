import type { Page } from '@playwright/test';
import { openExample, sharedAddress } from './support/links.ts';
import {
  button,
  caption,
  choose,
  example,
  expectPosition,
  expectWinner,
  openProgram,
  openView,
  press,
  verdict,
} from './support/page.ts';
import { expect, test } from './support/test.ts';

const answer = (page: Page) => page.getByRole('region', { name: 'Answer' });
const parts = (page: Page) => page.getByRole('list', { name: 'What the loop meets' });
const timeline = (page: Page) => page.locator('.timeline');

async function askForEver(page: Page, text: string): Promise<void> {
  await openProgram(page, text);
  await openView(page, 'Check');
  await choose(page, 'Show', 'For ever');
}

async function lengthOfRun(page: Page): Promise<number> {
  await expect(timeline(page)).not.toHaveAttribute('data-length', '0');
  return Number(await timeline(page).getAttribute('data-length'));
}

test('“can P starve?” is answered by a lasso, which plays round and round', async ({ page }) => {
  await askForEver(page, example('test-and-set'));
  await button(page, 'Can P0 starve?').click();
  await expect(answer(page)).toContainText('P0 can be kept from cs for ever');
  await expect(parts(page).locator('[data-holds=true]').first()).toContainText('fin(P0.cs)');

  const length = await lengthOfRun(page);
  const loop = await page.locator('.run-list .in-loop').count();
  await press(page, 'End');
  await expect(caption(page)).toContainText(`The last ${loop} moves can repeat for ever.`);
  await press(page, 'ArrowRight', 2 * loop + 1);
  await expectPosition(page, length - loop + 1);

  await press(page, 'End');
  await button(page.getByRole('region', { name: 'Run', exact: true }), 'Play').click();
  await expectPosition(page, length - loop + 2);
  await button(page, 'Pause').click();

  // If every enabled transition is taken at last, so is the exchange that succeeds.
  await page.getByRole('combobox', { name: 'Fairness' }).selectOption('eventual+transition');
  await expect(answer(page)).toHaveAttribute('data-exists', 'false');
  await expect(timeline(page)).toHaveAttribute('data-length', '0');

  const address = await sharedAddress(page);
  await page.goto('about:blank');
  await page.goto(address);
  await expect(button(page, 'Can P0 starve?')).toHaveAttribute('aria-pressed', 'true');
  await expect(answer(page)).toHaveAttribute('data-exists', 'false');
});

test('a loop that fills a buffer goes on filling it', async ({ page }) => {
  await askForEver(
    page,
    'var x = 0\nprocess P\ninit a\na -> a : wr(x, 1)\nprocess Q\ninit a\na -> a : rd(x, 0)',
  );
  await page.getByRole('combobox', { name: 'Fairness' }).selectOption('process');
  await expect(answer(page)).toContainText('stays in P’s buffer for ever');
  const length = await lengthOfRun(page);
  await page.getByRole('combobox', { name: 'Fairness' }).blur();
  await press(page, 'End');
  await press(page, 'ArrowRight', 5);
  await expectPosition(page, length + 5);
});

test('a formula’s error is shown in place, and a vacuous answer has its warning', async ({
  page,
}) => {
  await askForEver(page, example('spin-wait'));
  await expect(answer(page)).toContainText('every fair run ends');
  const field = page.getByRole('textbox', { name: 'Or any formula' });
  await field.fill('inf(P1.q2) & fin(P2.spun)');
  await expect(page.locator('.formula-fault mark')).toHaveText('spun');
  await expect(page.locator('.formula-fault')).toContainText('did you mean spin?');
  await field.fill('eventually(P2.done)');
  await expect(answer(page)).toContainText('No fair run goes on for ever, so none meets any');
});

test('a game with a formula is chosen, solved, drawn and kept', async ({ page }) => {
  await openProgram(page, example('peterson-fenced'));
  await button(page, 'Formulas and more fairness').click();
  await button(page, 'Every process keeps coming back').click();
  await choose(page, 'Update player', 'eventual');
  await choose(page, 'Process player', 'transition');
  await page.keyboard.press('Escape');
  await expect(verdict(page)).toContainText('eventual and transition fairness');
  await expectWinner(page, 'process');
  await expect(verdict(page).locator('code')).toHaveText('inf(P1.cs) & inf(P2.cs) & never(target)');

  await openView(page, 'Attractor');
  await expect(caption(page)).toContainText('The start lies in one of the process player’s');
  await expect(page.locator('.region[data-player=process] .core').first()).toBeVisible();

  await page.goto('./');
  await expect(page.getByRole('combobox', { name: 'Fairness' })).toHaveValue('eventual+transition');
  await expect(page.getByRole('radio', { name: 'formula' })).toBeChecked();
});

test('the solver’s loop shows which parts of the formula it meets and misses', async ({ page }) => {
  await openProgram(
    page,
    'objective inf(P.b) & fin(P.a)\nprocess P\ninit a\na -> b : skip\nb -> a : skip',
  );
  await expectWinner(page, 'update');
  await press(page, 'ArrowRight', 4);
  await expect(parts(page).getByRole('listitem')).toHaveText([
    'inf(P.b)met, on 1 turn',
    'fin(P.a)missed, on 1 turn',
  ]);
});

test('Compare sets any two kinds of fairness against each other', async ({ page }) => {
  await page.goto('./');
  await openExample(page, 'A spin-wait');
  const side = (name: string) => page.getByRole('region', { name, exact: true });
  await expect(side('Update fairness')).toHaveAttribute('data-winner', 'update');
  await expect(side('Eventual fairness')).toHaveAttribute('data-winner', 'process');
  await page.getByRole('combobox', { name: 'Left fairness' }).selectOption('eventual+process');
  await expect(side('Eventual and process fairness')).toHaveAttribute('data-winner', 'process');
  await choose(page, 'Games to compare', 'Models');
  await expect(side('Load buffers')).toHaveAttribute('data-winner', 'process');
});
