/** Where room is scarce: beside the editor on a laptop, on a projector, and on a phone. */
import type { Locator, Page } from '@playwright/test';
import { addressOf, openExample, PAPER, TALK } from './support/links.ts';
import { button, caption, expectPosition, listed, press, stage } from './support/page.ts';
import { expect, test } from './support/test.ts';

test.use({ contextOptions: { reducedMotion: 'reduce' } });

/** Eight registers, and so 256 final states. */
const LARGE_TEST = `X86 Large
{ }
 P0          | P1          | P2          | P3          ;
 MOV [x],$1  | MOV [y],$1  | MOV [z],$1  | MOV [w],$1  ;
 MOV EAX,[y] | MOV EAX,[z] | MOV EAX,[w] | MOV EAX,[x] ;
 MOV EBX,[z] | MOV EBX,[w] | MOV EBX,[x] | MOV EBX,[y] ;
exists (${[0, 1, 2, 3].map((thread) => `${thread}:EAX=0 /\\ ${thread}:EBX=0`).join(' /\\ ')})
`;

const LONG_TALK = {
  ...TALK,
  captions: [
    { step: 3, text: 'Both writes wait, and she has not said which is first. '.repeat(8) },
  ],
};

/** By how many pixels the content of an element is wider or higher than it. */
const overflow = (part: Locator, side: 'Width' | 'Height') =>
  part.evaluate((element, side) => element[`scroll${side}`] - element[`client${side}`], side);

/** The size in pixels of the smallest label on the stages. */
const smallestLabel = (page: Page) =>
  page.locator('.stage-picture [data-edge] text').evaluateAll((labels: SVGTextElement[]) => {
    const size = (label: SVGTextElement) =>
      parseFloat(getComputedStyle(label).fontSize) * (label.getScreenCTM()?.a ?? 0);
    return labels.length > 0 ? Math.min(...labels.map(size)) : 0;
  });

/** The words that are broken over two lines, or that lie on another word. */
const spoiltWords = (part: Locator) =>
  part.evaluate((element) => {
    const words: { word: string; boxes: DOMRect[] }[] = [];
    const texts = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
    for (let node = texts.nextNode(); node; node = texts.nextNode()) {
      for (const { 0: word, index } of node.textContent?.matchAll(/\w+/g) ?? []) {
        const range = new Range();
        range.setStart(node, index);
        range.setEnd(node, index + word.length);
        words.push({ word, boxes: [...range.getClientRects()] });
      }
    }
    const covers = (a: DOMRect, b: DOMRect) =>
      Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 &&
      Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > a.height / 2;
    const liesOnAnother = (box: DOMRect) =>
      words.some(({ boxes }) => boxes.some((other) => other !== box && covers(box, other)));
    return words
      .filter(({ boxes }) => boxes.length > 1 || boxes.some(liesOnAnother))
      .map(({ word }) => word);
  });

async function expectWholeTable(page: Page): Promise<void> {
  const table = page.getByRole('group', { name: 'Table of final states' });
  await expect(table.locator('.meets button')).toHaveCount(2);
  expect(await overflow(table, 'Width')).toBe(0);
}

test.describe('beside the editor at 1366x768', () => {
  test('no word of the answer is broken or covered, and the moves stay in sight', async ({
    page,
  }) => {
    await page.goto('./');
    await button(page, 'Edit').click();
    await expect(listed(page, 'wr(x, 1)')).toBeInViewport({ ratio: 1 });
    await openExample(page, 'IRIW: independent writes');
    await expect(button(page, 'Save the certificate')).toBeVisible();
    await expect(page.locator('.models [data-answer=false]')).toHaveCount(3);
    expect(await spoiltWords(page.getByRole('region', { name: 'Answer' }))).toEqual([]);
  });

  test('the stages of Compare and Constructions can be read, and are not cropped', async ({
    page,
  }) => {
    await page.goto('./');
    await button(page, 'Edit').click();
    for (const title of ['Message passing under pso', 'A buffer as a channel']) {
      await openExample(page, title);
      await expect(page.locator('.verdict-reach[data-target]').first()).toBeVisible();
      await expect.poll(() => smallestLabel(page), title).toBeGreaterThan(11);
      for (const part of await page.locator('.stage-scroll').all())
        await expect.poll(() => overflow(part, 'Height'), title).toBeLessThan(2);
      await expect(button(page, 'Step forward').first()).toBeInViewport({ ratio: 1 });
    }
  });
});

