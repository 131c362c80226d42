import { decodeLink } from '../../www/pkg/tso_games.js';
import {
  addressOf,
  append,
  editor,
  fixture,
  openExample,
  sharedAddress,
  TALK,
} from './support/links.ts';
import { button } from './support/page.ts';
import { expect, expectAccessible, test } from './support/test.ts';
import { recent } from './support/work.ts';

test('opening a link or an example keeps earlier work, and the next visit resumes', async ({
  page,
  context,
}) => {
  await page.goto('./');
  await append(page, '# Before the link');
  await page.goto(addressOf(TALK));
  await expect(page).toHaveTitle(/^My talk/);
  await append(page, '# Before the example');
  await openExample(page, 'Writing for ever');
  await page.close();

  const later = await context.newPage();
  await later.goto('./');
  expect(decodeLink(await sharedAddress(later)).program).toContain('# Before the example');
  const works = await recent(later);
  await expect(works).toHaveText([/My talk.*open now/, /Three processes/]);
  await expectAccessible(later);
  await works.getByText('Three processes', { exact: true }).click();
  expect(decodeLink(await sharedAddress(later)).program).toContain('# Before the link');
});

test('two tabs on the same work do not write over each other', async ({ page, context }) => {
  await page.goto('./');
  await append(page, '# Both');
  await expect(await recent(page)).toHaveCount(1);
  await page.keyboard.press('Escape');
  const other = await context.newPage();
  await other.goto('./');
  await append(other, ' there');
  await expect(await recent(other)).toHaveCount(1);
  await append(page, ' here');
  await expect(await recent(page)).toHaveCount(2);
});

test('saved autosaves open, beside one that is unreadable, and go only when deleted', async ({
  page,
}) => {
  const saved = JSON.parse(fixture('autosaves.json')) as Record<string, string>;
  await page.addInitScript((items) => void Object.assign(localStorage, items), {
    ...saved,
    'tso-games/work/torn': '{"ti',
  });
  await page.goto('./');
  await expect(page.getByText('Both writes wait.').first()).toBeVisible();
  const works = await recent(page);
  await expect(works).toHaveText([/A play under load/, /My talk/]);
  await button(page, 'Delete A play under load').click();
  await button(page, 'Delete for good').click();
  await expect(works).toHaveText([/My talk/]);
});

function fillStorage() {
  for (let size = 1 << 22; size >= 1; size >>= 1) {
    try {
      localStorage.setItem(String(size), 'x'.repeat(size));
    } catch {
      // The next piece is smaller.
    }
  }
}

function blockStorage() {
  Object.defineProperty(window, 'localStorage', {
    get() {
      throw new DOMException('Access is denied for this document.', 'SecurityError');
    },
  });
}

for (const [spoil, cause] of [
  [fillStorage, 'storage is full'],
  [blockStorage, 'blocks storage'],
] as const) {
  test(`"${cause}" is said, and the work is still there`, async ({ page }) => {
    await page.addInitScript(spoil);
    await page.goto('./');
    await append(page, '# Unsaved');
    await expect(page.getByRole('alert')).toContainText(cause);
    await button(page, 'Dismiss').click();
    await expect(button(page, 'Not saved')).toBeVisible();
    await openExample(page, 'Writing for ever');
    await page.goBack();
    await append(page, ' still');
    await expect(editor(page)).toContainText('# Unsaved still');
  });
}
