import { readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { parse } from '../../www/pkg/tso_games.js';
import { addressOf, append, editor } from './support/links.ts';
import { button, choose, expectWinner, stage, verdict } from './support/page.ts';
import { expect, expectAccessible, test } from './support/test.ts';

const PROGRAM = `# Zoë’s program
var flag = 0
process P
  init start
  start -> done : wr(flag, 1)
process Q
  init still
  target seen
  still -> seen : rd(flag, 1)
`;

const LITMUS = `X86 SB
{ }
 P0          | P1          ;
 MOV [x],$1  | MOV [y],$1  ;
 MOV EAX,[y] | MOV EAX,[x] ;
exists (0:EAX=0 /\\ 1:EAX=0)
`;

const RMM = `forbidden
  END
data
  turn = 0 : [0:1]
process
text
  write: turn := 1;
  END: nop
`;

const problems = (page: Page) => page.getByRole('list', { name: 'Problems' });

async function openFile(page: Page, name: string, buffer: Buffer): Promise<void> {
  const choosing = page.waitForEvent('filechooser');
  await button(page, 'Open').click();
  await (await choosing).setFiles({ name, mimeType: 'application/octet-stream', buffer });
}

test.beforeEach(async ({ page }) => {
  await page.goto(addressOf({ program: PROGRAM }));
  await button(page, 'Edit').click();
});

test('an error is marked in place, and its message leads there', async ({ page }) => {
  await append(page, '  seen -> seen : rd(flog, 1)');
  await expect(page.locator('.cm-lintRange-error')).toHaveText('flog');
  await expect(problems(page)).toContainText(/Line 10: unknown variable flog.*flag/);
  await expectAccessible(page);
  await problems(page).getByRole('button').click();
  await page.keyboard.type('flag');
  await expect(problems(page)).toBeHidden();
});

test('completion offers the states of this process, and the variables', async ({ page }) => {
  const offered = page.getByRole('listbox').locator('.cm-completionLabel');
  await append(page, '  seen -> ');
  await page.keyboard.type('s');
  await expect(offered).toHaveText(['seen', 'still']);
  await page.keyboard.press('Tab');
  await page.keyboard.type(' : wr(');
  await expect(offered).toHaveText(['flag']);
  await page.keyboard.press('Tab');
  await page.keyboard.type(', 0)\ntarget P.');
  await expect(offered).toHaveText(['done', 'start']);
  await expect(editor(page)).toContainText('seen -> seen : wr(flag, 0)');
  await expect(editor(page).locator('.code-variable').last()).toHaveText('flag');
});

test('code is indented, coloured and completed as it is typed', async ({ page }) => {
  const offered = page.getByRole('listbox').locator('.cm-completionLabel');
  await editor(page).fill('var ready[2] = 0\n');
  await page.keyboard.type('process W(i in 0..1) {\nlocal tries = 0\nwhile rea');
  await expect(offered.first()).toHaveText('ready');
  await page.keyboard.press('Tab');
  await page.keyboard.type('[i] == 0 {\nagain: fence\n}\n}\ntarget W0.');
  await expect(offered).toHaveText(['again', 'end', 'tries']);
  await page.keyboard.press('Tab');
  expect((await editor(page).locator('.cm-line').allTextContents()).slice(1)).toEqual([
    'process W(i in 0..1) {',
    '  local tries = 0',
    '  while ready[i] == 0 {',
    '    again: fence',
    '  }',
    '}',
    'target W0.again',
  ]);
  await expect(editor(page).locator('.code-label')).toHaveText('again');
  await expect(editor(page).locator('.code-instruction')).toHaveText('fence');
  await expect(stage(page).locator('.line.current')).toHaveCount(2);
});

test('a piece of a Memorax file is pasted into it, and faulty code onto the page', async ({
  page,
  context,
}) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  const paste = async (text: string) => {
    await page.evaluate((text) => navigator.clipboard.writeText(text), text);
    await page.keyboard.press('ControlOrMeta+v');
  };
  await editor(page).fill(RMM);
  await paste('text\n  nop\n');
  await expect(editor(page)).toContainText(/END: nop\s*text\s*nop/);
  await expect(page.getByRole('dialog')).toBeHidden();
  await editor(page).blur();
  await paste('process P {\n  x = 1\n}\n');
  await expect(problems(page)).toContainText('Line 2');
  await expect(editor(page)).toContainText('x = 1');
});

/** What the verdict's card says from now on. */
const nextVerdicts = (page: Page) =>
  verdict(page).evaluateHandle((card) => {
    const texts: string[] = [];
    const observer = new MutationObserver(() => texts.push(card.textContent));
    observer.observe(card, { subtree: true, childList: true });
    return texts;
  });

test('a counter without a bound is read elsewhere from the first', async ({ page }) => {
  await editor(page).press('ControlOrMeta+End');
  await expectWinner(page, 'update');
  const shown = await nextVerdicts(page);
  await page.keyboard.insertText('\nvar n = 0\nprocess R { loop { n += 1 } }');
  await expect(verdict(page)).toContainText('no bound was found for the values that');
  expect((await shown.jsonValue())[0]).toContain('Reading the program');
});

