import { addressOf, TALK } from './support/links.ts';
import {
  button,
  caption,
  choose,
  edge,
  example,
  expectPosition,
  expectWinner,
  listed,
  messages,
  openProgram,
  press,
  stage,
  takeBothSides,
  verdict,
} from './support/page.ts';
import { expect, test } from './support/test.ts';

test('the first screen shows a solved example, and one button plays it to the end', async ({
  page,
}) => {
  await page.goto('./');
  await expectWinner(page, 'update');
  await expect(page.locator('[data-winner]')).toHaveCount(1);
  await expect(verdict(page)).toContainText(
    'The update player wins this safety game with process fairness: she can force P3 into qF.',
  );
  await expect(verdict(page)).toContainText('Holds for unbounded buffers; certificate checked.');
  const play = button(page.getByRole('main'), 'Play');
  for (const part of [
    verdict(page),
    stage(page),
    play,
    page.getByText('Process player’s turn', { exact: true }),
  ]) {
    await expect(part).toBeInViewport({ ratio: 1 });
  }

  await play.click();
  await expect(messages(page, 0)).toHaveText(['⟨x, 1⟩']);
  await expect(stage(page)).toHaveAccessibleName(/Memory holds x = [12]/);
  await expect(caption(page)).toContainText('P3 is in qF, a target: the update player wins.');
  await expect(page.locator('.message:not(.motion *)')).toHaveCount(0);
  await expect(button(page, 'Again')).toBeVisible();
});

test('a move is motion over a layout that stays still, unless motion is reduced', async ({
  page,
}) => {
  await page.goto('./');
  await expectWinner(page, 'update');
  const places = () =>
    page
      .locator('.state .disc')
      .evaluateAll((discs) => discs.map((disc) => JSON.stringify(disc.getBoundingClientRect())));
  await expect(page.locator('.state')).toHaveCount(10);
  const before = await places();
  const travel = () =>
    page.locator('.travel').evaluate((element) => getComputedStyle(element).animationName);
  await takeBothSides(page);
  await edge(page, 0, 0).click();
  expect(await travel()).toBe('travel');
  await page.emulateMedia({ reducedMotion: 'reduce' });
  expect(await travel()).toBe('none');
  await press(page, 'ArrowRight', 7);
  await expectPosition(page, 8);
  expect(await places()).toEqual(before);
});

test('as the process player one loses to the solver down the other branch too', async ({
  page,
}) => {
  await page.goto('./');
  await choose(page, 'Who plays the process player', 'You');
  for (const move of [
    'P3: skip → q3',
    'P2: wr(x, 2)',
    'P1: wr(x, 1)',
    'rd(x, 2) → q5',
    'rd(x, 1) → qF',
  ]) {
    await expect(listed(page, move).first()).toContainText('loses');
    await listed(page, move).first().click();
  }
  await expect(caption(page)).toContainText('the update player wins');
});

test('as the update player one sees which moves win, and the solver punishes a slip', async ({
  page,
}) => {
  await openProgram(page, example('fence-after-write'));
  await expectWinner(page, 'update');
  await choose(page, 'Who plays the update player', 'You');
  await expect(listed(page, 'Flush nothing')).toContainText('wins now');
  await expect(listed(page, 'Flush ⟨x, 1⟩')).toContainText(/loses in \d/);
  await messages(page, 0).click();
  await button(page.locator('.turn-bar'), 'End the turn').click();
  await button(page.locator('.turn-bar'), 'Flush nothing').click();
  await expect(caption(page)).toContainText('the process player wins');
});

test('under update fairness, a pass that hands over a deadlock is marked and loses', async ({
  page,
}) => {
  await openProgram(page, example('fence-after-write'));
  await choose(page, 'Fairness', 'update');
  await expectWinner(page, 'process');
  await takeBothSides(page);
  await edge(page, 0, 0).click();
  await expect(listed(page, 'Flush nothing')).toContainText('unfair: loses now');
  await button(page, 'Flush nothing (unfair: loses)').click();
  await expect(caption(page)).toContainText('which is unfair: the process player wins');
});

