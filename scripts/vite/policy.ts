/** The content security policy: our own script runs, and nothing reaches another origin. */
import { createHash } from 'node:crypto';
import type { Plugin } from 'vite';

/** `origin` is `'self'` for the site and empty for the single file, which loads nothing. */
export function policyTag(origin: string, inlineScript: string): string {
  const hash = createHash('sha256').update(inlineScript).digest('base64');
  const directives = [
    `default-src 'none'`,
    `script-src ${origin} 'sha256-${hash}' 'wasm-unsafe-eval'`,
    // The editor writes style sheets of its own.
    `style-src ${origin} 'unsafe-inline'`,
    // The page holds its workers' script.
    'worker-src blob:',
    ...['connect', 'font', 'img'].map((kind) => `${kind}-src ${origin} data: blob:`),
    `base-uri 'none'`,
    `form-action 'none'`,
  ];
  const policy = directives.join('; ').replaceAll('  ', ' ');
  return `<meta http-equiv="Content-Security-Policy" content="${policy}">`;
}

/** A policy governs only what follows it, and the charset must stay within the first kilobyte. */
export function afterCharset(html: string, tags: string): string {
  const charset = /<meta charset=[^>]*>/i;
  if (!charset.test(html)) throw new Error('index.html must declare its charset');
  return html.replace(charset, (tag) => `${tag}\n${tags}`);
}

/** Browsers load no modules from disk, so there the site hands over to the single file. */
const fromDisk = `if (location.protocol === 'file:') location.replace('tso-games.html' + location.hash)`;

export function sitePolicy(): Plugin {
  return {
    name: 'site-policy',
    apply: 'build',
    transformIndexHtml: (html) =>
      afterCharset(html, `${policyTag(`'self'`, fromDisk)}\n<script>${fromDisk}</script>`),
  };
}
