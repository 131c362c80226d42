/** The site starts with a small module, and fetches the whole solver when it can. */
import type { Page, Route } from '@playwright/test';
import { downloadBeforeVerdict, MOST_KILOBYTES } from './support/download.ts';
import { addressOf, editor } from './support/links.ts';
import {
  button,
  choose,
  example,
  expectPosition,
  expectWinner,
  openProgram,
  openView,
  press,
  typeProgram,
  verdict,
} from './support/page.ts';
import { expect, expectAccessible, test } from './support/test.ts';
import { autosavedPrograms } from './support/work.ts';

const FIRST = /\/first-[^/]*\.wasm$/;
const WHOLE = /\/whole-[^/]*\.wasm$/;
const CODE = example('peterson-code');

const missing = (page: Page) =>
  page.getByRole('alert').filter({ hasText: 'part of the solver could not be fetched' });

/** The browser itself reports a reply that it refuses. Anything else stays a problem. */
function excuseRefusals(problems: string[]): void {
  const isRefusal = /^console error: .*(Failed to load resource|integrity|SRI|Fetch API cannot)/;
  problems.push(...problems.splice(0).filter((problem) => !isRefusal.test(problem)));
}

async function expectFences(page: Page): Promise<void> {
  await expect(page.locator('[data-fences]')).toHaveAttribute('data-fences', '2');
}

test(`the first verdict comes within ${MOST_KILOBYTES} kB`, async ({ page }) => {
  await page.context().route(WHOLE, () => undefined);
  expect(await downloadBeforeVerdict(page)).toBeLessThan(MOST_KILOBYTES);
});

test('the first verdict and its play need only the first module', async ({ page, context }) => {
  // Never answered.
  await context.route(WHOLE, () => undefined);
  await page.goto('./');
  await expectWinner(page, 'update');
  await expect(page.locator('[data-target="reachable"]')).toBeVisible();
  await press(page, 'ArrowRight', 4);
  await expectPosition(page, 4);
  await openProgram(page, `${example('three-processes')}# from a link\n`);
  await expect(page.locator('.picker')).toContainText('Your program');
  await expectWinner(page, 'update');
});

test('while the whole module is slow, the page works on and saves', async ({ page, context }) => {
  const waiting: Route[] = [];
  await context.route(WHOLE, (route) => void waiting.push(route));
  await page.goto('./');
  await expectWinner(page, 'update');
  await typeProgram(page, CODE);
  await expect(page.getByText('Fetching the rest of the solver')).toBeVisible();
  await expect(page.locator('[data-winner]')).toHaveCount(0);
  await expect.poll(() => autosavedPrograms(page)).toEqual([CODE]);
  await openView(page, 'Check');

  expect(waiting).toHaveLength(1);
  await waiting[0]?.continue();
  await expectFences(page);
  await expect(page.getByText('Fetching the rest of the solver')).toHaveCount(0);
});

test('a long search moves to the whole module, which is the quicker', async ({ page, context }) => {
  await page.addInitScript(() => {
    window.Worker = class extends Worker {
      override postMessage(request: { task?: string; compiled?: { isWhole: boolean } }) {
        if (request.task === 'solve')
          document.body.dataset.solvedBy = request.compiled?.isWhole ? 'whole' : 'first';
        super.postMessage(request);
      }
    };
  });
  const waiting: Route[] = [];
  await context.route(WHOLE, (route) => void waiting.push(route));
  await openProgram(page, example('hidden-two'));
  await expect(page.locator('body')).toHaveAttribute('data-solved-by', 'first');
  await expect.poll(() => waiting).toHaveLength(1);
  await waiting[0]?.continue();
  await expect(page.locator('body')).toHaveAttribute('data-solved-by', 'whole');
});

const FAILURES: Record<string, (route: Route) => Promise<void>> = {
  'no network': (route) => route.abort(),
  'an error of the server': (route) => route.fulfill({ status: 503 }),
  'a page in its place': (route) => route.fulfill({ contentType: 'text/html', body: '<p>Log in' }),
  'another module': (route) => route.fulfill({ body: Buffer.from('\0asm\x01\0\0\0') }),
};

for (const [name, fail] of Object.entries(FAILURES)) {
  test(`after ${name}, code is saved, the page says what is missing, and a retry works`, async ({
    page,
    context,
    problems,
  }) => {
    await context.route(WHOLE, fail);
    await page.goto('./');
    await expectWinner(page, 'update');
    await typeProgram(page, CODE);
    await expect(missing(page)).toBeVisible();
    await expect(page.locator('[data-winner]')).toHaveCount(0);
    await expect(verdict(page)).toContainText('no verdict');
    await expect.poll(() => autosavedPrograms(page)).toEqual([CODE]);

    await context.unroute(WHOLE);
    await button(missing(page), 'Try again').click();
    await expect(missing(page)).toHaveCount(0);
    await openView(page, 'Check');
    await expectFences(page);
    excuseRefusals(problems);
  });
}

test('a link that needs the whole module says that it is missing', async ({
  page,
  context,
  problems,
}) => {
  await context.route(WHOLE, (route) => route.fulfill({ status: 503 }));
  await page.goto(addressOf({ program: CODE, view: 'reach' }));
  await expect(missing(page)).toBeVisible();
  await expectAccessible(page);
  await context.unroute(WHOLE);
  await button(missing(page), 'Reload').click();
  await expectFences(page);
  excuseRefusals(problems);
});

test('without the first module the page says so, and tries again', async ({
  page,
  context,
  problems,
}) => {
  await context.route(FIRST, (route) => route.abort());
  await page.goto('./');
  await expect(page.getByRole('alert')).toContainText('could not start');
  await context.unroute(FIRST);
  await button(page, 'Try again').click();
  await expectWinner(page, 'update');
  excuseRefusals(problems);
});

test('a view that cannot be fetched offers a reload', async ({ page, context, problems }) => {
  const views = /\/later-views-[^/]*\.js$/;
  await context.route(views, (route) => route.fulfill({ status: 404 }));
  await page.goto('./');
  await openView(page, 'Attractor');
  await expect(page.getByRole('alert')).toContainText('part of the page could not be fetched');
  await context.unroute(views);
  await button(page, 'Reload').click();
  await expect(page.locator('.arena-picture .vertex').first()).toBeVisible();
  excuseRefusals(problems);
});

test('an open page goes on solving after the site is deployed anew', async ({
  page,
  context,
  problems,
}) => {
  await page.goto(addressOf({ program: CODE, view: 'reach' }));
  await expectFences(page);
  await button(page, 'Edit').click();
  await editor(page).waitFor();
  await context.route(/\/assets\//, (route) => route.fulfill({ status: 404 }));
  await openView(page, 'Play');
  // Each new game takes a new worker, and only one is started ahead.
  await typeProgram(page, example('fence-after-write'));
  for (const [fairness, winner] of [
    ['update', 'process'],
    ['none', 'update'],
    ['both', 'process'],
  ] as const) {
    await choose(page, 'Fairness', fairness);
    await expectWinner(page, winner);
  }
  excuseRefusals(problems);
});
