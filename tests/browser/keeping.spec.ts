/** Nothing that a visitor made is lost or replaced unasked. */
import type { Page } from '@playwright/test';
import { addressOf, append, editor, openExample, sharedAddress } from './support/links.ts';
import {
  button,
  caption,
  choose,
  edge,
  example,
  expectPosition,
  expectWinner,
  openProgram,
  openView,
  press,
  stage,
} from './support/page.ts';
import { expect, test } from './support/test.ts';
import { say } from './support/work.ts';

const branches = (page: Page) => button(page, /Return to the line/);
const expectLength = (page: Page, moves: number) =>
  expect(page.locator('.timeline')).toHaveAttribute('data-length', String(moves));

async function playBothSides(page: Page, program = example('three-processes')): Promise<void> {
  await page.goto(addressOf({ program, options: { side: 'both' } }));
}

test('a branch and its caption outlast a reload, a link and an undo', async ({
  page,
  freshPage,
}) => {
  await playBothSides(page);
  await edge(page, 0, 0).click();
  await say(page, 'The first way');
  await button(page, 'To the start').click();
  await edge(page, 1, 0).click();
  await page.reload();
  const other = await freshPage();
  await other.goto(await sharedAddress(page));
  for (const visit of [page, other]) {
    await branches(visit).click();
    await expect(caption(visit)).toContainText('The first way');
  }

  await button(page, 'Undo the move').click();
  await expect(branches(page)).toHaveCount(2);
  await edge(page, 0, 0).click();
  await expect(caption(page)).toContainText('The first way');
  await expect(branches(page)).toHaveCount(1);
});

test('no number of branches pushes out the first', async ({ page }) => {
  const ways = Array.from({ length: 11 }, (_, at) => `process P${at}; init a; a -> a : skip`);
  await page.setViewportSize({ width: 2400, height: 800 });
  await playBothSides(page, ways.join('\n'));
  for (const process of ways.keys()) {
    await press(page, 'Home');
    await expectPosition(page, 0);
    await edge(page, process, 0).click();
  }
  await expect(branches(page)).toHaveCount(ways.length - 1);
});

test('an edit keeps as much of the play as fits, and the rest comes back', async ({ page }) => {
  await page.goto('./');
  await expectWinner(page, 'update');
  await press(page, 'ArrowRight', 3);
  await expectPosition(page, 3);
  await append(page, '# A remark');
  await expectPosition(page, 3);

  const text = example('three-processes');
  await editor(page).fill(text.replace('wr(x, 2)', 'wr(x, 3)'));
  await expectLength(page, 2);
  await expect(page.getByText('The rest of this play is kept')).toBeVisible();
  await page.reload();
  await button(page, 'Edit').click();
  await editor(page).fill(text);
  await expectPosition(page, 3);

  for (const [group, other, first] of [
    ['Memory', 'load', 'store'],
    ['Fairness', 'none', 'process'],
    ['Stepping', 'Step freely', 'Take turns'],
  ] as const) {
    await choose(page, group, other);
    await choose(page, group, first);
    await expectPosition(page, 3);
  }
});

test('what replaces the program says so, keeps it, and is undone by one click', async ({
  page,
}) => {
  const mine = 'process Mine; init a; a -> a : skip';
  await openProgram(page, mine);
  for (const replace of [
    () => openView(page, 'Constructions'),
    () => openExample(page, 'Writing for ever'),
    () => openProgram(page, 'process Theirs; init a'),
  ]) {
    await expect(stage(page)).toHaveAccessibleName(/^Mine/);
    await replace();
    await expect(page.locator('.undo')).toContainText(/has replaced your program.*Recent work/);
    await button(page, 'Undo').click();
  }
  await expect(stage(page)).toHaveAccessibleName(/^Mine/);
  await openView(page, 'Constructions');
  await append(page, '# By hand');
  await page.getByRole('radio', { name: 'As printed' }).click();
  await button(page, 'Undo').click();
  await editor(page).press('ControlOrMeta+End');
  await expect(editor(page)).toContainText('# By hand');

  await button(page, 'Recent work').click();
  await expect(page.getByRole('dialog')).toContainText('A link or a file is the lasting copy');
  await page.getByRole('dialog').getByText(mine, { exact: true }).click();
  await expect(stage(page)).toHaveAccessibleName(/^Mine/);
});

test('storage is asked to last, and nothing rests on beforeunload', async ({ page }) => {
  await page.addInitScript(() => {
    addEventListener('beforeunload', (event) => event.stopImmediatePropagation());
    navigator.storage.persist = () => {
      sessionStorage.setItem('asked', 'yes');
      return Promise.resolve(true);
    };
    // So that the page has saved nothing when it is left.
    const wait = setTimeout;
    Object.assign(window, {
      setTimeout: (run: () => void, delay: number) => wait(run, delay === 400 ? 1e6 : delay),
    });
  });
  await page.goto(addressOf({ program: example('three-processes') }));
  await append(page, '# Just typed');
  await page.reload();
  await append(page, ' and kept');
  await expect(editor(page)).toContainText('# Just typed and kept');
  expect(await page.evaluate(() => sessionStorage.getItem('asked'))).toBe('yes');
});
