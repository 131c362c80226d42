import type { Page } from '@playwright/test';
import { append } from './support/links.ts';
import { button, caption, messages, openProgram, openView, press } from './support/page.ts';
import { expect, expectAccessible, test } from './support/test.ts';

test.use({ contextOptions: { reducedMotion: 'reduce' } });

const progress = (page: Page) => page.getByRole('region', { name: 'Progress' });
const done = (page: Page) => page.locator('.level-done');
const hint = (page: Page) => page.locator('.level-hint');

/** The line of code that a process is about to run. */
const line = (page: Page, process: number) =>
  page.locator('.source').nth(process).locator('.line.current');

async function expectLevel(page: Page, level: number): Promise<void> {
  await expect(page.locator('.level')).toHaveAttribute('data-level', String(level));
  await expect(page.locator('.stage')).toHaveAttribute('aria-busy', 'false');
  await expect(done(page)).toHaveCount(0);
}

/** Makes the move that each hint names, until the level is done. */
async function followHints(page: Page, make: (label: string) => Promise<void>): Promise<void> {
  for (;;) {
    await expect(hint(page).or(done(page))).toBeVisible();
    const [said] = await hint(page).allTextContents();
    if (said === undefined) {
      if (await done(page).isVisible()) return;
      continue;
    }
    const step = await page.locator('.level').getAttribute('data-moves');
    const labels = await page
      .locator('.moves [aria-disabled="false"] > :nth-child(2)')
      .allTextContents();
    await make(labels.find((label) => said.endsWith(` ${label}.`)) ?? said);
    await expect(page.locator('.level')).not.toHaveAttribute('data-moves', step ?? '');
  }
}

/** The solver waits a moment between its moves, for people to see them. */
async function hurrySolver(page: Page): Promise<void> {
  await page.addInitScript(() => {
    const usual = setTimeout;
    const hurried = (act: () => void, delay = 0) => usual(act, delay < 1200 ? delay / 20 : delay);
    Object.assign(window, { setTimeout: hurried });
  });
}

test('the first screen leads to a lesson, which the mouse plays to its end', async ({ page }) => {
  test.slow();
  await hurrySolver(page);
  await page.goto('./');
  await expect(page.locator('.welcome')).toContainText('A store buffer holds');
  await expect(page.locator('.button.primary')).toHaveText(['Play']);
  await button(page, 'Learn by playing, in six levels').click();
  const next = async (level: number) => {
    await button(page, 'Next level').click();
    await expectLevel(page, level);
  };
  const listed = (label: string) =>
    page
      .getByRole('region', { name: 'Moves' })
      .getByRole('button')
      .filter({ hasText: label })
      .click();

  await expectLevel(page, 1);
  await line(page, 0).click();
  await messages(page, 0).click();
  await button(page, 'Hints').click();
  await expect(hint(page)).toHaveText('The solver has a way from one move back. Undo.');
  await expectAccessible(page);
  for (const process of [1, 1, 0]) await line(page, process).click();
  await expect(progress(page)).toContainText('finished, but not in the target');
  await button(page, 'Start again').click();
  for (const process of [0, 1, 0, 1]) await line(page, process).click();
  await expect(done(page)).toContainText('That is the target.');
  await expect(progress(page).locator('.arrow.pending')).toHaveCount(2);

  await next(2);
  for (const process of [0, 1]) {
    await line(page, process).click();
    await messages(page, process).click();
    await line(page, process).click();
    await line(page, process).click();
  }
  await expect(done(page)).toContainText('nobody can');

  await next(3);
  await button(page, 'Hints').click();
  await followHints(page, listed);
  await expect(page.locator('.line.current')).toHaveText([/cs:/, /cs:/]);

  await next(4);
  const fence = (name: RegExp) => page.getByRole('checkbox', { name });
  await fence(/flag1/).check();
  await fence(/flag2/).check();
  await button(page, 'Hints').click();
  await expect(hint(page)).toContainText(/while ⟨turn, \d⟩ is still in its buffer/);
  await button(page, 'Watch it').click();
  await expect(page.locator('.line.current')).toHaveText([/cs:/, /cs:/]);
  await expect(done(page)).toHaveCount(0);
  for (const name of [/flag1/, /flag2/, /turn = 1/, /turn = 2/]) await fence(name).click();
  await expect(done(page)).toContainText('no way in');

  await next(5);
  await button(page, 'Hints').click();
  await followHints(page, listed);
  await expect(done(page)).toContainText('P3 is in qF, a target: the update player wins.');

  await next(6);
  await button(page, 'Hints').click();
  await followHints(page, listed);
  await expect(done(page)).toContainText('fair loop');
  await button(page, 'Finish').click();
  await page.reload();
  await expect(page.locator('.level-badge[data-passed]')).toHaveCount(6);
});

test('the keyboard alone plays the lesson to its end', async ({ page }) => {
  test.slow();
  await hurrySolver(page);
  await page.goto('./');
  const tabTo = async (name: string) => {
    const target = button(page, name);
    await expect(target).toBeVisible();
    while (!(await target.evaluate((element) => element === document.activeElement)))
      await press(page, 'Tab');
    await press(page, 'Enter');
  };
  const byNumber = async (label: string) => {
    const move = page.locator('.moves li').filter({ hasText: label });
    await press(page, (await move.locator('.move-number').textContent()) ?? '');
  };
  await tabTo('Learn');
  await tabTo('Start');
  for (let level = 1; level <= 6; level++) {
    await expectLevel(page, level);
    await expect(page.getByRole('heading', { name: `Level ${level} of 6` })).toBeFocused();
    if (level === 4) {
      await press(page, '2');
      await press(page, '4');
      await expect(done(page)).toBeVisible();
    } else {
      await press(page, 'ArrowRight');
      await followHints(page, byNumber);
    }
    await tabTo(level < 6 ? 'Next level' : 'Finish');
  }
  await expect(page.getByText('You have passed every level.')).toBeVisible();
});

test('a slip loses the win, and no edit passes a level or is lost to one', async ({ page }) => {
  await hurrySolver(page);
  await openProgram(page, 'process Mine; init q');
  await openView(page, 'Learn');
  await expect(page.locator('.picker')).toContainText('Your program');
  await button(page, /Beat the solver/).click();
  await expect(page.getByText('has replaced your program')).toBeVisible();
  await expect(caption(page)).toContainText('update player’s turn');
  const moves = page.locator('.moves [aria-disabled="false"]');
  await moves.filter({ hasText: 'loses' }).first().click();
  await expect(progress(page)).toContainText('The win has slipped');

  await append(page, '\ntarget P1.q1');
  await expect(page.getByText('no longer that of level 5')).toBeVisible();
  await expect(page.locator('.level-badge[data-passed]')).toHaveCount(0);
});
