/** A link from a colleague, opened on a phone. */
import type { Page } from '@playwright/test';
import type { Link } from '../../www/pkg/tso_games.js';
import { addressOf, PAPER, TALK } from './support/links.ts';
import {
  button,
  caption,
  choose,
  example,
  expectPosition,
  expectWinner,
  openView,
  stage,
  verdict,
} from './support/page.ts';
import { expect, expectAccessible, test } from './support/test.ts';

test.use({
  viewport: { width: 390, height: 844 },
  isMobile: true,
  hasTouch: true,
  contextOptions: { reducedMotion: 'reduce' },
});

/** The controls that lie on another one, or off the side of the screen. */
function crowded(page: Page): Promise<string[]> {
  return page.locator('.board-head :is(button, label), .transport button').evaluateAll((all) => {
    const boxes = all.map((control) => control.getBoundingClientRect());
    const overlap = (a: DOMRect, b: DOMRect) =>
      a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom - 1 && b.top < a.bottom - 1;
    return boxes.flatMap((box, at) =>
      box.right > innerWidth || boxes.slice(0, at).some((other) => overlap(box, other))
        ? [all[at]?.outerHTML ?? '']
        : [],
    );
  });
}

const LINKS: Record<string, Link> = {
  automata: { ...TALK, position: 0 },
  'a space-time diagram': { ...TALK, position: 0, options: { picture: 'spacetime' } },
  'the run that breaks a lock': { program: example('peterson-code'), view: 'reach' },
};

for (const [name, link] of Object.entries(LINKS)) {
  test(`a thumb steps through ${name}, with picture and caption in sight`, async ({ page }) => {
    await page.goto(addressOf(link));
    await expect(page.locator('[data-winner], [data-reachable]')).toBeInViewport({ ratio: 1 });
    const forward = button(page, 'Step forward');
    await expect(forward).toBeEnabled();
    await expect(forward).toBeInViewport({ ratio: 1 });
    const { x = 0, y = 0 } = (await forward.boundingBox()) ?? {};
    // The thumb stays where it is, so the button must too.
    for (let step = 1; step <= 5; step++) {
      await page.touchscreen.tap(x + 16, y + 16);
      await expectPosition(page, step);
      await expect(page.locator('.stage-picture, .diagram-picture')).toBeInViewport({ ratio: 1 });
      await expect(caption(page)).toBeInViewport({ ratio: 1 });
      if (step === 3 && link.captions)
        await expect(caption(page)).toContainText('Both writes wait.');
      expect(await crowded(page)).toEqual([]);
    }
  });
}

test('a story is stepped by tapping', async ({ page }) => {
  await page.goto(addressOf({ program: PAPER, view: 'story' }));
  await button(page, 'The difference').tap();
  await expect(caption(page)).toContainText('With store buffers the update player orders');
  await expect(caption(page)).toBeInViewport({ ratio: 1 });
  await button(page, 'Back').tap();
  await expect(page.locator('.story')).toHaveAttribute('data-act', '2');
  await expectAccessible(page);
});

test('a phone shows the verdict, the stage and the controls, and no view is too wide', async ({
  page,
}) => {
  await page.setViewportSize({ width: 375, height: 812 });
  await page.goto('./');
  await expectWinner(page, 'update');
  await expect(verdict(page)).toBeInViewport({ ratio: 1 });
  await expect(stage(page)).toBeInViewport({ ratio: 0.8 });
  await expect(button(page.getByRole('main'), 'Play')).toBeInViewport({ ratio: 1 });
  await choose(page, 'Memory', 'load');
  const tabs = await page.getByRole('navigation').getByRole('button').allTextContents();
  expect(tabs).toContain('Play');
  for (const name of [...tabs, 'All games', 'Story']) {
    await openView(page, name);
    await expect(page.locator('.verdict-search, [aria-busy="true"]')).toHaveCount(0);
    expect(await page.evaluate(() => document.documentElement.scrollWidth), name).toBe(375);
  }
});
