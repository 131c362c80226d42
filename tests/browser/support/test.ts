import { AxeBuilder } from '@axe-core/playwright';
import { test as base, expect, type BrowserContext, type Page } from '@playwright/test';
import { serveSite } from './site.ts';

export { expect };

interface Fixtures {
  /**
   * Console errors, uncaught exceptions and requests to other origins. Any that are left fail the
   * test; a test that provokes one takes it out with `splice` and asserts on it.
   */
  problems: string[];
  /** Opens a page in a new browser profile, watched like the first. */
  freshPage: () => Promise<Page>;
}

function watch(context: BrowserContext, site: string, problems: string[]): void {
  context.on('console', (message) => {
    if (message.type() === 'error') problems.push(`console error: ${message.text()}`);
  });
  context.on('weberror', (error) => problems.push(`uncaught: ${error.error().message}`));
  context.on('request', (request) => {
    const url = new URL(request.url());
    const local = ['file:', 'data:', 'blob:'].includes(url.protocol);
    if (!local && url.origin !== new URL(site).origin) problems.push(`request to ${url.href}`);
  });
}

/** Playwright's `test`, on the built site: open it with `page.goto('./')`. */
export const test = base.extend<Fixtures, { site: string }>({
  site: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads dependencies from the pattern.
    async ({}, use) => {
      const site = await serveSite();
      await use(site.url);
      site.close();
    },
    { scope: 'worker' },
  ],
  baseURL: ({ site }, use) => use(site),
  problems: [
    async ({ context, site }, use) => {
      const problems: string[] = [];
      watch(context, site, problems);
      await use(problems);
      expect(problems).toEqual([]);
    },
    { auto: true },
  ],
  freshPage: async ({ browser, site, problems }, use) => {
    const contexts: BrowserContext[] = [];
    await use(async () => {
      const context = await browser.newContext();
      contexts.push(context);
      watch(context, site, problems);
      return context.newPage();
    });
    await Promise.all(contexts.map((context) => context.close()));
  },
});

/** The rules whose result depends on the colours. The schemes differ in nothing else. */
const COLOUR_RULES = ['color-contrast', 'link-in-text-block'];

/** Runs axe on the page as it stands, in the dark and in the light colour scheme. */
export async function expectAccessible(page: Page): Promise<void> {
  for (const colorScheme of ['dark', 'light'] as const) {
    await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
    // The page has no frames, so axe needs no second page in which to join their results.
    const axe = new AxeBuilder({ page }).setLegacyMode().options({ resultTypes: ['violations'] });
    if (colorScheme === 'dark') axe.withRules(COLOUR_RULES);
    const { violations } = await axe.analyze();
    const found = violations.flatMap(({ id, nodes }) =>
      nodes.map((node) => `${id} at ${node.target.join(' ')}: ${node.failureSummary ?? ''}`),
    );
    expect(found, `axe, ${colorScheme}`).toEqual([]);
  }
}
