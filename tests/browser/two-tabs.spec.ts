/** Two tabs do things at random, and neither loses what it wrote last. `TSO_SEED` asks for another walk. */
import type { Page } from '@playwright/test';
import { append, openExample } from './support/links.ts';
import { button, openView, typeProgram } from './support/page.ts';
import { expect, test } from './support/test.ts';
import { autosaved, recent, say, shown } from './support/work.ts';

const SEEDS = process.env.TSO_SEED ? [Number(process.env.TSO_SEED)] : [1, 2, 3];
const STEPS = 40;

type Pick = <Item>(items: readonly Item[]) => Item;

function picker(seed: number): Pick {
  let state = seed;
  return <Item>(items: readonly Item[]) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return items[Math.floor((state / 2 ** 32) * items.length)] as Item;
  };
}

const has = (link: unknown, mark: string) => JSON.stringify(link).includes(mark);

class Tab {
  readonly page: Page;
  /** For each entry of the history, the step that opened its work. */
  readonly #openings = [0];
  /** The words that were written last, and into what. */
  last: { mark: string; opening: number | undefined } | undefined;

  constructor(page: Page) {
    this.page = page;
  }

  #place() {
    return this.page.evaluate(() => ({
      index: navigation.currentEntry?.index ?? 0,
      back: navigation.canGoBack,
      forward: navigation.canGoForward,
    }));
  }

  /** Does what may add an entry to the history. Without `opening`, the work stays the same. */
  async #push(act: () => Promise<void>, opening?: number): Promise<void> {
    const before = this.#openings[(await this.#place()).index];
    await act();
    this.#openings[(await this.#place()).index] = opening ?? before ?? 0;
  }

  async #write(mark: string, write: () => Promise<void>): Promise<void> {
    const opening = this.#openings[(await this.#place()).index];
    await write();
    this.last = { mark, opening };
  }

  /** Where the history leads to the work that was written last, that is on screen. */
  async #travel(way: 'back' | 'forward' | 'reload'): Promise<void> {
    if (way === 'reload') await this.page.reload();
    else if (!(await this.#place())[way]) return;
    else await (way === 'back' ? this.page.goBack() : this.page.goForward());
    const link = JSON.stringify(await shown(this.page));
    if (this.last && this.last.opening === this.#openings[(await this.#place()).index])
      expect(link).toContain(this.last.mark);
  }

  async #openRecent(pick: Pick): Promise<void> {
    const rows = await recent(this.page);
    const row = Math.min(pick([0, 0, 1]), (await rows.count()) - 1);
    await (row < 0 ? button(this.page, 'Close') : rows.nth(row).locator('.recent-open')).click();
  }

  actions(step: number, pick: Pick): Record<string, () => Promise<void>> {
    const [{ page }, mark] = [this, `mark_${step}_`];
    const view = (name: string) => this.#push(() => openView(page, name));
    return {
      append: () => this.#write(mark, () => append(page, `\n# ${mark}`)),
      replace: () =>
        this.#write(mark, () => typeProgram(page, `process ${mark}\ninit a\na -> a : skip\n`)),
      caption: async () => {
        await view('Play');
        await this.#write(mark, () => say(page, mark));
      },
      view: () => view(pick(['Play', 'Check', 'Compare'])),
      example: () => this.#push(() => openExample(page, 'Writing for ever'), step),
      recent: () => this.#push(() => this.#openRecent(pick), step),
      reload: () => this.#travel('reload'),
      back: () => this.#travel('back'),
      forward: () => this.#travel('forward'),
    };
  }
}

for (const seed of SEEDS) {
  test(`two tabs keep what each wrote last, with seed ${seed}`, async ({ page, context }) => {
    test.slow();
    const pick = picker(seed);
    await page.goto('./');
    await append(page, '# In both tabs');
    await expect.poll(() => autosaved(page)).toHaveLength(1);
    const other = await context.newPage();
    await other.goto('./');
    await button(other, 'Edit').waitFor();
    const tabs = [new Tab(page), new Tab(other)];

    const marks = () => tabs.flatMap(({ last }) => last?.mark ?? []);
    const unsaved = async () => {
      const links = await autosaved(page);
      return marks().filter((mark) => !has(links, mark));
    };
    for (let step = 1; step <= STEPS; step++) {
      const tab = pick(tabs);
      const [name, act] = pick(Object.entries(tab.actions(step, pick)));
      await test.step(`${step}: ${name} in tab ${tabs.indexOf(tab)}`, act);
      // In between, steps follow each other before the page has saved.
      if (step % 5 === 0) await expect.poll(unsaved).toEqual([]);
    }

    expect(marks()).toHaveLength(2);
    await Promise.all(tabs.map((tab) => tab.page.close()));
    const later = await context.newPage();
    await later.goto('./');
    for (const mark of marks()) {
      const rows = await recent(later);
      const row = (await autosaved(later)).findIndex((link) => has(link, mark));
      await rows.nth(row).locator('.recent-open').click();
      expect(JSON.stringify(await shown(later))).toContain(mark);
    }
  });
}
