import type { Page } from '@playwright/test';
import {
  button,
  caption,
  choose,
  example,
  openProgram,
  openView,
  press,
  typeProgram,
} from './support/page.ts';
import { expect, test } from './support/test.ts';

interface Way {
  picks: string[];
  /** The sentences of the act, from its first to its last. */
  told: string[];
}

/**
 * Plays the act that is showing to its end, down every option of every question, by keys. It runs
 * inside the page, since there are several hundred steps.
 */
async function everyWay(page: Page): Promise<Way[]> {
  await expect(page.locator('.story[aria-busy="false"]')).toBeVisible();
  return page.evaluate(async () => {
    const story = () => document.querySelector<HTMLElement>('.story')?.dataset ?? {};
    const key = async (key: string, by: number) => {
      const wanted = String(Number(story().beat) + by);
      dispatchEvent(new KeyboardEvent('keydown', { key }));
      while (story().beat !== wanted) await new Promise((resolve) => setTimeout(resolve));
    };
    const [act, ways] = [story().act, new Array<Way>()];
    const walk = async ({ picks, told }: Way): Promise<void> => {
      if (story().act !== act) {
        ways.push({ picks, told });
        return;
      }
      const said = [...told, document.querySelector('.caption > span')?.textContent ?? ''];
      const options = Array.from(
        document.querySelectorAll('.option'),
        (option) => option.textContent,
      );
      for (const [index, option] of (options.length ? options : [undefined]).entries()) {
        await key(option ? String(index + 1) : 'ArrowRight', 1);
        await walk({ picks: option ? [...picks, option] : picks, told: said });
        await key('ArrowLeft', -1);
      }
    };
    await walk({ picks: [], told: [] });
    return ways;
  });
}

async function openAct(page: Page, name: string, act: number): Promise<void> {
  await press(page, 'Home');
  await button(page.getByRole('list', { name: 'Acts' }), name).click();
  await expect(page.locator('.story')).toHaveAttribute('data-act', String(act));
}

async function expectWinners(page: Page, left: string, right: string): Promise<void> {
  await expect(page.locator('.pane-verdict').first()).toHaveAttribute('data-winner', left);
  await expect(page.locator('.pane-verdict').last()).toHaveAttribute('data-winner', right);
}

test.use({ contextOptions: { reducedMotion: 'reduce' } });

test('the store-against-load story ends as the paper says, down every branch', async ({ page }) => {
  await page.goto('./');
  await button(page, /^Store against load: the story/).click();
  await expectWinners(page, 'process', 'process');
  const [plain, ...none] = await everyWay(page);
  expect(none).toEqual([]);
  expect(plain?.told).toContain(
    'Without fairness nothing differs: the process player wins on both sides.',
  );

  await openAct(page, 'Store buffers', 1);
  await expectWinners(page, 'update', 'process');
  const store = await everyWay(page);
  expect(store.length).toBeGreaterThanOrEqual(12);
  for (const { told } of store) {
    // Once for the branch that the audience took, and once for the other.
    expect(
      told.filter((text) => text === 'P3 is in qF, a target: the update player wins.'),
    ).toHaveLength(2);
  }

  await openAct(page, 'Load buffers', 2);
  const load = await everyWay(page);
  expect(load.length).toBeGreaterThanOrEqual(6);
  for (const { told } of load)
    expect(told.at(-1)).toMatch(/for ever, and is fair, so the process player wins/);

  await press(page, 'End');
  await expect(caption(page)).toHaveText(
    'With store buffers the update player orders the writes after seeing P3’s branch; with load buffers the process player has fixed their order before P3 branches.',
  );
});

