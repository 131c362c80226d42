import type { Locator, Page } from '@playwright/test';
import { addressOf, openExample, sharedAddress } from './support/links.ts';
import {
  caption,
  choose,
  edge,
  example,
  expectWinner,
  openView,
  press,
  stage,
} from './support/page.ts';
import { expect, test } from './support/test.ts';

test.use({ contextOptions: { reducedMotion: 'reduce' } });

const queues = (page: Page | Locator) => page.locator('[data-buffer="0"] .queue');
const region = (page: Page, name: string) => page.getByRole('region', { name, exact: true });

test('under pso a later write overtakes an earlier one, and under sc nothing waits', async ({
  page,
  freshPage,
}) => {
  await page.goto(
    addressOf({ program: example('message-passing'), options: { stepping: 'free' } }),
  );
  await expectWinner(page, 'update');
  await expect(queues(page)).toHaveText(['queuedata', 'queueflag']);
  await expect(page.locator('[data-buffer="1"] .queue')).toHaveCount(0);
  await edge(page, 0, 0).click();
  await edge(page, 0, 1).click();
  await expect(queues(page)).toHaveText(['⟨data, 1⟩', '⟨flag, 1⟩']);
  await queues(page).last().locator('.message').click();
  await expect(queues(page)).toHaveText(['⟨data, 1⟩', 'queueflag']);
  await edge(page, 1, 1).click();
  await edge(page, 1, 2).click();
  const linked = await freshPage();
  await linked.goto(await sharedAddress(page));
  await expect(stage(linked)).toHaveAccessibleName(/P2 is in stale .* data = 0, flag = 1/);

  await choose(page, 'Memory', 'sc');
  await expectWinner(page, 'process');
  await expect(page.locator('.queue')).toHaveCount(0);
  await edge(page, 0, 0).click();
  await expect(caption(page)).toContainText('P1 writes data = 1 to memory');
  await expect(stage(page)).toHaveAccessibleName(
    'P1 is in q2, P2 is in wait. Memory holds data = 1, flag = 0.',
  );
});

test('pso breaks message passing, and store and sc do not', async ({ page }) => {
  await page.goto('./');
  await openExample(page, 'Message passing under pso');
  const pso = region(page, 'A buffer for each variable');
  await expect(pso).toHaveAttribute('data-winner', 'update');
  await expect(pso.locator('[data-target]')).toHaveAttribute('data-target', 'reachable');
  await expect(region(page, 'Store buffers')).toHaveAttribute('data-winner', 'process');
  await expect(region(page, 'Store buffers').locator('[data-target]')).toHaveAttribute(
    'data-target',
    'unreachable',
  );

  await page.getByRole('combobox', { name: 'Left model' }).selectOption('sc');
  await expect(region(page, 'No buffers')).toHaveAttribute('data-winner', 'process');
  await expect(page.getByText('The winners differ.')).toBeAttached();
  await press(page, 'ArrowRight', 24);
  const [left, right] = [stage(page).first(), stage(page).last()];
  await expect(right).toHaveAccessibleName(/P2 is in stale/);
  await expect(left).toHaveAccessibleName(/P2 is in fresh/);
  await expect(queues(left)).toHaveCount(0);
  await expect(queues(right)).toHaveCount(2);

  await openView(page, 'All games');
  await expect(page.locator('[data-game="safety/process/pso"]')).toHaveAttribute('data-differs');
});
