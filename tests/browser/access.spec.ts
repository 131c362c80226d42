import { addressOf, PAPER } from './support/links.ts';
import {
  button,
  expectPosition,
  expectWinner,
  openProgram,
  openView,
  press,
  verdict,
} from './support/page.ts';
import { expect, expectAccessible, test } from './support/test.ts';

test('axe finds nothing in a play, its dialogs, or when it is presented', async ({ page }) => {
  test.slow();
  await page.goto('./');
  await expectWinner(page, 'update');
  await press(page, 'ArrowRight', 7);
  await expectPosition(page, 7);
  await expect(page.locator('.rating').first()).toBeVisible();
  await expectAccessible(page);
  for (const name of [/Three processes/, 'Help', 'How it was proved', 'Copy or paste the play']) {
    await button(page, name).click();
    await expectAccessible(page);
    await press(page, 'Escape');
    await expect(button(page, name)).toBeFocused();
  }
  await button(page, 'Present').click();
  await expectAccessible(page);
});

test('axe finds nothing in a story, the comparison, the table, or an error', async ({ page }) => {
  test.slow();
  await page.goto('./');
  await openView(page, 'Story');
  await button(page, 'Store buffers').click();
  await press(page, 'ArrowRight', 5);
  await expect(page.locator('.option')).toHaveCount(2);
  await expectAccessible(page);
  await openView(page, 'Compare');
  await expect(page.locator('[data-winner]')).toHaveCount(2);
  await press(page, 'ArrowRight', 3);
  await expectAccessible(page);
  await openView(page, 'All games');
  await expect(page.locator('[data-result]')).toHaveCount(16);
  await expectAccessible(page);
  await openProgram(page, 'process');
  await expect(verdict(page)).toContainText('Line 1');
  await expectAccessible(page);
});

test('every view has its tab and the name that old links use, and axe finds nothing in the lesson', async ({
  page,
}) => {
  const views = {
    play: ['Play', '.play .players'],
    story: ['Learn', '.story .pane'],
    attractor: ['Attractor', '.arena-picture'],
    compare: ['Compare', '.compare-side'],
    table: ['Compare', '[data-result]'],
    reach: ['Check', '[data-reachable]'],
    construction: ['Constructions', '.source'],
    lesson: ['Learn', '.contents'],
  };
  const tabs = page.getByRole('navigation', { name: 'Views' }).getByRole('button');
  for (const [view, [tab = '', part = '']] of Object.entries(views)) {
    await page.goto(addressOf({ program: PAPER, view }));
    await expect(page.locator(part).first()).toBeVisible();
    await expect(tabs.and(page.locator('[aria-current]'))).toHaveText(tab);
  }
  expect(await tabs.count()).toBeLessThanOrEqual(7);
  await expectAccessible(page);
  await button(page, /Mend it/).click();
  await expect(page.locator('.level-failed')).toBeVisible();
  await expectAccessible(page);
});