test('a disabled edge says why, and a passed-over process is owed a move', async ({ page }) => {
  await page.goto('./');
  await takeBothSides(page);
  await edge(page, 2, 0).click();
  await button(page, 'Flush nothing').click();
  await edge(page, 2, 4).click();
  await expect(page.locator('.stage-hint')).toHaveText('P3 sees x = 0');
  await expect(listed(page, 'rd(x, 1) → q4')).toContainText('P3 sees x = 0');
  await expectPosition(page, 2);
  await expect(page.locator('[data-process="0"] .owed')).toBeVisible();
  await expect(page.locator('[data-process="2"] .owed')).toHaveCount(0);
});

test('an infinite play stops at its lasso, which names whom it starves', async ({ page }) => {
  await page.goto('./');
  await choose(page, 'Fairness', 'none');
  await expectWinner(page, 'process');
  await button(page.getByRole('main'), 'Play').click();
  await expect(caption(page)).toContainText(
    'The last 2 moves can repeat for ever. That starves P1 and P2.',
  );
  await expect(page.locator('.timeline-lasso')).toBeVisible();
  await expect(button(page.getByRole('main'), 'Play')).toBeVisible();
  await expectPosition(page, 4);
});

test('the timeline scrubs, branches, returns to the line that was left, and undoes', async ({
  page,
}) => {
  await page.goto('./');
  await expectWinner(page, 'update');
  await press(page, 'ArrowRight', 6);
  await expectPosition(page, 6);
  await takeBothSides(page);
  const slider = page.getByRole('slider');
  await slider.fill('4');
  await expect(page.locator('[data-process="2"]')).toHaveAttribute('data-state', 'q1');
  await edge(page, 2, 1).click();
  await expect(slider).toHaveAttribute('aria-valuetext', 'Move 5 of 5');
  await expect(page.locator('[data-process="2"]')).toHaveAttribute('data-state', 'q3');
  await button(page, /Return to the line/).click();
  await expect(slider).toHaveAttribute('aria-valuetext', 'Move 5 of 6');
  await expect(page.locator('[data-process="2"]')).toHaveAttribute('data-state', 'q2');
  await button(page, 'Undo the move').click();
  await expect(slider).toHaveAttribute('aria-valuetext', 'Move 4 of 4');
});

test('a play is copied and pasted as text, and an illegal move is named', async ({ page }) => {
  await page.goto('./');
  await expectWinner(page, 'update');
  await press(page, 'ArrowRight', 2);
  await expectPosition(page, 2);
  await button(page, 'Copy or paste the play').click();
  const text = page.getByRole('textbox', { name: 'Moves, one to a line' });
  await expect(text).toHaveValue('P1: q1 -> q2 : wr(x, 1)\npass\n');
  await text.fill('P3: q1 -> q2 : skip\npass\nP3: q2 -> q4 : rd(x, 1)');
  await button(page, 'Load this play').click();
  await expect(page.getByRole('alert')).toContainText(
    /Line 3: move 3, .*rd\(x, 1\).* is illegal: P3 sees x = 0/,
  );
  await text.fill('P2: q1 -> q2 : wr(x, 2)\nupdate P2');
  await button(page, 'Load this play').click();
  await press(page, 'End');
  await expect(stage(page)).toHaveAccessibleName(
    /P2 is in q2 with an empty buffer.*Memory holds x = 2/,
  );
});

