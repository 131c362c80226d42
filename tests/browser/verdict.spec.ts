import type { Page } from '@playwright/test';
import {
  button,
  choose,
  example,
  expectWinner,
  openProgram,
  openView,
  stage,
  typeProgram,
  verdict,
} from './support/page.ts';
import { expect, test } from './support/test.ts';

const HARD = example('hidden-two');

/** Opens the page, and runs `tamper` in its workers, of which one waits to solve the next game. */
async function tamperWithNextSolver(page: Page, tamper: () => void): Promise<void> {
  await page.goto('./');
  await expectWinner(page, 'update');
  // The others lay out automata, hold the first game, and look for runs.
  await expect.poll(() => page.workers().length).toBe(4);
  await Promise.all(page.workers().map((worker) => worker.evaluate(tamper)));
}

test('the verdict follows the text and the settings', async ({ page }) => {
  await openProgram(page, example('fence-before-write'));
  await expectWinner(page, 'process');
  await typeProgram(page, example('fence-after-write'));
  await expectWinner(page, 'update');
  await choose(page, 'Fairness', 'update');
  await expectWinner(page, 'process');
  await expect(page.getByRole('textbox', { name: 'Program text' })).toContainText(
    'fairness update',
  );
  await button(page, 'How it was proved').click();
  await expect(page.getByRole('dialog')).toContainText('A separate checker confirmed');
});

test('bad input takes the verdict away, and marks the last drawing as out of date', async ({
  page,
}) => {
  const good = example('fence-before-write');
  await openProgram(page, good);
  await expectWinner(page, 'process');
  for (const [text, message] of [
    [good.replace('wr(x', 'wr(y'), /Line \d+, column \d+: .*variable y/],
    [good.replace('init q1', ''), /Line \d+, column \d+: .*init/],
    ['', /Line 1, column 1: /],
  ] as const) {
    await typeProgram(page, text);
    await expect(verdict(page)).toContainText(message);
    await expect(page.locator('[data-winner]')).toHaveCount(0);
    await expect(page.getByText('Out of date')).toBeVisible();
    await expect(stage(page)).toHaveAccessibleName(/P1 is in q1/);
  }
  await typeProgram(page, good);
  await expectWinner(page, 'process');
  await expect(page.getByText('Out of date')).toHaveCount(0);
});

test('a link to a faulty program shows the fault, and no other program', async ({ page }) => {
  await openProgram(page, 'process P\ninit a\na -> b : rd(x, 1)');
  await expect(verdict(page)).toContainText(/Line 3, column \d+/);
  await expect(stage(page)).toHaveCount(0);
  await button(page, 'Open the editor').click();
  await expect(page.getByRole('textbox', { name: 'Program text' })).toContainText('rd(x, 1)');
});

test('a long search shows progress and no old verdict, stops, and the page works on', async ({
  page,
}) => {
  await page.goto('./');
  await expectWinner(page, 'update');
  await typeProgram(page, HARD);
  await expect(page.locator('[data-winner]')).toHaveCount(0);
  await expect(verdict(page)).toContainText(/[\d,]+ vertices, [\d.]+ s/);
  await button(page, 'Stop').click();
  await expect(verdict(page)).toContainText('Stopped');
  await expect(page.locator('[data-winner]')).toHaveCount(0);
  // The editor draws only the lines near its view, which typing left at the end.
  const editor = page.getByRole('textbox', { name: 'Program text' });
  await editor.press('ControlOrMeta+Home');
  await expect(editor).toContainText('process P1');
  await button(page, 'Solve again').click();
  await expect(button(page, 'Stop')).toBeVisible();
  await typeProgram(page, example('fence-before-write'));
  await expectWinner(page, 'process');
});

test('when the budget ends the answer is unknown, and the search can go on', async ({ page }) => {
  await tamperWithNextSolver(page, () => {
    const now = performance.now.bind(performance);
    performance.now = () => now() * 25;
  });
  await openProgram(page, HARD);
  await expectWinner(page, 'unknown');
  await expect(verdict(page)).toContainText('undecidable');
  const explored = async () => {
    await button(page, 'What was tried').click();
    const heading = await page
      .getByRole('dialog')
      .getByText(/^Finite games/)
      .textContent();
    await button(page, 'Close').click();
    return Number(/in ([\d.]+) s/.exec(heading ?? '')?.[1]);
  };
  const first = await explored();
  await button(page, 'Go on for 30 s').click();
  await expect(page.locator('[data-winner]')).toHaveCount(0);
  await expectWinner(page, 'unknown');
  expect(await explored()).toBeGreaterThan(first);
});

