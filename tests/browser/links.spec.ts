import { readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { decodeLink, encodeLink, Machine, withSettings } from '../../www/pkg/tso_games.js';
import type { Link, Move, Settings } from '../../www/pkg/tso_games.js';
import {
  addressOf,
  append,
  editor,
  fixture,
  openExample,
  sharedAddress,
  TALK,
} from './support/links.ts';
import { button } from './support/page.ts';
import { expect, expectAccessible, test } from './support/test.ts';

const games = JSON.parse(
  readFileSync(new URL('../conformance/games.json', import.meta.url), 'utf8'),
) as { program: string }[];

/** A program, a game, a play of it and a caption, all by a seeded choice. */
function randomLink(seed: number) {
  let random = seed * 7919;
  const pick = <T>(among: readonly T[]) =>
    among[(random = (random * 48271) % 0x7fffffff) % among.length] as T;
  const settings: Settings = {
    objective: pick(['reach', 'safety']),
    fairness: pick(['none', 'update', 'process', 'both']),
    semantics: pick(['store', 'load']),
  };
  const program = withSettings(pick(games).program, settings);
  const machine = new Machine(program, settings, true);
  const moves: Move[] = [];
  for (
    let frame = machine.start();
    !frame.ending && moves.length < 30;
    frame = machine.frame(moves)
  ) {
    moves.push(pick(machine.choices(frame.position).filter(({ disabled }) => !disabled)).move);
  }
  const position = pick([0, ...moves.map((_, at) => at + 1)]);
  const captions = [{ step: position, text: `Caption number ${seed}` }];
  return {
    program,
    title: `Random ${seed}`,
    play: machine.printPlay(moves),
    position,
    captions,
  } satisfies Link;
}

async function shown(page: Page, caption: string) {
  await expect(page.getByText(caption).first()).toBeVisible();
  return {
    title: await page.title(),
    winner: await page.locator('[data-winner]').getAttribute('data-winner'),
    stage: await page.locator('.stage[aria-busy=false] .stage-picture').getAttribute('aria-label'),
    position: await page.locator('.timeline').getAttribute('data-position'),
    length: await page.locator('.timeline').getAttribute('data-length'),
  };
}

test('a shared link shows the same in a fresh profile, for random programs and plays', async ({
  page,
  freshPage,
}) => {
  for (let seed = 1; seed <= 5; seed++) {
    const link = randomLink(seed);
    await page.goto(addressOf(link));
    const here = await shown(page, `Caption number ${seed}`);
    expect(here.position).toBe(String(link.position));
    const address = await sharedAddress(page);
    expect(decodeLink(address)).toMatchObject(link);
    const other = await freshPage();
    await other.goto(address);
    expect(await shown(other, `Caption number ${seed}`)).toEqual(here);
    await other.close();
  }
});

test('the links that people have saved open as they did', async ({ page }) => {
  const saved = JSON.parse(fixture('links.json')) as {
    name: string;
    fragment: string;
    winners: string[];
    position: number;
  }[];
  expect(saved.length).toBeGreaterThan(0);
  for (const { name, fragment, winners, position } of saved) {
    await page.goto(`./#${fragment}`);
    const named = () =>
      page.locator('[data-winner]').evaluateAll((all) => all.map((one) => one.dataset.winner));
    await expect.poll(named, name).toEqual(winners);
    await expect(page.locator('.timeline').first(), name).toHaveAttribute(
      'data-position',
      String(position),
    );
  }
});

test('Share holds the text as edited, and warns that loopback is private', async ({
  page,
  context,
}) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await page.goto(addressOf(TALK));
  await append(page, '# A remark');
  await button(page, 'Share').click();
  await page.getByRole('textbox', { name: 'Title' }).fill('Renamed');
  await expect(page.getByRole('dialog')).toContainText('others cannot open this link');
  await button(page, 'Copy').first().click();
  await expect(button(page, 'Copied')).toBeVisible();
  const copied = decodeLink(await page.evaluate(() => navigator.clipboard.readText()));
  expect(copied).toMatchObject({ ...TALK, title: 'Renamed', program: `${TALK.program}# A remark` });
  await expectAccessible(page);
});

test('Back and Forward return to each program as it was left, and so does a reload', async ({
  page,
}) => {
  await page.goto(addressOf(TALK));
  await append(page, '# First');
  await openExample(page, 'Writing for ever');
  await append(page, '# Second');
  await page.goBack();
  await expect(editor(page)).toContainText('# First');
  await expect(page.locator('.timeline')).toHaveAttribute('data-position', '3');
  await page.goForward();
  await expect(editor(page)).toContainText('# Second');
  await append(page, ', just typed');
  await page.reload();
  expect(decodeLink(await sharedAddress(page)).program).toContain('# Second, just typed');
  await page.goBack();
  await expect(page).toHaveTitle(/^My talk/);
});

test('a link that cannot be read gets its cause, and the program stays', async ({ page }) => {
  const whole = encodeLink(TALK);
  await page.goto(`./#${whole.slice(0, -20)}`);
  await expect(page.getByRole('alert')).toContainText('truncated');
  await button(page, 'Dismiss').click();
  await append(page, '# Mine');
  for (const [fragment, cause] of [
    [`v1=A${whole.slice(4)}`, 'damaged'],
    ['v2=abc', 'later version'],
    ['program=var%2', 'truncated'],
  ] as const) {
    await page.goto(`./#${fragment}`);
    await expect(page.getByRole('alert')).toContainText(cause);
    await expect(editor(page)).toContainText('# Mine');
    await button(page, 'Dismiss').click();
  }
});

test('a reload has the last change, even if the address took it as the page left', async ({
  page,
}) => {
  // The pause before the address changes now ends after the browser has fixed what to reload.
  await page.addInitScript(() => {
    const held: (() => void)[] = [];
    const later = setTimeout;
    const hold = (work: () => void, pause?: number) =>
      pause === 400 ? -held.push(work) : later(work, pause);
    Object.assign(window, { setTimeout: hold });
    addEventListener('beforeunload', () => {
      for (const work of held) work();
    });
  });
  await page.goto(addressOf(TALK));
  await append(page, '# Just typed');
  await page.reload();
  expect(decodeLink(await sharedAddress(page)).program).toContain('# Just typed');
});