test('free stepping follows each of the three memory models', async ({ page }) => {
  await openProgram(page, example('writes-for-ever'));
  await choose(page, 'Stepping', 'Step freely');
  const writeThrice = async () => {
    for (const transition of [0, 1, 0]) await edge(page, 0, transition).click();
  };

  await writeThrice();
  await expect(messages(page, 0)).toHaveText(['⟨x, 1⟩', '⟨x, 2⟩', '⟨x, 1⟩']);
  await messages(page, 0).nth(1).click();
  await expect(stage(page)).toHaveAccessibleName(
    /P1 is in q2 with ⟨x, 1⟩ in its buffer.*Memory holds x = 2/,
  );

  await choose(page, 'Memory', 'load');
  await writeThrice();
  await expect(messages(page, 0).first()).toHaveText('⟨x, 1, own⟩');
  await expect(listed(page, 'P2: rd(x, 2)')).toContainText('P2 sees x = 0');
  await messages(page, 1).nth(1).click();
  await edge(page, 1, 0).click();
  await expect(page.locator('[data-process="1"]')).toHaveAttribute('data-state', 'qF');

  await choose(page, 'Memory', 'dual');
  await writeThrice();
  await expect(messages(page, 1)).toHaveCount(0);
  await listed(page, 'Propagate ⟨x, 1⟩ to P2').click();
  await expect(messages(page, 1)).toHaveText(['⟨x, 1⟩']);
});

test('the keyboard alone plays, keeps its focus, and each move is announced', async ({ page }) => {
  await page.goto('./');
  await expectWinner(page, 'update');
  await takeBothSides(page);
  await expect(caption(page)).toHaveAttribute('aria-live', 'polite');
  await listed(page, 'P3: skip → q3').focus();
  await press(page, 'Enter');
  await expect(caption(page)).toHaveText('P3 moves to q3. It is the update player’s turn.');
  await expect(listed(page, 'Flush nothing')).toBeFocused();
  await press(page, 'Enter');
  await press(page, '2');
  await expect(caption(page)).toContainText('P2 writes x = 2');
});

test('a captioned play is presented with only stage, verdict and caption, at any speed', async ({
  page,
}) => {
  await page.setViewportSize({ width: 1024, height: 768 });
  await page.goto('./');
  await expectWinner(page, 'update');
  await press(page, 'PageDown', 3);
  await expectPosition(page, 3);
  await button(page, 'Caption the steps').click();
  await page.getByRole('textbox', { name: 'Caption for move 3' }).fill('Both writes <b>wait</b>.');
  await button(page, 'Present').click();
  await expect(page.getByRole('navigation')).toHaveCount(0);
  await expect(page.getByRole('slider')).toHaveCount(0);
  await expect(caption(page)).toContainText('Both writes <b>wait</b>.');
  const picture = await stage(page).getAttribute('aria-label');

  for (const [key, times] of [
    ['Space', 6],
    ['PageUp', 9],
    ['PageDown', 5],
    ['ArrowLeft', 2],
  ] as const)
    await press(page, key, times);
  await expect(caption(page)).toContainText('Both writes');
  await expect(stage(page)).toHaveAccessibleName(picture ?? '');
  for (const part of [verdict(page), stage(page), caption(page)])
    await expect(part).toBeInViewport({ ratio: 1 });
  await press(page, 'Escape');
  await expectPosition(page, 3);
});

test('a speaker who tries another move finds her talk again by stepping back', async ({ page }) => {
  await page.goto(addressOf({ ...TALK, position: 0, options: { display: 'present' } }));
  await expectWinner(page, 'update');
  await edge(page, 2, 1).click();
  await expect(caption(page)).toContainText('P3 moves to q3');
  await press(page, 'PageUp');
  await press(page, 'PageDown', 3);
  await expect(caption(page)).toContainText('Both writes wait.');
});

test('the embed form fits a small frame, with its controls', async ({ page }) => {
  await page.setViewportSize({ width: 640, height: 400 });
  await page.goto(
    addressOf({ program: example('three-processes'), options: { display: 'embed' } }),
  );
  await expectWinner(page, 'update');
  await expect(page.getByRole('navigation')).toHaveCount(0);
  await button(page, 'Step forward').click();
  await expectPosition(page, 1);
  for (const part of [verdict(page), stage(page), caption(page), button(page, 'Play')])
    await expect(part).toBeInViewport({ ratio: 1 });
});
