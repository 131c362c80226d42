/** Answers and controls that are right in themselves, and could still mislead. */
import type { Page } from '@playwright/test';
import { addressOf, openExample, PAPER, TALK } from './support/links.ts';
import {
  button,
  caption,
  choose,
  example,
  expectPosition,
  expectWinner,
  hardProgram,
  listed,
  openView,
  press,
  stage,
  verdict,
} from './support/page.ts';
import { expect, expectAccessible, test } from './support/test.ts';

const answer = (page: Page) => page.getByRole('region', { name: 'Answer' });
const models = (page: Page) =>
  page.getByRole('list', { name: 'By memory model' }).getByRole('button');
const check = (page: Page, program: string, options = {}) =>
  page.goto(addressOf({ program, view: 'reach', options }));

test('Stop ends every search, and a click on a model starts none', async ({ page }) => {
  await check(page, hardProgram());
  await button(page, 'Stop').click();
  const stopped = ['sc stopped', 'store stopped', 'pso stopped'];
  await expect(models(page)).toHaveText(stopped);
  await models(page).last().click();
  await expect(models(page).last()).toHaveAttribute('aria-pressed', 'true');
  await expect(models(page)).toHaveText(stopped);
  await button(page, 'Search again').click();
  await expect(models(page)).toHaveText(['sc searching', 'store searching', 'pso searching']);
});

test('a model under which the program has no answers is refused, and locks nothing', async ({
  page,
}) => {
  // Only under pso can the value grow past the largest number.
  const program = example('peterson-code')
    .replace('var turn', 'var inside = 1\nvar turn')
    .replace('await', 'fence; await')
    .replace('cs:', 'inside *= 4096; cs: inside /= 4096;');
  await check(page, program);
  const radio = (name: string) => page.getByRole('radio', { name, exact: true });
  for (const control of [radio('pso'), models(page).last()]) {
    await control.click();
    await expect(radio('sc')).toBeEnabled();
    await expect(page.locator('.notice')).toContainText(/no answers with pso.*no bound/);
    await expect(radio('store')).toBeChecked();
  }
  await radio('sc').click();
  await expect(answer(page)).toContainText('No target is reachable under sc');

  await page.goto(addressOf({ program, view: 'compare', options: { right: 'pso' } }));
  await expect(page.locator('.verdict').first()).toHaveAttribute('data-winner');
  await expect(page.locator('.verdict').last()).toContainText('no bound');
});

const lock = (enter: string, label: string) =>
  `var lock = 0\nprocess P(i in 0..1) {\n  loop {\n    ${enter}\n    ${label}: lock = 0\n  }\n}\n`;

test('“can it starve?” asks for the place where it would have to guess', async ({ page }) => {
  await check(page, lock('wait: while xchg(lock, 1) == 1 { }', 'inside'), { runs: 'forever' });
  await button(page, 'Can P0 starve?').click();
  await expect(answer(page)).toContainText('Where does P0 want to get?');
  await expect(answer(page)).not.toHaveAttribute('data-exists');
  await expectAccessible(page);
  await button(answer(page), 'inside').click();
  await expect(answer(page).getByRole('heading')).toContainText(
    'Can P0 starve on its way to inside?',
  );
  await expect(answer(page)).toHaveAttribute('data-exists', 'true');
  await page.getByRole('combobox', { name: 'Kept from' }).selectOption('wait');
  await expect(answer(page)).toHaveAttribute('data-exists', 'false');
  await expect(answer(page)).toContainText('If P0 stays at wait');
});

test('a “cannot starve” that only fairness grants says so', async ({ page }) => {
  await check(page, lock('await cas(lock, 0, 1)', 'cs'), { runs: 'forever' });
  await button(page, 'Can P0 starve?').click();
  await expect(answer(page)).toHaveAttribute('data-exists', 'false');
  await expect(answer(page)).toContainText('No, but only fairness gets P0 to cs.');
  await expect(answer(page)).toContainText('if each try comes at the wrong moment, P0 starves');
});

test('a run that gets stuck is told apart from one that finishes', async ({ page }) => {
  const taking = (name: string, first: string, second: string) =>
    `process ${name} { await cas(${first}, 0, 1); await cas(${second}, 0, 1); cs: a = 0; b = 0 }\n`;
  const locks = `var a = 0; var b = 0\n${taking('P', 'a', 'b')}`;
  await check(page, locks + taking('Q', 'b', 'a'), { runs: 'forever' });
  await expect(answer(page)).toContainText('No: every fair run ends, and some get stuck.');
  await expect(models(page)).toHaveText(['sc stuck', 'store stuck', 'pso stuck']);
  await expect(page.getByRole('region', { name: 'Steps of the run' })).toBeVisible();

  await check(page, locks + taking('Q', 'a', 'b'), { runs: 'forever' });
  await expect(answer(page)).toContainText('every fair run ends, with all processes finished');
  await button(page, 'Can P starve?').click();
  await expect(answer(page)).toContainText('No: no fair run keeps P waiting for cs for ever.');
  await expect(page.locator('.answer-note')).toHaveCount(0);
  await expect(page.getByRole('region', { name: 'Steps of the run' })).toHaveCount(0);
});