test('after a slow reading, typing goes on while the text is read elsewhere', async ({ page }) => {
  // Every reading on this thread now seems to take a second.
  await page.evaluate(() => {
    let time = performance.now();
    performance.now = () => (time += 1000);
  });
  await append(page, '# slow\n');
  await expectWinner(page, 'update');
  const shown = await nextVerdicts(page);
  await page.keyboard.insertText('var');
  await expect(problems(page)).toContainText('Line 11');
  expect((await shown.jsonValue())[0]).toContain('Reading the program');
  await page.keyboard.insertText(' more = 0');
  await expectWinner(page, 'update');
});

test('a line leads to its edge, and an edge to its line', async ({ page }) => {
  await editor(page).locator('.cm-line', { hasText: 'wr(flag, 1)' }).click();
  await expect(page.locator('.row.marked')).toHaveAttribute('data-edge', '0 0');
  await page.locator('[data-edge="1 0"]').click();
  await expect(page.locator('.code-marked')).toHaveText('still -> seen : rd(flag, 1)');
});

test('a file in any encoding is saved as the clean text', async ({ page }) => {
  const windows = PROGRAM.replaceAll('\n', '\r\n');
  for (const [name, bytes] of [
    ['wide', Buffer.from(`\uFEFF${windows}`, 'utf16le')],
    ['western', Buffer.from(windows.replace('’', '\x92'), 'latin1')],
  ] as const) {
    await openFile(page, `${name}.tso`, bytes);
    await expect(page).toHaveTitle(new RegExp(`^${name}`));
    const saving = page.waitForEvent('download');
    await button(page, 'Save').click();
    expect((await saving).suggestedFilename()).toBe(`${name}.tso`);
    expect(readFileSync(await (await saving).path(), 'utf8')).toBe(PROGRAM);
  }
  await openFile(page, 'photo.png', Buffer.from('\x89PNG\r\n\x1a\n\0\0\0\0\0\0', 'latin1'));
  await expect(page.getByRole('alert')).toHaveText(/Cannot open photo.png: it is not a text file/);
});

test('a pasted litmus test and a dropped Memorax file stay as they were written', async ({
  page,
  context,
}) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await page.evaluate((text) => navigator.clipboard.writeText(text), LITMUS);
  await editor(page).press('ControlOrMeta+v');
  await expect(editor(page)).toContainText('MOV [y],$1');
  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], 'turn.rmm'));
    return transfer;
  }, RMM);
  await editor(page).dispatchEvent('drop', { dataTransfer });
  await expect(editor(page)).toContainText('write: turn := 1');
  await expect(page.locator('[data-reachable]')).toBeVisible();
  await button(page, 'Recent work').click();
  await expect(page.getByRole('dialog').getByRole('listitem')).toHaveText([
    /turn/,
    /Pasted litmus/,
    /Zoë’s program/,
  ]);
});

test('a text in another format that was typed is read, coloured and saved as that', async ({
  page,
}) => {
  await editor(page).fill(RMM);
  await expect(page.locator('[data-line="7"]')).toHaveClass(/current/);
  await expect(editor(page).locator('.code-instruction')).toHaveText(['write', 'nop']);
  const saving = page.waitForEvent('download');
  await button(page, 'Save').click();
  expect((await saving).suggestedFilename()).toBe('program.rmm');
  await editor(page).fill('init s0\nfinal s1\ns0 -> s1 : !a\n');
  await button(page, 'Convert').click();
  await expect(page.getByRole('textbox', { name: 'Channel system' })).toContainText('!a');
});

test('a faulty import shows line and cause, keeps both texts, and can be mended', async ({
  page,
}) => {
  const faulty = LITMUS.replace('MOV EAX,[y]', 'FLY EAX,[y]');
  await openFile(page, 'SB.litmus', Buffer.from(faulty));
  await expect(problems(page)).toContainText(/Line 5: .*FLY/i);
  await expect(page.getByRole('textbox', { name: 'SB' })).toHaveValue(faulty);
  await expect(page.locator('.cm-content')).toContainText('Zoë’s program');
  await expectAccessible(page);
  await page.getByRole('textbox', { name: 'SB' }).fill(LITMUS);
  await button(page, 'Try again').click();
  await expect(editor(page)).toContainText('MOV [y],$1');
});

test('the guide fits the screen, and it and the new program are valid', async ({ page }) => {
  await button(page, 'New').click();
  await expect(editor(page)).toContainText('process P2');
  await expect(problems(page)).toBeHidden();
  await button(page, 'Syntax').click();
  const guide = page.getByRole('dialog');
  for (const [notation, word] of [
    ['Code', 'faa'],
    ['Automata', 'init'],
  ] as const) {
    await choose(page, 'Processes as', notation);
    await expect(guide.locator('pre')).toContainText(word);
    expect(parse(await guide.locator('pre').innerText()).diagnostics).toEqual([]);
    expect(await guide.evaluate((box) => box.scrollHeight - box.clientHeight)).toBe(0);
  }
  await expectAccessible(page);
});
