/** Links, made and read outside the browser, and the page's ways to share them. */
import { readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { decodeLink, encodeLink, initSync, type Link } from '../../../www/pkg/tso_games.js';
import { button } from './page.ts';

initSync({ module: readFileSync(new URL('../../../www/pkg/tso_games_bg.wasm', import.meta.url)) });

export function fixture(name: string): string {
  return readFileSync(new URL(`../../fixtures/${name}`, import.meta.url), 'utf8');
}

export const PAPER = fixture('paper.tso');

/** The paper's program after three moves, where a speaker has a word to say. */
export const TALK: Link = {
  program: PAPER,
  title: 'My talk',
  play: fixture('plays/store.txt'),
  position: 3,
  captions: [{ step: 3, text: 'Both writes wait.' }],
};

export const addressOf = (link: Link) => `./#${encodeLink(link)}`;

export async function sharedAddress(page: Page): Promise<string> {
  await button(page, 'Share').click();
  const address = await page.getByRole('textbox', { name: 'Link' }).inputValue();
  await page.keyboard.press('Escape');
  return address;
}

/** Saves the page as HTML at `path`. */
export async function savePage(page: Page, path: string): Promise<void> {
  await button(page, 'Share').click();
  const saving = page.waitForEvent('download');
  await button(page, 'Save as HTML').click();
  await (await saving).saveAs(path);
  await page.keyboard.press('Escape');
}

export async function openExample(page: Page, title: string): Promise<void> {
  await page.getByRole('button', { name: /^Examples/ }).click();
  await page.getByRole('dialog').getByText(title, { exact: true }).click();
}

/**
 * The link that a click on one of `buttons` leads to. `opener` shows them.
 * It clicks from inside the page, which is several times quicker, for tests that visit every example.
 */
export async function linkBehind(page: Page, opener: string, buttons: string, index: number) {
  const hash = await page.evaluate(
    async ({ opener, buttons, index }) => {
      const until = async (holds: () => unknown) => {
        while (!holds()) await new Promise(requestAnimationFrame);
      };
      const find = (selector: string, at = 0) =>
        document.querySelectorAll<HTMLElement>(selector)[at];
      dispatchEvent(new KeyboardEvent('keydown', { key: 'Escape' }));
      await until(() => find(opener));
      find(opener)?.click();
      await until(() => find(buttons));
      const chosen = find(buttons, index);
      if (!chosen) return undefined;
      const before = location.hash;
      chosen.click();
      await until(() => location.hash !== before && !chosen.isConnected);
      return location.hash;
    },
    { opener, buttons, index },
  );
  return hash === undefined ? undefined : decodeLink(hash);
}

/** Opens an entry of the gallery and gives its link, or nothing after the last. */
export const exampleAt = (page: Page, index: number) =>
  linkBehind(page, '.picker', '.gallery-group button', index);

export const editor = (page: Page) => page.getByRole('textbox', { name: 'Program text' });

/** Types at the end of the program. */
export async function append(page: Page, text: string): Promise<void> {
  if ((await button(page, 'Edit').getAttribute('aria-pressed')) !== 'true')
    await button(page, 'Edit').click();
  await editor(page).press('ControlOrMeta+End');
  await page.keyboard.insertText(text);
}