test('after a trap in the solver the page says so, keeps the text, and works on', async ({
  page,
}) => {
  await tamperWithNextSolver(page, () => {
    performance.now = () => {
      throw new WebAssembly.RuntimeError('unreachable');
    };
  });
  await openProgram(page, example('fence-before-write'));
  await expect(verdict(page)).toContainText('ran out of memory or hit an internal error');
  await expect(page.locator('[data-winner]')).toHaveCount(0);
  await button(page, 'Solve again').click();
  await expectWinner(page, 'process');
});

test('a spare worker that could not be loaded holds up no search', async ({ page, problems }) => {
  await page.goto('./');
  await expectWinner(page, 'update');
  await expect.poll(() => page.workers().length).toBe(4);
  const working = await page.evaluateHandle(() => {
    const Working = Worker;
    const script = URL.createObjectURL(new Blob(['throw 1'], { type: 'text/javascript' }));
    window.Worker = class extends Working {
      constructor() {
        super(script);
      }
    };
    return Working;
  });
  const spare = page.waitForEvent('worker');
  await choose(page, 'Fairness', 'none');
  await expectWinner(page, 'process');
  await spare;
  await working.evaluate((Working) => void (window.Worker = Working));
  await choose(page, 'Fairness', 'both');
  await expectWinner(page, 'update');
  expect(problems.splice(0).filter((problem) => !problem.includes('1'))).toEqual([]);
});

test('a phone gives a search less memory than a desktop', async ({ browser, site }) => {
  const budgetOn = async (
    device: { hasTouch?: boolean; isMobile?: boolean },
    gigabytes?: number,
  ) => {
    const page = await browser.newPage(device);
    await page.addInitScript((value) => {
      Object.defineProperty(navigator, 'deviceMemory', { value });
      window.Worker = class extends Worker {
        override postMessage(request: { task?: string; args?: { megabytes?: number }[] }) {
          if (request.task === 'solve')
            document.body.dataset.megabytes = String(request.args?.[2]?.megabytes);
          super.postMessage(request);
        }
      };
    }, gigabytes);
    await page.goto(site);
    await expectWinner(page, 'update');
    const megabytes = await page.locator('body').getAttribute('data-megabytes');
    await page.close();
    return Number(megabytes);
  };
  expect(await budgetOn({ hasTouch: true, isMobile: true })).toBe(256);
  expect(await budgetOn({}, 4)).toBe(512);
});

test('under dual there is no game, and load is offered', async ({ page }) => {
  await page.goto('./');
  await choose(page, 'Memory', 'dual');
  await expect(verdict(page)).toContainText('There is no game under dual');
  await expect(page.locator('[data-winner]')).toHaveCount(0);
  await button(page, 'Use load').click();
  await expectWinner(page, 'process');
});

test('store and load stand side by side, each with its verdict and its play', async ({ page }) => {
  await openProgram(page, example('last-write-wins'));
  await openView(page, 'Compare');
  const side = (name: string) => page.getByRole('region', { name, exact: true });
  await expect(side('Store buffers')).toHaveAttribute('data-winner', 'update');
  await expect(side('Load buffers')).toHaveAttribute('data-winner', 'process');
  await expect(page.getByText('The winners differ.')).toBeAttached();
  await page.keyboard.press('ArrowRight');
  await expect(stage(side('Play with store buffers'))).toHaveAccessibleName(/Memory holds x = 0/);
  await expect(stage(side('Play with load buffers'))).toHaveAccessibleName(/Memory holds x = 1/);
  await choose(page, 'Fairness', 'none');
  await expect(page.getByText('The winners are the same.')).toBeAttached();
});

test('the table fills in all 16 games, marks where buffers matter, and opens one', async ({
  page,
}) => {
  await page.goto('./');
  await openView(page, 'All games');
  await expect(page.locator('[data-result]')).toHaveCount(16);
  const games = (selector: string) =>
    page
      .locator(selector)
      .evaluateAll((cells) => cells.map((cell) => cell.getAttribute('data-game')));
  expect(await games('td[data-differs]')).toEqual([
    'safety/process/store',
    'safety/process/load',
    'safety/both/store',
    'safety/both/load',
  ]);
  expect(await games('[data-result="process"]')).toEqual([
    'safety/none/store',
    'safety/none/load',
    'safety/update/store',
    'safety/update/load',
    'safety/process/load',
    'safety/both/load',
  ]);
  await page.locator('[data-game="safety/both/load"] button').click();
  await expectWinner(page, 'process');
  await expect(page.getByRole('radio', { name: 'both' })).toBeChecked();
});
