/** Builds the page as tso-games.html, with its script, worker, wasm, styles and fonts inside. */
import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Plugin, Rolldown } from 'vite';
import { afterCharset, policyTag } from './policy.ts';

/** Where "Save as HTML" puts the link that the file opens. */
const savedLink = '<meta name="saved-link" content="">';

function take(bundle: Rolldown.OutputBundle, extension: string): string {
  const [file, ...others] = Object.values(bundle).filter((f) => f.fileName.endsWith(extension));
  if (!file || others.length > 0) throw new Error(`expected exactly one ${extension} file`);
  Reflect.deleteProperty(bundle, file.fileName);
  return file.type === 'chunk' ? file.code : Buffer.from(file.source).toString();
}

/** Script that the HTML parser leaves as it is, and so keeps its hash. */
function inert(script: string): string {
  if (script.includes('\0') || script.includes('\r')) throw new Error('raw NUL or CR in a script');
  return script.replace(/<(?=\/script|!--)/gi, '\\x3C');
}

function assemble(bundle: Rolldown.OutputBundle, licenses: string): string {
  const script = inert(take(bundle, '.js'));
  const inside = [
    `<style>${take(bundle, '.css')}</style>`,
    `<script type="module">${script}</script>`,
    `<template>${licenses.replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</template>`,
  ];
  const page = take(bundle, '.html')
    .replace(/<script type="module"[^>]*><\/script>|<link rel="stylesheet"[^>]*>/g, '')
    .replace('</head>', (end) => `${inside.join('\n')}\n${end}`);
  const outside = Object.keys(bundle);
  if (outside.length > 0) throw new Error(`not in the single file: ${outside.join(', ')}`);
  return afterCharset(page, `${policyTag('', script)}\n${savedLink}`);
}

/** Runs after the site is built, whose list of licences it takes in. */
export function singleFile(licenseFile: string): Plugin {
  return {
    name: 'single-file',
    config: () => ({
      build: {
        emptyOutDir: false,
        assetsInlineLimit: () => true,
        cssCodeSplit: false,
        modulePreload: false,
        chunkSizeWarningLimit: Infinity,
        rolldownOptions: { output: { codeSplitting: false } },
      },
    }),
    // Vite inlines every asset but the icon.
    transformIndexHtml: {
      order: 'pre',
      handler: (html, { filename }) =>
        html.replace(/(?<=<link rel="icon" href=")[^"]*/, (path) => {
          const icon = readFileSync(resolve(dirname(filename), path), 'base64');
          return `data:image/svg+xml;base64,${icon}`;
        }),
    },
    generateBundle: {
      order: 'post',
      handler({ dir = '.' }, bundle) {
        const source = assemble(bundle, readFileSync(resolve(dir, licenseFile), 'utf8'));
        this.emitFile({ type: 'asset', fileName: 'tso-games.html', source });
      },
    },
  };
}
