import { execFileSync } from 'node:child_process';
import { copyFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { addressOf, append, editor, savePage, sharedAddress, TALK } from './support/links.ts';
import { button } from './support/page.ts';
import { dist } from './support/site.ts';
import { expect, test } from './support/test.ts';

const HOSTILE = [
  '<img src=x onerror=alert(1)>',
  'a"b',
  '50%_\\input{x}',
  '</script>',
  '<!--',
  '$&',
];

test('a saved page opens its talk from disk, and can be saved again', async ({
  page,
  freshPage,
}, info) => {
  await page.goto(addressOf(TALK));
  await savePage(page, info.outputPath('first.html'));

  const offline = await freshPage();
  await offline.context().setOffline(true);
  await offline.goto(pathToFileURL(info.outputPath('first.html')).href);
  await expect(offline.getByText('Both writes wait.').first()).toBeVisible();
  await expect(offline.locator('[data-winner]')).toHaveAttribute('data-winner', 'update');
  await append(offline, '# On the train');
  await savePage(offline, info.outputPath('second.html'));

  await offline.goto(pathToFileURL(info.outputPath('second.html')).href);
  await append(offline, ', again');
  await expect(editor(offline)).toContainText('# On the train, again');
  await button(offline, 'Share').click();
  await expect(offline.getByRole('dialog')).toContainText('is a file on your computer');
});

test('hostile names, titles and captions stay text, in the site and in a saved page', async ({
  page,
}, info) => {
  const words = HOSTILE.join(' ');
  const [markup, quote, tex, close] = HOSTILE.map((name) => JSON.stringify(name));
  const program = `var ${quote} = ${tex}
    process ${markup}
    init ${close}
    target ${markup}
    ${close} -> ${markup} : wr(${quote}, ${markup})`;
  await page.goto(addressOf({ program, title: words, captions: [{ step: 0, text: words }] }));
  await savePage(page, info.outputPath('hostile.html'));
  for (const address of [page.url(), pathToFileURL(info.outputPath('hostile.html')).href]) {
    await page.goto(address);
    await expect(page).toHaveTitle(`${words} · TSO games`);
    await expect(page.locator('[data-winner]')).toHaveAttribute('data-winner', 'process');
    await expect(page.locator('.stage-picture')).toContainText('</script>');
    await expect(page.locator('.caption')).toContainText(words);
    await expect(page.locator('img[onerror]')).toHaveCount(0);
  }
});

test('both forms refuse a script that is not theirs', async ({ page, problems }, info) => {
  copyFileSync(`${dist}tso-games.html`, info.outputPath('alone.html'));
  for (const address of ['./', pathToFileURL(info.outputPath('alone.html')).href]) {
    await page.goto(address);
    await expect(page.locator('[data-winner]')).toBeVisible();
    await page.evaluate(() => {
      const textContent = 'document.body.dataset.ran = "yes"';
      document.body.append(Object.assign(document.createElement('script'), { textContent }));
    });
    await expect
      .poll(() => problems.splice(0))
      .toEqual([expect.stringContaining('Content Security Policy')]);
    await expect(page.locator('body')).not.toHaveAttribute('data-ran');
  }
});

test('a build that knows its public address makes links that lead there', async ({
  page,
}, info) => {
  const base = 'https://example.org/games/';
  copyFileSync(`${dist}licenses.txt`, info.outputPath('licenses.txt'));
  execFileSync(
    'node_modules/.bin/vite',
    ['build', '--mode', 'single-file', '--outDir', info.outputDir],
    {
      cwd: `${dist}..`,
      env: { ...process.env, TSO_BASE_URL: base },
    },
  );
  await page.goto(pathToFileURL(info.outputPath('tso-games.html')).href);
  expect(await sharedAddress(page)).toContain(`${base}#v1=`);
});
