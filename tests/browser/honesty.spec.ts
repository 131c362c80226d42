/** What the page shows is true of the program on screen, and all of it. */
import { readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { addressOf, append, openExample } from './support/links.ts';
import {
  button,
  choose,
  edge,
  example,
  expectPosition,
  expectWinner,
  openProgram,
  openView,
  typeProgram,
  verdict,
} from './support/page.ts';
import { expect, expectAccessible, test } from './support/test.ts';

test('a broken lock does not read as safe, and a sound one does', async ({ page }) => {
  await openProgram(page, example('peterson'));
  await expectWinner(page, 'update');
  await expect(verdict(page)).toContainText(
    /P1.cs & P2.cs is reachable.*help of the update player/,
  );
  await expectAccessible(page);
  await choose(page, 'Objective', 'safety');
  await expectWinner(page, 'process');
  await expect(verdict(page)).toContainText(/is reachable.*picks every instruction/);
  await openView(page, 'All games');
  await expect(page.getByRole('region', { name: 'All games' })).toContainText('is reachable');
  await openView(page, 'Play');
  await typeProgram(page, example('peterson-fenced'));
  await expect(verdict(page)).toContainText('No target is reachable');
  await typeProgram(
    page,
    'objective safety; var x = 0; process P; init a; target b; a -> b : rd(x, 1)',
  );
  await expect(verdict(page)).toContainText(/No target is reachable.*by a deadlock alone/);
});

test('a litmus test from disk opens on its own question', async ({ page }) => {
  await page.goto('./');
  await button(page, 'Edit').click();
  const choosing = page.waitForEvent('filechooser');
  await button(page, 'Open').click();
  await (await choosing).setFiles('www/src/core/gallery/programs/SB.litmus');
  await expect(page.locator('[data-reachable]')).toHaveAttribute('data-reachable', 'true');
});

test('a warning stands beside each answer, and leads to its line', async ({ page }) => {
  const program = 'var x = 0\nprocess P; init a; target b\na -> b : rd(x, 7)';
  const warnings = page.getByRole('list', { name: 'Warnings' }).first();
  for (const [view, display] of [
    ['play', 'present'],
    ['reach', 'embed'],
    ['table', 'page'],
    ['compare', 'page'],
    ['attractor', 'page'],
    ['play', 'page'],
  ] as const) {
    await page.goto(addressOf({ program, view, title: view, options: { display } }));
    await expect(page).toHaveTitle(new RegExp(`^${view}`));
    await expect(warnings, view).toContainText(/Line 3: .*7/);
  }
  await warnings.getByRole('button').first().click();
  await expect(page.getByRole('textbox', { name: 'Program text' })).toBeFocused();
});

test('an example’s note goes when the program is no longer that example', async ({ page }) => {
  await page.goto('./');
  await openExample(page, 'Round robin');
  const note = page.locator('.about');
  await expect(note).toContainText('fairness wants both processes to run');
  await choose(page, 'Fairness', 'none');
  await expect(note).toBeHidden();
  await choose(page, 'Fairness', 'process');
  await expect(note).toBeVisible();
  await append(page, 'process Third; init a');
  await expect(note).toBeHidden();
});

test('the solver answers a first click, and a hasty second one counts', async ({ page }) => {
  await page.goto('./');
  await expectWinner(page, 'update');
  await edge(page, 0, 0).click();
  await expect(page.getByText('Process player’s turn', { exact: true })).toBeVisible();
  await expectPosition(page, 2);
  await edge(page, 1, 0).click();
  await edge(page, 2, 0).click();
  await expect(page.locator('[data-process="2"]')).toHaveAttribute('data-state', 'q2');
});

/** The targets of which nothing is to be seen, in a window or in its overview. */
function hiddenTargets(page: Page) {
  return page.locator('.stage[aria-busy=false] .process').evaluateAll((panels) =>
    panels.flatMap((panel) => {
      const frame = panel.querySelector('.panel')?.getBoundingClientRect() ?? new DOMRect();
      const seen = [...panel.querySelectorAll('.ring')].some((ring) => {
        const { left, right, top, bottom } = ring.getBoundingClientRect();
        return (
          left >= frame.left && right <= frame.right && top >= frame.top && bottom <= frame.bottom
        );
      });
      return seen ? [] : [panel.getAttribute('data-process')];
    }),
  );
}

test('a stage shows its targets, and its export is whole in any window', async ({ page }) => {
  const exported = async () => {
    await button(page, 'Export').click();
    await expect(page.locator('.preview img')).toBeVisible();
    const saving = page.waitForEvent('download');
    await button(page, 'SVG').click();
    const svg = readFileSync(await (await saving).path(), 'utf8');
    await page.keyboard.press('Escape');
    return svg;
  };
  await page.goto('./');
  await openExample(page, 'IRIW: independent writes');
  await openView(page, 'Play');
  await button(page, 'Automata').click();
  await expect(page.locator('.stage[aria-busy=false] .state')).toHaveCount(2 + 2 + 7 + 7);
  await expect(page.locator('.window')).toHaveCount(0);

  await openExample(page, 'A buffer as a channel');
  await expect(page.locator('.stage[aria-busy=false] .process')).toHaveCount(2);
  expect(await hiddenTargets(page)).toEqual([]);
  const wide = await exported();
  expect(wide).not.toContain('clip-path');
  expect(wide.replaceAll(/<[^>]*>/g, '')).toMatch(/s2.*qF/);
  await page.setViewportSize({ width: 500, height: 700 });
  expect(await exported()).toBe(wide);
});
