import { openExample } from './support/links.ts';
import { expectWinner } from './support/page.ts';
import { expect, test } from './support/test.ts';

/** By title, the winner of a game, or whether a target is reachable. */
const VERDICTS: Record<string, 'process' | 'update' | boolean> = {
  'The rules of TSO': 'process',
  'A fence before a write': 'process',
  'A fence after a write': 'update',
  'Writing for ever': 'process',
  'Many buffers, one view': 'process',
  'A quantified formula': 'process',
  'Waiting for a message': 'process',
  'A buffer as a channel': 'process',
  'A small gap': 'process',
  'The gap repaired': 'update',
  'A starved process': 'update',
  'Round robin': 'process',
  'The update player drives the channel': 'update',
  'Three processes': 'update',
  'No bound is enough': 'update',
  'Last write wins': 'update',
  'Is Peterson live?': 'update',
  'Is it live with fences?': 'process',
  'SB: store buffering': true,
  'MP: message passing': false,
  'LB: load buffering': false,
  'IRIW: independent writes': false,
  '2+2W: two writes each': false,
  'Peterson’s lock': true,
  'Dekker’s lock': true,
  'Lamport’s fast lock': true,
  Bakery: true,
  Tickets: false,
  'Test and set': false,
  Seqlock: false,
  'Work stealing': true,
  Dekker: true,
  'Dekker with fences': false,
  Peterson: true,
  'Peterson with fences': false,
  'Ticket lock': false,
  'Ticket lock with fences': false,
};

/** The winners on the left and on the right. */
const COMPARED: Record<string, string[]> = {
  'Message passing under pso': ['process', 'update'],
  'The smallest difference': ['update', 'process'],
  'The smallest race': ['update', 'process'],
  'A spin-wait': ['update', 'process'],
  'What the separation rests on': ['update', 'process'],
};

/** Whether the process that is asked about can starve. */
const STARVES = { 'Can test and set starve?': true, 'Can a ticket lock starve?': false };

const UNDECIDED = 'No method is enough';

test('every entry has two sentences, and a verdict that is checked here', async ({ page }) => {
  await page.goto('./');
  await page.getByRole('button', { name: /^Examples/ }).click();
  const entries = page.locator('.gallery-group button');
  const titles = await entries.locator('strong').allTextContents();
  expect(titles.toSorted()).toEqual(
    [...Object.keys({ ...VERDICTS, ...COMPARED, ...STARVES }), UNDECIDED].toSorted(),
  );
  for (const about of await entries.locator('.soft').allTextContents())
    expect(about.match(/[.?](?= |$)/g), about).toHaveLength(2);
});

test('each entry opens with its verdict', async ({ page }) => {
  test.slow();
  await page.goto('./');
  for (const [title, expected] of Object.entries(VERDICTS)) {
    await test.step(title, async () => {
      await openExample(page, title);
      await expect(page.locator('.picker')).toContainText(title);
      if (typeof expected === 'string') await expectWinner(page, expected);
      else {
        const answer = page.getByRole('region', { name: 'Answer' });
        await expect(answer).toHaveAttribute('data-reachable', String(expected));
      }
    });
  }
  for (const [title, winners] of Object.entries(COMPARED)) {
    await openExample(page, title);
    for (const [side, winner] of winners.entries())
      await expect(page.locator('.verdict').nth(side)).toHaveAttribute('data-winner', winner);
  }
  for (const [title, starves] of Object.entries(STARVES)) {
    await openExample(page, title);
    const answer = page.getByRole('region', { name: 'Answer' });
    await expect(answer).toHaveAttribute('data-exists', String(starves));
    await expect(answer.getByRole('heading')).toHaveText(/Can P\d starve on its way to cs.*\?$/);
  }
});

test('one entry stays unknown when the budget ends', async ({ page }) => {
  test.slow();
  await page.goto('./');
  await openExample(page, UNDECIDED);
  await expect(page.locator('.picker')).toContainText(UNDECIDED);
  await expect(page.locator('[data-winner="unknown"]')).toBeVisible({ timeout: 60_000 });
});