test('a large table of final states shows all its columns, at every size', async ({ page }) => {
  await page.goto(addressOf({ program: LARGE_TEST, view: 'reach' }));
  await button(page, 'Edit').click();
  await expectWholeTable(page);
  await page.setViewportSize({ width: 390, height: 844 });
  await expectWholeTable(page);
  await page.setViewportSize({ width: 1920, height: 1080 });
  await button(page, 'Present').click();
  await expectWholeTable(page);
  expect(await overflow(page.locator('.final-states'), 'Height')).toBe(0);
});

test.describe('presenting at 1920x1080', () => {
  test.use({ viewport: { width: 1920, height: 1080 } });

  test('Compare says on both sides whether a target is reachable', async ({ page }) => {
    await page.goto(
      addressOf({ program: PAPER, view: 'compare', options: { display: 'present' } }),
    );
    for (const model of ['store', 'load'])
      await expect(page.getByText(`is reachable under ${model}`)).toBeInViewport({ ratio: 1 });
  });

  test('an automaton that was shrunk to fit the page grows for the back row', async ({ page }) => {
    await page.setViewportSize({ width: 1366, height: 768 });
    await page.goto('./');
    await openExample(page, 'A buffer as a channel');
    await expect(stage(page).locator('.window')).toHaveCount(2);
    await page.setViewportSize({ width: 1920, height: 1080 });
    await button(page, 'Present').click();
    await expect.poll(() => smallestLabel(page)).toBeGreaterThanOrEqual(20);
  });

  test('a long caption is whole', async ({ page }) => {
    await page.goto(addressOf({ ...LONG_TALK, options: { display: 'present' } }));
    await expect(caption(page).getByText('Both writes wait')).toBeInViewport({ ratio: 1 });
  });
});

test.describe('on a phone', () => {
  test.use({ viewport: { width: 390, height: 844 }, isMobile: true, hasTouch: true });

  test('a long caption is whole, and its room is there before it comes', async ({ page }) => {
    await page.goto(addressOf({ ...LONG_TALK, position: 1 }));
    await button(page, 'Step forward').tap();
    await expectPosition(page, 2);
    const before = await caption(page).boundingBox();
    await button(page, 'Step forward').tap();
    await expect(caption(page).getByText('Both writes wait')).toBeInViewport({ ratio: 1 });
    await expect(stage(page)).toBeInViewport({ ratio: 1 });
    expect((await caption(page).boundingBox())?.height).toBe(before?.height);
  });

  test('the way back to a branch is in sight with the controls', async ({ page }) => {
    await page.goto(addressOf({ ...TALK, position: 0, options: { side: 'both' } }));
    await expect(listed(page, 'skip').first()).toBeAttached();
    await press(page, '3');
    await expect(page.locator('.timeline-branch')).toBeInViewport({ ratio: 1 });
  });

  test('a round of the attractor shows its picture, stage and caption together', async ({
    page,
  }) => {
    await page.goto(addressOf({ program: PAPER, view: 'attractor' }));
    await button(page, 'Round back').tap();
    await expect(caption(page)).toContainText('Round');
    for (const part of [page.locator('.arena'), stage(page), caption(page)])
      await expect(part).toBeInViewport({ ratio: 0.99 });
    await expect(button(page, 'Round back')).toBeInViewport({ ratio: 1 });
  });
});
