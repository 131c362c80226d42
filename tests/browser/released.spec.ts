/** What the page of each release shared or autosaved shows what it showed then. */
import type { Page } from '@playwright/test';
import { fixture } from './support/links.ts';
import { button } from './support/page.ts';
import { expect, test } from './support/test.ts';

interface Shared {
  name: string;
  fragment: string;
  /** Some or all of what `showing` gives. */
  shows: { title: string };
  /** Words of the visitor's own that were on screen. */
  says?: string;
}

const showing = (page: Page) =>
  page.evaluate(() => {
    const all = (selector: string) => [...document.querySelectorAll<HTMLElement>(selector)];
    return {
      title: document.title,
      answers: all('[data-winner], [data-reachable], [data-exists]').map(
        ({ dataset }) => dataset.winner ?? dataset.reachable ?? dataset.exists,
      ),
      stages: all('.stage-picture').map((stage) => stage.getAttribute('aria-label')),
      plays: all('.timeline').map(({ dataset }) => [dataset.position, dataset.length].join('/')),
      tab: all('nav [aria-current=page]')[0]?.textContent,
      diagrams: all('.diagram-picture').length,
      branches: all('[title^="Return to the line"]').length,
      ticks: all('.level-badge[data-passed]').length,
    };
  });

async function expectShown(page: Page, { name, shows, says }: Shared): Promise<void> {
  await expect.poll(() => showing(page), name).toMatchObject(shows);
  if (says) await expect(page.getByText(says).first(), name).toBeVisible();
}

for (const release of ['first-release', 'second-release']) {
  const links = JSON.parse(fixture(`${release}/links.json`)) as Shared[];
  const storage = JSON.parse(fixture(`${release}/autosaves.json`)) as Record<string, string>;

  test(`the links in ${release}`, async ({ page }) => {
    expect(links.length).toBeGreaterThan(1);
    for (const link of links) {
      await page.goto(`./#${link.fragment}`);
      await expectShown(page, link);
    }
  });

  test(`the autosaves in ${release}`, async ({ page }) => {
    await page.addInitScript((items) => void Object.assign(localStorage, items), storage);
    await page.goto('./');
    // Each autosave is of the last link with its title.
    const lastLinks = new Map(links.map((link) => [link.shows.title.split(' · ')[0] ?? '', link]));
    expect(lastLinks.size).toBe(Object.keys(storage).length);
    for (const [title, link] of lastLinks) {
      await button(page, 'Recent work').click();
      await page.locator('.recent-open b').getByText(title, { exact: true }).click();
      await expectShown(page, link);
    }
    await button(page, 'Recent work').click();
    await expect(page.locator('.recent-open')).toHaveCount(lastLinks.size);
  });
}
