/** The site fetches the solver in two parts, and the first verdict waits for only one. */
import { addressOf } from './support/links.ts';
import { example, expectPosition, expectWinner, openProgram, press } from './support/page.ts';
import { expect, test } from './support/test.ts';

const REST = /\/rest-[^/]*\.wasm$/;

test('the first verdict and its play need nothing of the rest', async ({ page, context }) => {
  // Never answered.
  await context.route(REST, () => undefined);
  await page.goto('./');
  await expectWinner(page, 'update');
  await expect(page.locator('[data-target="reachable"]')).toBeVisible();
  await press(page, 'ArrowRight', 4);
  await expectPosition(page, 4);
  await openProgram(page, `${example('three-processes')}# from a link\n`);
  await expect(page.locator('.picker')).toContainText('Your program');
  await expectWinner(page, 'update');
});

test('a link that needs the rest waits for it, or says that it is missing', async ({
  page,
  context,
  problems,
}) => {
  const address = addressOf({ program: example('peterson-code'), view: 'reach' });
  await context.route(REST, (route) => route.fulfill({ status: 503 }));
  await page.goto(address);
  await expect(page.getByRole('alert')).toContainText('part of the solver could not be fetched');
  expect(problems.splice(0).filter((problem) => !problem.includes('503'))).toEqual([]);
  await context.unroute(REST);
  await page.reload();
  await expect(page.locator('[data-fences]')).toHaveAttribute('data-fences', '2');
});
