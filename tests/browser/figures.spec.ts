import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import type { Page } from '@playwright/test';
import type { Link } from '../../www/pkg/tso_games.js';
import { addressOf, TALK } from './support/links.ts';
import { button, expectWinner } from './support/page.ts';
import { expect, expectAccessible, test } from './support/test.ts';

const FAIR: Link = {
  ...TALK,
  settings: { objective: 'safety', fairness: 'process', semantics: 'store' },
};

async function openExport(page: Page, link: Link, drawing = '.stage-picture'): Promise<void> {
  await page.goto(addressOf(link));
  await expect(page.locator(drawing)).toBeVisible();
  await button(page, 'Export').click();
}

async function saved(page: Page, name: string | RegExp): Promise<Buffer> {
  const saving = page.waitForEvent('download');
  await button(page.getByRole('dialog'), name).click();
  return readFileSync(await (await saving).path());
}

/** Opens the SVG of the dialog by itself, as a file on a machine without the page would be. */
async function openedAlone(page: Page): Promise<Page> {
  const saving = page.waitForEvent('download');
  await button(page, 'SVG').click();
  const path = test.info().outputPath((await saving).suggestedFilename());
  await (await saving).saveAs(path);
  const alone = await page.context().newPage();
  await alone.goto(pathToFileURL(path).href);
  await expect(alone.locator('parsererror')).toHaveCount(0);
  return alone;
}

/** The colour, family and width of each piece of text in the first drawing that matches. */
function lettering(page: Page, drawing: string) {
  return page
    .locator(drawing)
    .first()
    .evaluate(async (svg) => {
      await document.fonts.ready;
      return [...svg.querySelectorAll<SVGTextElement>('text:not(.motion *, .old, .old *)')].map(
        (text) => {
          const { fill, fontFamily } = getComputedStyle(text);
          return [
            text.textContent,
            fill,
            fontFamily.split(',')[0],
            Math.round(text.getComputedTextLength()),
          ];
        },
      );
    });
}

test('a stage looks the same outside the page, and saves as a sharp PNG', async ({ page }) => {
  await openExport(page, FAIR);
  const alone = await openedAlone(page);
  expect(await lettering(alone, 'svg')).toEqual(await lettering(page, '.stage-picture'));
  const file = (await saved(page, 'SVG')).toString();
  expect(file).toContain('data:font/woff2;base64,');
  expect(file).not.toMatch(/var\(|class=|url\("(?!data:)/);

  const png = await saved(page, 'PNG');
  expect(png.toString('latin1', 1, 4)).toBe('PNG');
  expect(png.readUInt32BE(16)).toBe(3 * Number(await alone.locator('svg').getAttribute('width')));
  await expectAccessible(page);
});

for (const [picture, style] of [
  ['spacetime', 'tso buffered'],
  ['execution', 'tso rf'],
] as const) {
  test(`the diagram ${picture} saves as SVG, PNG and TikZ`, async ({ page }) => {
    await openExport(page, { ...TALK, position: 11, options: { picture } }, '.diagram-picture');
    const alone = await openedAlone(page);
    expect(await lettering(alone, 'svg')).toEqual(await lettering(page, '.diagram-picture'));
    expect((await saved(page, 'PNG')).toString('latin1', 1, 4)).toBe('PNG');
    expect((await saved(page, 'TikZ')).toString()).toMatch(RegExp(`draw\\[.*${style}\\] \\(`));
  });
}

test('a dark page gives light figures, of its arena and of each automaton', async ({ page }) => {
  await page.emulateMedia({ colorScheme: 'dark' });
  await openExport(
    page,
    { ...FAIR, view: 'attractor', options: { detail: 'many' } },
    '.arena-picture',
  );
  const arena = await openedAlone(page);
  await expect(arena.locator('svg > rect')).toHaveAttribute('fill', '#ffffff');
  await expect(arena.getByText('starves P2')).toHaveCount(2);

  await page.getByRole('combobox', { name: 'Figure' }).selectOption('Automaton P3');
  await page.getByRole('radio', { name: 'dark' }).check();
  const automaton = await openedAlone(page);
  await expect(automaton.locator('svg > rect')).not.toHaveAttribute('fill', '#ffffff');
  await expect(automaton.locator('text')).toHaveCount(6 + 12);
  await expect(page.locator('html')).not.toHaveAttribute('data-theme');
});

test('the files for other tools hold this program, play and solution', async ({ page }) => {
  await openExport(page, FAIR);
  const text = async (name: RegExp) => (await saved(page, name)).toString();
  expect(await text(/TikZ/)).toContain('\\begin{tikzpicture}');
  expect(await text(/DOT/)).toMatch(/digraph[^]*rd\(x, 2\)/);
  expect(await text(/Beamer/)).toMatch(/\\documentclass.*beamer[^]*Both writes wait\./);
  expect(await text(/PGSolver/)).toMatch(/^parity \d+;/);
  expect(JSON.parse(await text(/^Certificate/))).toMatchObject({ winner: 'update' });
});

test('what cannot be exported says why', async ({ page }) => {
  await openExport(page, { program: `semantics dual\nprocess P; init q` });
  await expect(button(page, /^Certificate/)).toContainText('There is no game under dual');
  await expect(button(page, /Beamer/)).toBeDisabled();
  await page.setViewportSize({ width: 390, height: 800 });
  await expect(button(page, 'PNG')).toBeInViewport({ ratio: 1 });
});

test('hostile names stay text in the arena and in every file', async ({ page }) => {
  const [tag, tex] = ['<img src=x onerror=f()>', '50%_\\input{x}'];
  const program = `process "${tag}"; init "]]></svg>"; target ${JSON.stringify(tex)}
    "]]></svg>" -> ${JSON.stringify(tex)} : skip`;
  await page.goto(addressOf({ program, title: '</title><script>\u0001', view: 'attractor' }));
  await expectWinner(page, 'process');
  await expect(page.locator('.arena-picture')).toContainText(']]></svg>');
  await button(page, 'Export').click();
  await page.getByRole('combobox', { name: 'Figure' }).selectOption('Stage');
  const alone = await openedAlone(page);
  await expect(alone.locator('img, script')).toHaveCount(0);
  await expect(alone.locator('text')).toContainText([tag, ']]></svg>', tex]);
  expect((await saved(page, /TikZ/)).toString()).not.toContain('\\input{');
});