test('a process that an import added is not asked about', async ({ page }) => {
  const program =
    'forbidden CS CS\ndata x = * : [0:1]\n' +
    'process text L: read: x = 0; CS: write: x := 1; goto L\n'.repeat(2);
  await check(page, program, { runs: 'forever' });
  await expect(stage(page)).toHaveAccessibleName(/Init/);
  await expect(button(page, /starve\?$/)).toHaveText(['Can P0 starve?', 'Can P1 starve?']);
});

test('a cas that fails is not told or drawn as a write', async ({ page }) => {
  await check(page, 'semantics sc\nvar x = 1\nprocess P { cas(x, 0, 2); cas(x, 1, 2); x = x }');
  const usedWires = stage(page).locator('.bypass.used');
  await listed(page, 'arw(x, 1, 1)').click();
  await expect(caption(page)).toContainText('finds x = 1 in memory and leaves it unchanged');
  await expect(usedWires).toHaveCount(1);
  await listed(page, 'arw(x, 1, 2)').click();
  await expect(caption(page)).toContainText('sets it to 2');
  await expect(usedWires).toHaveCount(2);
});

const SB = `X86 SB
{ }
 P0          | P1          ;
 MOV [x],$1  | MOV [y],$1  ;
 MOV EAX,[y] | MOV EAX,[x] ;
`;

test('a litmus test’s card says in which final state the run beside it ends', async ({ page }) => {
  await check(page, `${SB}exists (0:EAX=0 /\\ 1:EAX=0)`);
  await button(page, 'Play a run to 0:EAX=1; 1:EAX=1; under store').click();
  await expect(answer(page)).toContainText('ends in 0:EAX=1; 1:EAX=1; which does not meet');
  await expect(answer(page)).not.toContainText('leads there');
  await button(page, 'Show one that does').click();
  await expect(answer(page)).toContainText('leads there');
  await press(page, 'End');
  await expect(stage(page)).toHaveAccessibleName(/end \(EAX = 0\).*end \(EAX = 0\)/);
});

test('beside a forall that fails stands a run that refutes it', async ({ page }) => {
  await check(page, `${SB}forall (0:EAX=1 \\/ 1:EAX=1)`);
  await expect(answer(page)).toContainText('ends in 0:EAX=0; 1:EAX=0; which does not meet');
  await press(page, 'End');
  await expect(stage(page)).toHaveAccessibleName(/end \(EAX = 0\).*end \(EAX = 0\)/);
});

test('the gallery’s notes say what their programs do', async ({ page }) => {
  await page.goto('./');
  await openExample(page, 'Tickets');
  await expect(page.locator('.about')).toContainText(/cas, and tries again/);
  await openExample(page, 'A fence before a write');
  await expect(page.locator('.about')).toContainText('in the buffer or in memory');
});

test('a count of fences says what was counted, and a certificate what it covers', async ({
  page,
}) => {
  await check(page, example('peterson-code'));
  await expect(page.getByRole('group', { name: 'Fences' })).toContainText('fewest after writes');
  await openView(page, 'Play');
  await expect(verdict(page)).toContainText(/certificate checked.*is reachable under store/);
});

test('the solver makes its opening move in each new game', async ({ page }) => {
  await page.goto('./');
  await choose(page, 'Who plays the update player', 'You');
  await expectPosition(page, 1);
  for (const [setting, choice] of [
    ['Memory', 'load'],
    ['Objective', 'reach'],
  ] as const) {
    await choose(page, setting, choice);
    await expect(page.locator('.turn-bar')).toContainText('Update player’s turn');
  }
});

test('the lesson’s ticks outlast other programs and a reload, until they are cleared', async ({
  page,
}) => {
  const ticks = page.locator('.level-badge[data-passed]');
  await page.goto(addressOf({ program: PAPER, view: 'lesson' }));
  await button(page, /Mend it/).click();
  await expect(page.locator('.level')).toBeVisible();
  await press(page, '2');
  await press(page, '4');
  await expect(ticks).toHaveCount(1);
  await openView(page, 'Story');
  await openExample(page, 'Bakery');
  await page.reload();
  await openView(page, 'Learn');
  await expect(ticks).toHaveCount(1);
  await button(page, 'Clear the ticks').click();
  await expect(ticks).toHaveCount(0);
});

test('a clicker steps on after the mouse has used a control, and the keyboard keeps its own', async ({
  page,
}) => {
  await page.goto(addressOf({ ...TALK, position: 0 }));
  await expectWinner(page, 'update');
  await button(page, 'Edit').click();
  await press(page, 'Space');
  await expectPosition(page, 1);
  await expect(button(page, 'Edit')).toHaveAttribute('aria-pressed', 'true');

  await page.goto(addressOf({ program: PAPER, view: 'compare' }));
  const select = page.getByRole('combobox', { name: 'Left model' });
  await select.click();
  await press(page, 'Escape');
  await expect(page.locator('.verdict[data-winner]')).toHaveCount(2);
  await press(page, 'PageDown');
  await expect(page.locator('.timeline').first()).toHaveAttribute('data-position', '1');
  await expect(select).toHaveValue('store');

  await page.getByRole('combobox', { name: 'Right model' }).focus();
  await press(page, 'Shift+Tab');
  await press(page, 'ArrowUp');
  await expect(select).toHaveValue('sc');
});

test('an empty editor suggests code', async ({ page }) => {
  await page.goto(addressOf({ program: ' ' }));
  await expect(page.locator('.fault-help')).toContainText('process P { x = 1 }');
});
