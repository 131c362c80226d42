/** What the back row sees: every view of every example, presented at 1920x1080. */
import type { Page } from '@playwright/test';
import { encodeLink, type Link } from '../../www/pkg/tso_games.js';
import { exampleAt, linkBehind, PAPER } from './support/links.ts';
import { expect, test } from './support/test.ts';

const SMALLEST = 20;

test.use({ viewport: { width: 1920, height: 1080 }, contextOptions: { reducedMotion: 'reduce' } });

/**
 * Waits for a view, presses keys, and lists the text that is too small or cut off. It runs in the
 * page, since there are hundreds of screens. A long search is measured as it stands.
 */
async function faults({
  hash,
  keys,
  smallest,
}: {
  hash?: string;
  keys: string[];
  smallest: number;
}) {
  const frame = () => new Promise(requestAnimationFrame);
  const isBusy = () =>
    document.querySelector(
      '.stage[aria-busy=true], .arena-board[aria-busy=true], .arena[aria-busy=true]',
    ) !== null ||
    (document.querySelector('.arena-absent') !== null && !document.title.startsWith('No method')) ||
    !(
      document.querySelector('.verdict-search .verdict-details:not(:empty)') ??
      (!document.querySelector(
        '.verdict-search, [aria-busy=true], .verdict-reach:not([data-target])',
      ) &&
        document.querySelector('.stage-picture, .diagram-picture, .games, .contents'))
    );
  const settle = async () => {
    // A picture is fitted to its frame a moment after the frame has changed.
    const sizes = () =>
      [...document.querySelectorAll('.stage, .stage-scroll > svg')]
        .map(({ clientWidth, clientHeight }) => `${clientWidth}x${clientHeight}`)
        .join();
    for (let calm = 0; calm < 2;) {
      const before = sizes();
      await frame();
      calm = isBusy() || sizes() !== before ? 0 : calm + 1;
    }
  };
  if (hash !== undefined) {
    const arrived = new Promise((resolve) =>
      addEventListener('hashchange', resolve, { once: true }),
    );
    location.hash = hash;
    await arrived;
  }
  await settle();
  for (const key of keys) dispatchEvent(new KeyboardEvent('keydown', { key }));
  if (keys.length > 0) await settle();

  const found = new Set<string>();
  /** Whether a part that scrolls or pans shows an overview of what it leaves out. */
  const leadsOn = (part: Element) =>
    (part.closest('.process, .stage, .arena-board')?.querySelector('.overview') ?? null) !== null;
  const cutBy = (box: DOMRect, parent: Element | null): string | undefined => {
    if (!parent)
      return box.top < 0 || box.left < 0 || box.right > innerWidth || box.bottom > innerHeight
        ? 'the screen'
        : undefined;
    const glass = parent.matches('.window') ? parent.querySelector('.glass') : null;
    if (glass ?? getComputedStyle(parent).overflow !== 'visible') {
      const { left, right, top, bottom } = (glass ?? parent).getBoundingClientRect();
      // The box of a line of type is higher than its letters.
      const slack = box.height / 4;
      const isCut =
        box.left < left - 1 ||
        box.right > right + 1 ||
        box.top < top - slack ||
        box.bottom > bottom + slack;
      if (isCut)
        return leadsOn(parent) ? undefined : (parent.getAttribute('class') ?? parent.tagName);
    }
    return cutBy(box, parent.parentElement);
  };
  let measured = 0;
  const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  for (let node = texts.nextNode(); node; node = texts.nextNode()) {
    const [text, element] = [node.textContent?.trim(), node.parentElement];
    if (
      !text ||
      !element ||
      element.closest('title, sub, sup, tspan[font-size], .visually-hidden, .motion')
    )
      continue;
    if (!element.checkVisibility({ visibilityProperty: true, opacityProperty: true })) continue;
    const range = new Range();
    range.selectNode(node);
    const scale = element instanceof SVGGraphicsElement ? element.getScreenCTM() : null;
    const size =
      parseFloat(getComputedStyle(element).fontSize) * Math.hypot(scale?.a ?? 1, scale?.b ?? 0);
    const part = element.closest('[class]')?.getAttribute('class') ?? '';
    if (size < smallest) found.add(`${size.toFixed(1)} px in ${part}`);
    const cutter = cutBy(range.getBoundingClientRect(), element);
    if (cutter) found.add(`${part} is cut off by ${cutter}`);
    measured++;
  }
  for (const part of document.querySelectorAll('html, main *:not(svg *)')) {
    const scrolls =
      part.scrollHeight > part.clientHeight + 2 || part.scrollWidth > part.clientWidth + 2;
    if (
      scrolls &&
      (part.matches('html') || /auto|scroll/.test(getComputedStyle(part).overflow)) &&
      !leadsOn(part)
    )
      found.add(`${part.getAttribute('class') ?? 'the page'} scrolls`);
  }
  if (measured === 0) found.add('there is no text');
  return [...found];
}

