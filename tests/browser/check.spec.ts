/** One place answers for a program: each model, a test's final states, and fences. */
import { readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { openExample } from './support/links.ts';
import { button, stage } from './support/page.ts';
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
