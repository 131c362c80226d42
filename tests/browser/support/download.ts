import { gzipSync } from 'node:zlib';
import type { Page } from '@playwright/test';
import { expectWinner } from './page.ts';

export const MOST_KILOBYTES = 800;

/** Opens the site, and gives the gzipped kilobytes of all that has come before its first verdict. */
export async function downloadBeforeVerdict(page: Page): Promise<number> {
  const addresses = new Set<string>();
  page.context().on('response', (response) => addresses.add(response.url()));
  await page.goto('./');
  await expectWinner(page, 'update');
  let bytes = 0;
  for (const address of [...addresses].filter((address) => address.startsWith('http')))
    bytes += gzipSync(await (await page.request.get(address)).body()).length;
  return bytes / 1000;
}
