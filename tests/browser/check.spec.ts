/** One place answers for a program: each model, a test's final states, and fences. */
import { readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { decodeLink } from '../../www/pkg/tso_games.js';
import { addressOf, editor, openExample, sharedAddress } from './support/links.ts';
import { button, example, openProgram, stage } from './support/page.ts';
import { expect, expectAccessible, test } from './support/test.ts';

const answer = (page: Page) => page.getByRole('region', { name: 'Answer' });
const models = (page: Page) =>
  page.getByRole('list', { name: 'By memory model' }).getByRole('button');

test('a litmus test’s final states stand against the models, and a cell plays its run', async ({
  page,
}) => {
  await page.goto('./');
  await openExample(page, 'MP: message passing');
  await expect(models(page)).toHaveText(['sc unreachable', 'store unreachable', 'pso reachable']);
  const table = page.getByRole('table');
  await expect(table.locator('tbody tr')).toHaveCount(4);
  await expect(table.locator('tfoot td')).toHaveText(['never', 'never', 'sometimes']);
  await expect(table.locator('.meets td')).toHaveText(['no', 'no', '']);
  await expect(table.locator('thead code')).toHaveText(['1:EAX', '1:EBX']);
  await expect(table.locator('.meets code')).toHaveText(['1', '0']);
  await expectAccessible(page);

  const saving = page.waitForEvent('download');
  await button(page, 'Save the certificate').click();
  const certificate = readFileSync(await (await saving).path(), 'utf8');
  expect(JSON.parse(certificate)).toMatchObject({ semantics: 'store' });

  for (const [model, eax, ebx] of [
    ['pso', 1, 0],
    ['sc', 0, 1],
  ] as const) {
    await button(page, `Play a run to 1:EAX=${eax}; 1:EBX=${ebx}; under ${model}`).click();
    await expect(answer(page)).toContainText(`reachable under ${model}`);
    await page.keyboard.press('End');
    await expect(stage(page)).toHaveAccessibleName(
      new RegExp(`P1 is in end \\(EAX = ${eax}, EBX = ${ebx}\\)`),
    );
  }
  await page.reload();
  await expect(stage(page)).toHaveAccessibleName(/P1 is in end \(EAX = 0, EBX = 1\)/);
});

const PETERSON = `var flag[2] = 0
var turn = 0

process P(i in 0..1) {
  loop {
    flag[i] = 1
    turn = 1 - i   # after you
    await flag[1 - i] == 0 || turn == i
    cs: flag[i] = 0
  }
}

target P0.cs & P1.cs
`;

const fences = (page: Page) => page.getByRole('group', { name: 'Fences' });
const proposed = (page: Page) => stage(page).locator('.line.fence, .row.fenced');

test('a visitor pastes Peterson’s lock, sees it fail line by line, and mends it with one click', async ({
  page,
  context,
}) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await page.goto('./');
  await button(page, 'Edit').click();
  await editor(page).press('ControlOrMeta+a');
  await page.evaluate((text) => navigator.clipboard.writeText(text), PETERSON);
  await editor(page).press('ControlOrMeta+v');
  await expect(models(page)).toHaveText(['sc safe', 'store unsafe', 'pso unsafe']);

  const steps = page.getByRole('region', { name: 'Steps of the run' }).getByRole('button');
  await expect(steps.first()).toContainText('line 6');
  const lines = stage(page).locator('.line.current');
  const seen = new Set<string | null>();
  for (const step of await steps.all()) {
    await step.click();
    await expect(step).toHaveAttribute('aria-current', 'step');
    for (const line of await lines.all()) seen.add(await line.getAttribute('data-line'));
  }
  expect([...seen].sort()).toEqual(['6', '7', '8', '9']);
  await expect(stage(page).locator('.line.alarm[data-line="9"]')).toHaveCount(2);

  await expect(fences(page)).toContainText('P0, P1, after line 7: turn = 1 - i');
  await expect(proposed(page)).toHaveCount(2);
  await expect(page.locator('.code-fenced')).toHaveText('turn = 1 - i');
  await expectAccessible(page);

  await button(page, 'Add the fences').click();
  await expect(models(page)).toHaveText(['sc safe', 'store safe', 'pso unsafe']);
  await expect(answer(page)).toContainText('Holds for unbounded buffers; certificate checked.');
  await expect(editor(page)).toContainText(/# after you\s*fence\s*await/);
  await expect(proposed(page)).toHaveCount(0);

  await models(page).last().click();
  await button(page, 'Add the fences').click();
  await expect(models(page)).toHaveText(['sc safe', 'store safe', 'pso safe']);
  await button(page, 'Take them out').click();
  await models(page).nth(1).click();
  await button(page, 'Take them out').click();
  await expect(editor(page)).not.toContainText('fence');
  await expect(fences(page)).toHaveAttribute('data-fences', '2');
});

test('an example under another model is still that example', async ({ page }) => {
  await page.goto('./');
  await openExample(page, 'Seqlock');
  await models(page).last().click();
  await expect(answer(page)).toHaveAttribute('data-reachable', 'true');
  await expect(page.locator('.picker-title')).toHaveText('Seqlock');
});

const UNFENCED = {
  'a litmus test': `X86 SB
{ x=0; y=0; }
 P0          | P1          ;
 MOV [x],$1  | MOV [y],$1  ;
 MOV EAX,[y] | MOV EAX,[x] ;
exists (0:EAX=0 /\\ 1:EAX=0)
`,
  'a Memorax program': `forbidden CS CS
data x = 0 : [0:1] y = 0 : [0:1]
process text
  write: x := 1;
  read: y = 0;
  CS: nop
process text
  write: y := 1;
  read: x = 0;
  CS: nop
`,
  automata: example('peterson'),
};

for (const [format, program] of Object.entries(UNFENCED)) {
  test(`fences are marked in ${format}, added, and taken out`, async ({ page }) => {
    await page.goto(addressOf({ program, view: 'reach' }));
    await expect(fences(page)).toHaveAttribute('data-fences', '2');
    await expect(proposed(page)).toHaveCount(2);
    await button(page, 'Add the fences').click();
    await expect(answer(page)).toHaveAttribute('data-reachable', 'false');
    await expect(answer(page)).toContainText('certificate checked');
    await button(page, 'Take them out').click();
    await expect(answer(page)).toHaveAttribute('data-reachable', 'true');
    expect(decodeLink(await sharedAddress(page)).program).toBe(program);
  });
}

test('a test with forall is told whether its claim holds, and how to get its fences', async ({
  page,
}) => {
  const program = UNFENCED['a litmus test'].replace(/exists.*/, 'forall (0:EAX=1 \\/ 1:EAX=1)');
  await openProgram(page, program);
  await expect(answer(page)).toContainText(/every final state .* fails under store.*exists ~/);
  await expect(fences(page)).toBeHidden();
  await models(page).first().click();
  await expect(answer(page)).toContainText('holds under sc');
  await openProgram(page, program.replace('forall', 'exists ~'));
  await expect(fences(page)).toHaveAttribute('data-fences', '2');
});

test('no fences are offered for a lock that fails under sc', async ({ page }) => {
  await page.goto(
    addressOf({ program: PETERSON.replace('turn == i', 'turn != i'), view: 'reach' }),
  );
  await expect(models(page)).toHaveText(['sc unsafe', 'store unsafe', 'pso unsafe']);
  await expect(fences(page)).toHaveAttribute('data-fences', 'hopeless');
  await expect(button(page, /^Add the fence/)).toHaveCount(0);
});
