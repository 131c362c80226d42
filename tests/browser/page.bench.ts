/** What the page costs a visitor: its download, its wait for a verdict, and its longest task. */
import type { Page } from '@playwright/test';
import { row } from './support/bench.ts';
import { downloadBeforeVerdict, MOST_KILOBYTES } from './support/download.ts';
import { addressOf } from './support/links.ts';
import {
  button,
  choose,
  example,
  expectPosition,
  expectWinner,
  openProgram,
  openView,
  press,
  ring,
} from './support/page.ts';
import { expect, test } from './support/test.ts';

/** The longest task on the main thread during `work`. Browsers report only those over 50 ms. */
async function longestTask(page: Page, work: () => Promise<void>): Promise<number> {
  const tasks = await page.evaluateHandle(() => {
    const durations: number[] = [];
    new PerformanceObserver((list) => {
      durations.push(...list.getEntries().map(({ duration }) => duration));
    }).observe({ type: 'longtask' });
    return durations;
  });
  await work();
  const durations = await tasks.jsonValue();
  return Math.max(0, ...durations);
}

function taskRow(during: string, longest: number): void {
  const measured = longest > 0 ? `${longest.toFixed(0)} ms` : 'none over 50 ms';
  row(`longest task during ${during}`, '50 ms', measured, longest === 0);
}

test('download before the first verdict', async ({ page }) => {
  const total = await downloadBeforeVerdict(page);
  row(
    'download before the first verdict, gzipped',
    `${MOST_KILOBYTES} kB`,
    `${total.toFixed(0)} kB`,
    total < MOST_KILOBYTES,
  );
});

test('the wait for each verdict of the gallery', async ({ page }) => {
  await page.goto('./');
  await expectWinner(page, 'update');
  await page.locator('.picker').click();
  const entries = page.locator('.gallery-group button');
  const waits: { title: string; written: number; seen: number }[] = [];
  const longest = await longestTask(page, async () => {
    for (const [index, title] of (await entries.locator('strong').allTextContents()).entries()) {
      await page.waitForTimeout(500);
      const wait = await entries.nth(index).evaluate(async (entry: HTMLElement) => {
        const answer = () =>
          document.querySelector<HTMLElement>('[data-winner], [data-reachable], [data-exists]');
        let written: number | undefined;
        const observer = new MutationObserver(() => {
          if (answer() && !entry.isConnected) written ??= performance.now() - start;
        });
        observer.observe(document.body, { subtree: true, childList: true, attributes: true });
        const start = performance.now();
        entry.click();
        do await new Promise((resolve) => setTimeout(resolve));
        while (written === undefined);
        observer.disconnect();
        const seen = performance.now() - start;
        return answer()?.dataset.winner === 'unknown' ? undefined : { written, seen };
      });
      if (wait) waits.push({ title, ...wait });
      await page.waitForTimeout(500);
      await page.locator('.picker').click();
    }
  });
  for (const [moment, until] of [
    ['written', 'its verdict in the document'],
    ['seen', 'the first timer after that, which mostly waits for a frame'],
  ] as const) {
    const sorted = waits.toSorted((a, b) => a[moment] - b[moment]);
    const [median, slowest] = [sorted[sorted.length >> 1], sorted.at(-1)];
    if (!median || !slowest) throw new Error('the gallery has no verdict');
    row(
      `from a click in the gallery to ${until}`,
      'median 16 ms, slowest 50 ms',
      `median ${median[moment].toFixed(0)} ms, slowest ${slowest[moment].toFixed(0)} ms (${slowest.title})`,
      median[moment] <= 16 && slowest[moment] <= 50,
    );
  }
  taskRow('the gallery', longest);
});

test('the longest task', async ({ page }) => {
  const steps = async (count: number) => {
    for (let step = 0; step < count; step++) {
      await press(page, 'ArrowRight');
      await page.waitForTimeout(250);
    }
  };
  const measure = async (during: string, work: () => Promise<void>) => {
    await page.waitForTimeout(1000);
    taskRow(during, await longestTask(page, work));
  };

  await page.goto('./');
  await expectWinner(page, 'update');
  await measure('the first play', () => steps(11));
  await openView(page, 'Story');
  await measure('the story', () => steps(36));

  const play = 'P1: q1 -> q2 : wr(x, 1)\npass\nP1: q2 -> q1 : wr(x, 2)\npass\n'.repeat(500);
  await page.goto(addressOf({ program: example('writes-for-ever'), play, position: 1990 }));
  await expectPosition(page, 1990);
  await measure('a play of 2,000 moves', () => steps(20));

  const chain = Array.from({ length: 2000 }, (_, i) => `q${i} -> q${i + 1} : wr(x, ${i % 3})`);
  await openProgram(page, `var x = 0\nprocess P\ninit q0\ntarget q2000\n${chain.join('\n')}`);
  await expectWinner(page, 'process');
  await measure('a play on 2,000 states', () => steps(20));

  await openProgram(page, ring(5));
  await expectWinner(page, 'process');
  const drawn = () => expect(page.locator('.arena-picture .vertex').first()).toBeVisible();
  await measure('the opening and growth of a large attractor', async () => {
    await openView(page, 'Attractor');
    await drawn();
    await steps(5);
  });
  await page.goto(addressOf({ program: example('three-processes'), view: 'attractor' }));
  await drawn();
  await measure('the drawing of a whole arena of 77 vertices', async () => {
    await choose(page, 'Vertices', 'All');
    await expect(page.locator('.arena-picture .vertex')).toHaveCount(77);
    await steps(5);
  });

  await openProgram(page, example('hidden-two'));
  await expect(button(page, 'Stop')).toBeVisible();
  await measure('a search of 10 s', () => expectWinner(page, 'unknown'));
});
