/** A piece of work stays itself through edits, views, reloads and other tabs. */
import type { Page } from '@playwright/test';
import { addressOf, append, editor, openExample, TALK } from './support/links.ts';
import {
  button,
  caption,
  choose,
  edge,
  example,
  expectWinner,
  openView,
  typeProgram,
} from './support/page.ts';
import { expect, expectAccessible, test } from './support/test.ts';
import { autosaved, autosavedPrograms, drop, recent, say, shown } from './support/work.ts';

const program = (name: string) => `process ${name}\ninit a\na -> a : skip\n`;
const tab = (page: Page) => page.locator('nav [aria-current=page]');

test('a program that another tab types over is kept, as the page says', async ({
  page,
  context,
}) => {
  await page.goto('./');
  await typeProgram(page, program('First'));
  await expect.poll(() => autosavedPrograms(page)).toEqual([program('First')]);
  const other = await context.newPage();
  await other.goto('./');
  await typeProgram(other, program('Second'));
  await expect.poll(() => autosavedPrograms(other)).toContain(program('Second'));

  await openExample(page, 'Writing for ever');
  await expect(page.locator('.undo')).toContainText('is kept under Recent work');
  expect(await autosavedPrograms(page)).toEqual([program('Second'), program('First')]);
  await (await recent(page)).getByText('process First').click();
  await expect(editor(page)).toContainText('process First');
});

test('Back and Forward change the view, and undo no edit', async ({ page }) => {
  await page.goto('./');
  await append(page, '# One');
  await openView(page, 'Check');
  await append(page, ' two');
  await page.goBack();
  await expect(tab(page)).toHaveText('Play');
  expect((await shown(page)).program).toMatch(/# One two$/);
  await append(page, ' three');
  await page.reload();
  await page.goForward();
  await expect(tab(page)).toHaveText('Check');
  expect((await shown(page)).program).toMatch(/# One two three$/);
  await expect(await recent(page)).toHaveCount(1);
});

test('a change of view and a reload leave no stale copy', async ({ page }) => {
  await page.goto('./');
  await append(page, '# One');
  await expect.poll(() => autosaved(page)).toHaveLength(1);
  await openView(page, 'Attractor');
  await page.reload();
  await append(page, ' two');
  await expect(await recent(page)).toHaveCount(1);
  expect(await autosavedPrograms(page)).toEqual([expect.stringMatching(/# One two$/)]);
});

test('a deleted caption does not come back by Back', async ({ page }) => {
  await page.goto('./');
  await say(page, 'A slip');
  await openView(page, 'Check');
  await openView(page, 'Play');
  await say(page, '');
  await page.goBack();
  await page.goBack();
  await expect(tab(page)).toHaveText('Play');
  await expect(caption(page)).not.toContainText('A slip');
  await expect.poll(async () => JSON.stringify(await autosaved(page))).not.toContain('A slip');
});

test('a deleted caption does not come back with a branch', async ({ page }) => {
  await page.goto(addressOf({ program: example('three-processes'), options: { side: 'both' } }));
  await say(page, 'A slip');
  await edge(page, 0, 0).click();
  await button(page, 'To the start').click();
  await edge(page, 1, 0).click();
  await button(page, 'To the start').click();
  await say(page, '');
  await button(page, /Return to the line/).click();
  await button(page, 'To the start').click();
  expect(JSON.stringify(await shown(page))).not.toContain('A slip');
});

test('work that was deleted is not said to be kept, and returns only if it changes', async ({
  page,
}) => {
  await page.goto('./');
  await append(page, '# Mine');
  await (await recent(page)).getByRole('button', { name: /^Delete/ }).click();
  await button(page, 'Delete for good').click();
  await page.keyboard.press('Escape');
  await openExample(page, 'Writing for ever');
  await expect(page.locator('.undo')).toContainText('which is not saved');
  expect((await autosavedPrograms(page)).join()).not.toContain('# Mine');

  await button(page, 'Undo').click();
  await append(page, ' again');
  await openExample(page, 'Writing for ever');
  await expect(page.locator('.undo')).toContainText('is kept under Recent work');
  const row = (await recent(page)).filter({ hasText: '# Mine again' });
  await row.getByRole('button', { name: /^Delete/ }).click();
  await button(page, 'Delete for good').click();
  await expect(page.locator('.undo')).toContainText('which is not saved');
});

test('a write that the storage drops in silence is not said to be kept', async ({ page }) => {
  await page.addInitScript(() => void (Storage.prototype.setItem = () => undefined));
  await page.goto('./');
  await append(page, '# Mine');
  await openExample(page, 'Writing for ever');
  await expect(page.locator('.undo')).toContainText('which is not saved');
  await expect(button(page, 'Not saved')).toBeVisible();
});

test('each kind of construction keeps the source that was typed', async ({ page }) => {
  const system = page.getByRole('textbox', { name: 'Channel system' });
  const formula = page.getByRole('textbox', { name: 'Formula' });
  await page.goto('./');
  await openView(page, 'Constructions');
  await system.fill('init s0\nfinal s1\ns0 -> s1 : !mine\n');
  await choose(page, 'Construction for', 'QBF');
  await formula.fill('c unfinished\np cnf 1 1\ne 1');
  await choose(page, 'Construction for', 'Process fairness');
  await expect(system).toContainText('!mine');
  await expect(page.getByRole('radio', { name: 'Process fairness' })).toBeChecked();
  await page.reload();
  await choose(page, 'Construction for', 'QBF');
  await expect(formula).toContainText('c unfinished');
  await expect(await recent(page)).toHaveCount(2);
});

test('of several dropped files one is opened, and each other is kept or refused aloud', async ({
  page,
}) => {
  await page.goto('./');
  await expectWinner(page, 'update');
  await drop(page, {
    'one.tso': program('One'),
    'two.tso': program('Two'),
    'three.litmus': 'X86 Three\n{ x=0; }\n P0 ;\n FLY [x] ;\nexists (x=1)\n',
  });
  await expect(page.locator('.notices')).toContainText('two.tso is under Recent work');
  await expect(page.getByRole('alert')).toContainText('Cannot open three.litmus: line 4');
  await expect(editor(page)).toContainText('process One');
  await (await recent(page)).getByText('two', { exact: true }).click();
  await expect(editor(page)).toContainText('process Two');
});

test('rows of one title show what sets each apart', async ({ page }) => {
  for (const remark of ['# With a fence', '# Without one']) {
    await page.goto(addressOf(TALK));
    await append(page, remark);
  }
  await page.goto(addressOf(TALK));
  await say(page, 'Only a caption');
  await expect(await recent(page)).toHaveText([
    /^My talk.*open now.*“Only a caption”.*Edited today.*\d+ lines · \d+ moves · 1 caption/,
    /^My talk.*# Without one/,
    /^My talk.*# With a fence/,
  ]);
  await expectAccessible(page);
});