class Audience {
  readonly page: Page;
  readonly complaints: string[] = [];

  constructor(page: Page) {
    this.page = page;
  }

  async look(name: string, link?: Link, keys: string[] = []): Promise<void> {
    const hash = link && encodeLink({ ...link, options: { ...link.options, display: 'present' } });
    const found = await this.page.evaluate(faults, { hash, keys, smallest: SMALLEST });
    this.complaints.push(...found.map((fault) => `${name}: ${fault}`));
  }
}

/** The gallery is dealt out, so that the workers can share it. */
const HANDS = 4;
const SIX_STEPS = Array<string>(6).fill('PageDown');

for (let hand = 0; hand < HANDS; hand++) {
  test(`the back row reads every view of every example, uncut (${hand + 1} of ${HANDS})`, async ({
    page,
  }) => {
    test.setTimeout(300_000);
    await page.goto('./');
    const audience = new Audience(page);
    let index = hand;
    for (; ; index += HANDS) {
      const example = await exampleAt(page, index);
      if (!example) break;
      const look = (name: string, view: string, options = {}, keys: string[] = []) =>
        audience.look(
          `${example.title ?? ''}, ${name}`,
          { ...example, view, options: { ...example.options, ...options } },
          keys,
        );
      await look('play', 'play');
      await audience.look(`${example.title ?? ''}, six steps`, undefined, SIX_STEPS);
      for (const diagram of ['space-time', 'execution'])
        await audience.look(`${example.title ?? ''}, ${diagram}`, undefined, ['d']);
      await look('attractor', 'attractor');
      for (const runs of ['one', 'both', 'forever'])
        await look(`check ${runs}`, 'reach', { runs }, ['End']);
      await look('compare', 'compare');
      await look('table', 'table');
      if (example.options?.source !== undefined) await look('construction', 'construction');
    }
    expect(index).toBeGreaterThan(35);
    expect(audience.complaints).toEqual([]);
  });
}

test('so can each step of the stories, the lesson and a play', async ({ page }) => {
  test.slow();
  await page.goto('./');
  const audience = new Audience(page);
  for (const index of [0, 1, 2]) {
    const link = await linkBehind(page, 'nav button', '.contents ul button', index);
    if (!link) throw new Error(`There is no story ${index + 1}.`);
    await audience.look(`${link.options?.story ?? 'load'} story`, link);
    for (let beat = 1; !(await page.locator('[data-last]').count()); beat++) {
      await audience.look(`${link.options?.story ?? 'load'} story ${beat}`, undefined, [
        'PageDown',
      ]);
    }
    for (const diagram of ['space-time', 'execution'])
      await audience.look(`story ${index + 1}, ${diagram}`, undefined, ['d']);
  }
  await audience.look('contents', { program: PAPER, view: 'lesson' });
  await page.locator('.contents ol button').first().click();
  for (let level = 1; level <= 6; level++) {
    await page.keyboard.press('Escape');
    await page
      .locator('.level-choice button')
      .nth(level - 1)
      .click();
    await audience.look(`level ${level}`, undefined, ['f', 'PageDown']);
  }
  for (const view of ['play', 'attractor', 'compare']) {
    await audience.look(view, { program: PAPER, view });
    for (let step = 1; step <= 8; step++)
      await audience.look(`${view} ${step}`, undefined, ['PageDown', 'PageDown']);
  }
  expect(audience.complaints).toEqual([]);
});
