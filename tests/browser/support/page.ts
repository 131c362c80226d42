/** Ways to work the page that several specs share. */
import { readFileSync } from 'node:fs';
import type { Locator, Page } from '@playwright/test';
import { expect } from './test.ts';

export function example(name: string): string {
  return readFileSync(
    new URL(`../../../www/src/core/gallery/programs/${name}.tso`, import.meta.url),
    'utf8',
  );
}

/** A fair game on processes that each watch the next. With a dozen, only a fixed strategy decides it. */
export function ring(size: number): string {
  const process = (i: number) =>
    `var x${i} = 0\nprocess P${i}\ninit a\na -> b : wr(x${i}, 1)\nb -> a : rd(x${(i + 1) % size}, 0)\nb -> b : skip\n`;
  return `objective safety\nfairness process\n${Array.from({ length: size }, (_, i) => process(i)).join('')}`;
}

/** Forty bits are guessed and their parity is taken twice; the target needs the two to differ. */
export function hardProgram(): string {
  const bits = Array.from({ length: 40 }, (_, at) => at);
  const sum = (name: string, at: number, bit: number) =>
    [0, 1].flatMap((odd) =>
      [0, 1].map((d) => `${name}${at}_${odd} -> ${name}${at + 1}_${odd ^ d} : rd(x${bit}, ${d})`),
    );
  return [
    ...bits.map((at) => `var x${at} = 0`),
    'process P; init g0; target b40_1',
    ...bits.flatMap((at) => [0, 1].map((d) => `g${at} -> g${at + 1} : wr(x${at}, ${d})`)),
    'g40 -> a0_0 : mf; a40_0 -> b0_0 : skip',
    ...bits.flatMap((at) => [...sum('a', at, at), ...sum('b', at, (7 * at) % 40)]),
  ].join('\n');
}

export async function openProgram(page: Page, text: string): Promise<void> {
  await page.goto(`./#program=${encodeURIComponent(text)}`);
}

/** Opens a tab, or one of the two views that lie within one. */
export async function openView(page: Page, name: string): Promise<void> {
  const tab = { Story: 'Learn', 'All games': 'Compare' }[name] ?? name;
  await button(page.getByRole('navigation', { name: 'Views' }), tab).click();
  if (name === 'Story') await button(page, /^Store against load Turn/).click();
  if (name === 'All games') await choose(page, 'Games to compare', name);
}

export async function typeProgram(page: Page, text: string): Promise<void> {
  const edit = page.getByRole('button', { name: 'Edit', exact: true });
  if ((await edit.getAttribute('aria-pressed')) !== 'true') await edit.click();
  await page.getByRole('textbox', { name: 'Program text' }).fill(text);
}

export async function choose(page: Page, group: string, option: string): Promise<void> {
  await page
    .getByRole('radiogroup', { name: group })
    .getByRole('radio', { name: option, exact: true })
    .click();
}

/** So that the solver answers no move. The update player comes second, since she moves second. */
export async function takeBothSides(page: Page): Promise<void> {
  await choose(page, 'Who plays the process player', 'You');
  await choose(page, 'Who plays the update player', 'You');
}

export async function press(page: Page, key: string, times = 1): Promise<void> {
  for (let count = 0; count < times; count++) await page.keyboard.press(key);
}

export const verdict = (page: Page) => page.getByRole('region', { name: 'Verdict' });
export const caption = (page: Page) => page.locator('p.caption');
export const stage = (page: Page | Locator) => page.locator('svg.stage-picture');
export const button = (page: Page | Locator, name: string | RegExp) =>
  page.getByRole('button', { name, exact: true });
export const listed = (page: Page, name: string | RegExp) =>
  page.getByRole('region', { name: 'Moves' }).getByRole('button').filter({ hasText: name });

/** The label of a transition, by the numbers that it and its process have in the text. */
export const edge = (page: Page, process: number, transition: number) =>
  page.locator(`[data-edge="${process} ${transition}"]`);

export const messages = (page: Page, process: number) =>
  page.locator(`[data-buffer="${process}"] .message`);

export async function expectWinner(page: Page, winner: string): Promise<void> {
  await expect(verdict(page)).toHaveAttribute('data-winner', winner);
}

export async function expectPosition(page: Page, position: number): Promise<void> {
  await expect(page.getByRole('slider', { name: 'Position in the play' })).toHaveValue(
    String(position),
  );
}
