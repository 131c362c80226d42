import type { Page } from '@playwright/test';
import { append, editor, sharedAddress } from './support/links.ts';
import { button, expectPosition, expectWinner, verdict } from './support/page.ts';
import { expect, expectAccessible, test } from './support/test.ts';

const source = (page: Page, name = 'Channel system') => page.getByRole('textbox', { name });
const messages = (page: Page, name: string) =>
  page.getByRole('list', { name }).getByRole('listitem');
const system = (...operations: string[]) =>
  `init s0\nfinal s${operations.length}\n${operations.map((op, at) => `s${at} -> s${at + 1} : ${op}\n`).join('')}`;

async function show(page: Page): Promise<void> {
  await page.goto('./');
  await button(page, 'Constructions').click();
  await expectWinner(page, 'process');
}

/** Steps the solver's play until `done` holds. */
async function playUntil(page: Page, done: () => Promise<boolean>): Promise<void> {
  for (let step = 1; !(await done()); step++) {
    await page.keyboard.press('PageDown');
    await expectPosition(page, step);
  }
}

test('as printed !a !b ?b loses a message, and the repair changes the winner', async ({ page }) => {
  await show(page);
  await button(page, 'See it on !a !b ?b').click();
  await expect(page.getByRole('radio', { name: 'As printed' })).toBeChecked();
  await expectWinner(page, 'process');
  await expect(page.locator('.buffer.noted')).toHaveAttribute('data-buffer', '0');
  await playUntil(page, async () => (await messages(page, 'Lost').count()) > 0);
  await expect(messages(page, 'Lost')).toHaveText(['a, lost']);
  await expect(messages(page, 'In the channel')).toHaveText([/^b/]);
  await expectAccessible(page);

  await page.getByRole('radio', { name: 'Repaired' }).check();
  await expectWinner(page, 'update');
});

test('the program follows its source, whose errors are shown in place', async ({ page }) => {
  await show(page);
  await source(page).fill(system('!a', '?b'));
  await expectWinner(page, 'update');
  await source(page).fill(system('!a', 'wait'));
  await expect(page.getByRole('list', { name: 'Problems' })).toContainText('Line 4');
  await expect(page.locator('[data-winner]')).toHaveCount(0);
  await expectAccessible(page);
  await source(page).fill(system('!ping', '?ping'));
  await expectWinner(page, 'process');

  await page.getByRole('radio', { name: 'Process fairness' }).check();
  await expect(source(page)).toContainText('!ping');
  await expect(verdict(page)).toContainText('update player wins this safety game', {
    timeout: 30_000,
  });
  await button(page, 'Show the program').click();
  await expect(editor(page)).toContainText('ping');
});

test('a program that was changed by hand shows no channel until it is built again', async ({
  page,
}) => {
  await show(page);
  await append(page, '\nprocess Extra; init q');
  await expect(page.locator('.channel')).toHaveCount(0);
  await button(page, 'Build it again').click();
  await expect(page.locator('.channel')).toBeVisible();
  await expect(page.locator('[data-process]')).toHaveCount(2);
});

test('the source survives a link and the next visit, even with an error', async ({
  page,
  context,
  freshPage,
}) => {
  await show(page);
  await source(page).fill(`${system('!m', '?m')}unfinished`);
  const linked = await freshPage();
  await linked.goto(await sharedAddress(page));
  await expect(source(linked)).toContainText('unfinished');
  await page.close();
  const later = await context.newPage();
  await later.goto('./');
  await expect(source(later)).toContainText('unfinished');
});

test('a dropped or pasted channel system and an opened formula lead here', async ({ page }) => {
  await page.goto('./');
  await expect(verdict(page)).toBeVisible();
  const dataTransfer = await page.evaluateHandle(
    (text) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], 'dropped.pcs'));
      return transfer;
    },
    system('!a', '?b'),
  );
  await page.locator('main').dispatchEvent('drop', { dataTransfer });
  await expect(source(page)).toContainText('?b');
  await expectWinner(page, 'update');

  await page.evaluate(
    (text) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData('text/plain', text);
      document.body.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }));
    },
    system('!pasted', '?pasted'),
  );
  await expect(source(page)).toContainText('?pasted');

  const choosing = page.waitForEvent('filechooser');
  await button(page, 'Open a file').click();
  const formula = (first: string, second: string) =>
    `p cnf 2 2\n${first} 1 0\n${second} 2 0\n1 2 0\n-1 -2 0\n`;
  await (
    await choosing
  ).setFiles({ name: 'f.qdimacs', mimeType: 'text/plain', buffer: Buffer.from(formula('a', 'e')) });
  await expect(page.getByRole('radio', { name: 'QBF' })).toBeChecked();
  await expectWinner(page, 'process');
  await source(page, 'Formula').fill(formula('e', 'a'));
  await expectWinner(page, 'update');

  await page.setViewportSize({ width: 390, height: 800 });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
});
