import type { Page } from '@playwright/test';
import type { Link } from '../../www/pkg/tso_games.js';
import { addressOf, append, PAPER, sharedAddress } from './support/links.ts';
import { button, hardProgram } from './support/page.ts';
import { expect, expectAccessible, test } from './support/test.ts';

const answer = (page: Page) => page.getByRole('region', { name: 'Answer' });
const show = (page: Page, link: Partial<Link> = {}) =>
  page.goto(addressOf({ program: PAPER, view: 'reach', ...link }));

test('the run that is found plays to the target under each memory model', async ({ page }) => {
  await show(page);
  for (const semantics of ['store', 'load', 'dual']) {
    await page.getByRole('radio', { name: semantics, exact: true }).check();
    await expect(answer(page)).toContainText(`is reachable under ${semantics}`);
    await expect(page.locator('[data-process="2"]')).toHaveAttribute('data-state', 'q1');
    await page.getByRole('region', { name: 'Steps of the run' }).getByRole('button').last().click();
    await expect(page.locator('[data-process="2"]')).toHaveAttribute('data-state', 'qF');
  }
  await expectAccessible(page);
});

test('a run and its position survive a link, and a way back follows a detour', async ({
  page,
  freshPage,
}) => {
  await show(page);
  await expect(answer(page)).toHaveAttribute('data-reachable', 'true');
  await page.keyboard.press('End');
  await expect(page.locator('[data-process="2"]')).toHaveAttribute('data-state', 'qF');
  const other = await freshPage();
  await other.goto(await sharedAddress(page));
  await expect(other.locator('[data-process="2"]')).toHaveAttribute('data-state', 'qF');

  await button(page, 'Undo the move').click();
  await button(page, 'Back to the run found').click();
  await expect(page.getByRole('region', { name: 'Steps of the run' })).toBeVisible();
});

test('the answer follows the text', async ({ page }) => {
  const program = 'var x = 0\nprocess P; init a; target c; a -> b : wr(x, 1); b -> c : rd(x, 0)\n';
  await show(page, { program });
  await expect(answer(page)).toHaveAttribute('data-reachable', 'false');
  await append(page, 'process Q; init a; a -> ');
  await expect(answer(page)).not.toHaveAttribute('data-reachable');
  await page.keyboard.insertText('b : wr(x, 0)');
  await expect(answer(page)).toHaveAttribute('data-reachable', 'true');
});

test('a long search shows its progress, stops, and starts again', async ({ page }) => {
  await show(page, { program: hardProgram() });
  await expect(answer(page)).toContainText(/\d stored/);
  await button(page, 'Stop').click();
  await expect(answer(page)).toContainText('Stopped before there was an answer');
  await expect(answer(page)).not.toHaveAttribute('data-reachable');
  await button(page, 'Search again').click();
  await expect(answer(page)).toContainText('Searching');
});

test('store and load reach the same final state, and have different winners', async ({ page }) => {
  const settings = { objective: 'safety', fairness: 'process', semantics: 'store' } as const;
  await show(page, { settings });
  await page.getByRole('radio', { name: 'Store and load' }).check();
  const row = (name: RegExp) => page.getByRole('row', { name });
  await expect(row(/some run/)).toHaveAccessibleName(/Yes equal Yes/);
  await expect(row(/Who wins/)).toHaveAccessibleName(/Update player unequal Process player/);
  await page.keyboard.press('End');
  await expect(page.locator('[data-process="2"][data-state="qF"]')).toHaveCount(2);
  const [store, load] = await page.locator('.stage-picture .memory .cell').allTextContents();
  expect(store).toMatch(/^x = [12]$/);
  expect(load).toBe(store);
  await expectAccessible(page);

  await page.getByRole('radio', { name: 'none' }).check();
  await expect(row(/Who wins/)).toHaveAccessibleName(/Process player equal Process player/);
  await page.setViewportSize({ width: 390, height: 800 });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
});
