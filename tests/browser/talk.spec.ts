/** The store-against-load talk as a speaker gives it: one file, no network, and a clicker. */
import { copyFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { launch } from 'puppeteer-core';
import { encodeLink } from '../../www/pkg/tso_games.js';
import { firefoxOptions } from './support/browsers.ts';
import { addressOf, PAPER, savePage, TALK } from './support/links.ts';
import { example } from './support/page.ts';
import { dist } from './support/site.ts';
import { expect, test } from './support/test.ts';

/** What the talk needs of a page, which Playwright and Puppeteer both give. */
interface Screen {
  press: (key: 'PageDown' | 'PageUp' | 'Period') => Promise<void>;
  read: <T>(reader: () => T) => Promise<T>;
}

function readSlide() {
  const story = document.querySelector<HTMLElement>('.story[aria-busy=false]');
  return {
    beat: Number(story?.dataset.beat),
    isLast: story?.dataset.last !== undefined,
    caption: story?.querySelector('.caption')?.textContent,
    picked: story?.querySelector('.option[aria-current=true]')?.textContent,
    winners: Array.from(
      document.querySelectorAll<HTMLElement>('[data-winner]'),
      (one) => one.dataset.winner,
    ),
  };
}

async function slideAt({ read }: Screen, beat: number) {
  await expect.poll(async () => (await read(readSlide)).beat, { intervals: [20] }).toBe(beat);
  return read(readSlide);
}

async function giveTalk(screen: Screen): Promise<void> {
  const captions = [];
  let slide = await slideAt(screen, 0);
  let hasPicked = false;
  while (!slide.isLast) {
    if (slide.picked && !hasPicked) {
      await screen.press('Period');
      await expect
        .poll(async () => (await screen.read(readSlide)).picked ?? slide.picked)
        .not.toBe(slide.picked);
      slide = await slideAt(screen, slide.beat);
      hasPicked = true;
    }
    captions.push(slide.caption);
    await screen.press('PageDown');
    slide = await slideAt(screen, slide.beat + 1);
  }
  expect(hasPicked).toBe(true);
  expect(new Set(captions).size).toBeGreaterThan(10);
  expect(slide.winners).toEqual(['update', 'process']);
  for (let back = 0; back < 3; back++) await screen.press('PageUp');
  expect((await slideAt(screen, slide.beat - 3)).caption).toBe(captions.at(-3));
}

test('the talk is given from the single file, offline, by clicker keys alone', async ({
  page,
  context,
}, info) => {
  copyFileSync(`${dist}tso-games.html`, info.outputPath('talk.html'));
  await context.setOffline(true);
  await page.setViewportSize({ width: 1024, height: 768 });
  await page.goto(pathToFileURL(info.outputPath('talk.html')).href);
  await page.getByRole('button', { name: /the story/ }).click();
  await page.getByRole('button', { name: 'Present' }).click();
  await giveTalk({
    press: (key) => page.keyboard.press(key),
    read: (reader) => page.evaluate(reader),
  });
});

test('a link, a saved page and the talk work in Firefox', async ({
  page: chromium,
  site,
}, info) => {
  test.slow();
  const saved = pathToFileURL(info.outputPath('saved.html')).href;
  await chromium.goto(addressOf(TALK));
  await savePage(chromium, info.outputPath('saved.html'));
  await chromium.close();

  const firefox = await launch(firefoxOptions(site));
  try {
    const page = await firefox.newPage();
    const problems: string[] = [];
    page.on('pageerror', (error) => problems.push(String(error)));
    page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
    // This link needs the second part of the solver before that has been fetched.
    const lock = await firefox.newPage();
    await lock.goto(`${site}#${encodeLink({ program: example('peterson-code'), view: 'reach' })}`);
    await lock.waitForSelector('[data-fences="2"]');
    await lock.close();
    for (const address of [`${site}#${encodeLink(TALK)}`, saved]) {
      await page.goto(address);
      await page.waitForSelector('[data-winner=update]');
      await page.waitForSelector('.stage-picture');
      expect(await page.$eval('.caption', (caption) => caption.textContent)).toContain(
        'Both writes wait.',
      );
    }
    const talk = encodeLink({ program: PAPER, view: 'story', options: { display: 'present' } });
    await page.evaluate((fragment) => (location.hash = fragment), talk);
    await giveTalk({
      press: (key) => page.keyboard.press(key === 'Period' ? '.' : key),
      read: (reader) => page.evaluate(reader),
    });
    expect(problems).toEqual([]);
  } finally {
    await firefox.close();
  }
});
