import type { Page } from '@playwright/test';
import type { Link } from '../../www/pkg/tso_games.js';
import { addressOf, PAPER, TALK } from './support/links.ts';
import { button, choose, example, expectPosition, press, stage } from './support/page.ts';
import { expect, expectAccessible, test } from './support/test.ts';

const BUFFERING = `var x = 0; var y = 0
process P; init a; a -> b : wr(x, 1); b -> c : rd(y, 0); c -> c : rd(x, 1)
process Q; init a; a -> b : wr(y, 1); b -> c : rd(x, 0)`;
const RUN = `P: a -> b : wr(x, 1); P: b -> c : rd(y, 0)
Q: a -> b : wr(y, 1); update Q; Q: b -> c : rd(x, 0); update P
`;

const linkTo = (picture: string, play = RUN): Link => ({
  program: BUFFERING,
  play,
  options: { stepping: 'free', picture },
});

const diagram = (page: Page) => page.locator('svg.diagram-picture');

test('both diagrams follow the timeline, and the graph marks its cycle', async ({ page }) => {
  await page.goto(addressOf({ ...linkTo('stage'), position: 3 }));
  await choose(page, 'Picture', 'Space-time');
  await expect(stage(page)).toHaveCount(0);
  const happened = diagram(page).locator('.mark.instruction:not(.ahead)');
  await expect(happened).toHaveText(['wr(x, 1)', 'rd(y, 0)', 'wr(y, 1)']);
  const landed = diagram(page).locator('.mark.value:not(.ahead)');
  await expect(landed).toHaveText(['0', '0']);
  await press(page, 'ArrowRight');
  await expect(landed).toHaveText(['0', '0', '1']);

  // P's write waits for five rows, and Q's for one.
  const drops = await diagram(page)
    .locator('.buffered > g > .line')
    .evaluateAll((lines) => lines.map((line) => (line as SVGPathElement).getBBox().height));
  expect(Math.max(...drops)).toBeGreaterThan(4 * Math.min(...drops));
  await expectAccessible(page);

  await choose(page, 'Picture', 'Execution');
  await expect(diagram(page).locator('.event.ahead')).toHaveText([/R x = 0/]);
  await expect(diagram(page).locator('.cycle')).toHaveCount(0);
  await diagram(page).getByText('R x = 0').click();
  await expectPosition(page, 5);
  await expect(diagram(page).locator('.cycle')).toHaveCount(4);
  await expect(diagram(page).locator('.reordered > text')).toHaveText(['W x = 1', 'R y = 0']);
  await expect(page.locator('figcaption')).toContainText('rd(y, 0) overtakes wr(x, 1)');
  await expectAccessible(page);
});

test('the cycle of Peterson’s lock goes through its flags', async ({ page }) => {
  const options = { picture: 'execution' };
  await page.goto(addressOf({ program: example('peterson-code'), view: 'reach', options }));
  await expect(diagram(page).locator('.event')).toHaveCount(6);
  await press(page, 'End');
  await expect(diagram(page).locator('.reordered > text')).toHaveText(Array(4).fill(/flag/));
  await press(page, 'd');
  await expect(stage(page)).toBeVisible();
});

test('a long play shows the rows around its step, and says that there are more', async ({
  page,
}) => {
  const play = RUN + 'P: c -> c : rd(x, 1)\n'.repeat(600);
  await page.goto(addressOf({ ...linkTo('spacetime', play), position: 300 }));
  await expect(diagram(page).locator('.mark[data-step="300"]')).toBeInViewport();
  await expect(diagram(page).getByText(/(earlier|later) moves/)).toHaveCount(2);
  expect(await diagram(page).locator('.mark').count()).toBeLessThan(130);
});

test('in Compare and in a story, store and load stand side by side', async ({ page }) => {
  await page.goto(addressOf({ ...TALK, view: 'compare', options: { picture: 'spacetime' } }));
  for (const side of [0, 1]) await button(page, 'Step forward').nth(side).click();
  const [store, load] = [diagram(page).nth(0), diagram(page).nth(1)];
  await expect(store.locator('.mark.instruction').first()).toBeVisible();
  await expect(load.locator('.mark.instruction').first()).toBeVisible();

  await page.goto(addressOf({ program: PAPER, view: 'story', options: { picture: 'spacetime' } }));
  await expect(page.locator('.story')).toHaveAttribute('data-beat', '0');
  await press(page, 'End');
  await expect(store.locator('.arrow.buffered')).toHaveCount(2);
  await expect(store.locator('.arrow.direct')).toHaveCount(0);
  await expect(load.locator('.arrow.direct')).toHaveCount(2);
  await button(page, 'Export').click();
  await expect(page.getByRole('img', { name: /Both diagrams/ })).toBeVisible();
});
