/** Ways to write in the page, and to see what it has kept. */
import type { Page } from '@playwright/test';
import { decodeLink, type Link } from '../../../www/pkg/tso_games.js';
import { sharedAddress } from './links.ts';
import { button } from './page.ts';

/** Writes the caption of the position on the stage. No words delete it. */
export async function say(page: Page, words: string): Promise<void> {
  await button(page, 'Caption the steps').click();
  await page.getByRole('textbox', { name: /^Caption for move/ }).fill(words);
  await page.keyboard.press('Escape');
}

/** Opens Recent work, and gives its rows. */
export async function recent(page: Page) {
  await button(page, 'Recent work').click();
  return page.getByRole('dialog').getByRole('listitem');
}

/** All that is on screen, as Share gives it. */
export const shown = async (page: Page): Promise<Link> => decodeLink(await sharedAddress(page));

/** What the browser's storage holds, the latest first, as the rows of Recent work are. */
export async function autosaved(page: Page): Promise<Link[]> {
  const items = await page.evaluate(() => Object.entries<string>(localStorage));
  return items
    .filter(([key]) => key.startsWith('tso-games/work/'))
    .map(([, item]) => JSON.parse(item) as { time: number; link: string })
    .sort((a, b) => b.time - a.time)
    .map(({ link }) => decodeLink(link));
}

export const autosavedPrograms = async (page: Page) =>
  (await autosaved(page)).map(({ program }) => program);

/** Drops files on the page, given as their texts by their names. */
export async function drop(page: Page, files: Record<string, string>): Promise<void> {
  const dataTransfer = await page.evaluateHandle((files) => {
    const transfer = new DataTransfer();
    for (const [name, text] of Object.entries(files)) transfer.items.add(new File([text], name));
    return transfer;
  }, files);
  await page.locator('main').dispatchEvent('drop', { dataTransfer });
}