test('the update-fairness story ends as the paper claims, down every branch', async ({ page }) => {
  await page.goto('./');
  await openView(page, 'Story');
  await choose(page, 'Story', 'Update fairness');
  await expectWinners(page, 'update', 'process');
  await openAct(page, 'Store buffers', 1);
  const store = await everyWay(page);
  expect(store.map(({ picks }) => picks)).toEqual([['P1: wr(x, 1)'], ['P2: wr(x, 2)']]);
  for (const { told } of store)
    expect(told.at(-1)).toBe('No instruction is enabled: the update player wins.');

  await openAct(page, 'Load buffers', 2);
  const endings = (await everyWay(page)).map(({ told }) => told.at(-1));
  expect(new Set(endings)).toEqual(
    new Set([
      'P3 is in qF, a target: the process player wins.',
      'No instruction is enabled while a buffer still holds a message, which is unfair: the process player wins.',
    ]),
  );
});

test('under dual the update player starves a read that load delivers', async ({ page }) => {
  await page.goto('./');
  await choose(page, 'Memory', 'dual');
  await button(page, 'Watch it starve').click();
  await expect(page.locator('.pane-verdict').first()).toHaveText('No game');
  await press(page, 'End');
  await expect(caption(page)).toContainText(
    'Then the process player wins. This definition is ours.',
  );
  await press(page, 'ArrowLeft');
  await expect(caption(page)).toContainText(
    'no read is enabled: the update player wins by doing nothing',
  );
});

test('changing the program changes what is played', async ({ page }) => {
  const paper = example('three-processes');
  await openProgram(page, paper.replace(/\bx\b/g, 'z').replace(/P1/g, 'Alice'));
  await openView(page, 'Story');
  await openAct(page, 'Store buffers', 1);
  await press(page, 'ArrowRight', 2);
  await expect(caption(page)).toContainText('Alice writes z = 1');

  // With one branch cut off from the target, the process player escapes under store buffers too.
  await typeProgram(page, paper.replace('q5 -> qF : rd(x, 1)', 'q5 -> q5 : rd(x, 1)'));
  await page.locator('.stage-scroll').first().focus();
  await press(page, 'End');
  await expectWinners(page, 'process', 'process');
  await expect(caption(page)).toHaveText(
    'In this game the buffers make no difference: the process player wins with both.',
  );
});

test('the order of writes is not given as the cause where it is not', async ({ page }) => {
  // The process player orders the writes on both sides here, yet wins only on one.
  await openProgram(
    page,
    `var x = 0
     var y = 0
     process P0
       init q0
       q0 -> q1 : rd(y, 0)
       q1 -> q2 : arw(x, 0, 2)
       q2 -> q0 : arw(x, 1, 1)
       q2 -> q0 : wr(x, 1)
     process P1
       init q0
       target qF
       q0 -> q0 : arw(y, 0, 0)
       q0 -> q1 : rd(x, 1)
       q1 -> q1 : rd(x, 0)
       q1 -> q2 : rd(x, 2)
       q1 -> qF : rd(x, 2)
       q2 -> q2 : wr(y, 2)
       q2 -> q3 : rd(x, 0)
       q3 -> q0 : arw(x, 0, 0)`,
  );
  await openView(page, 'Story');
  await press(page, 'End');
  await expect(caption(page)).toHaveText(
    'With store buffers the process player wins; with load buffers the update player wins.',
  );
});

test('a clicker marks a choice, and fast keys both ways end where slow ones do', async ({
  page,
}) => {
  await page.goto('./');
  await openView(page, 'Story');
  await openAct(page, 'Store buffers', 1);
  await button(page, 'Present').click();
  await press(page, 'PageDown');
  await press(page, 'b', 3);
  await expect(page.locator('.option[aria-current="true"]')).toHaveText('P3 → q3');
  await press(page, 'PageDown');
  await expect(caption(page)).toHaveText('P3 moves to q3.');
  const beat = await page.locator('.story').getAttribute('data-beat');

  await page.evaluate(() => {
    const keys = [
      ...Array<string>(20).fill('PageDown'),
      ...Array<string>(25).fill('PageUp'),
      ...Array<string>(5).fill(' '),
    ];
    for (const key of keys) dispatchEvent(new KeyboardEvent('keydown', { key }));
  });
  await press(page, 'PageDown');
  await expect(page.locator('.story')).toHaveAttribute('data-beat', String(Number(beat) + 1));
  await expect(page.locator('[data-process="2"]').first()).toHaveAttribute('data-state', 'q3');
});
