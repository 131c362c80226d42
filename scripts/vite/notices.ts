/** Adds the notices that Vite's list of licences misses: those of the fonts and the worker's code. */
import { appendFileSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Plugin } from 'vite';

const PACKAGES = [
  '@dagrejs/dagre',
  '@dagrejs/graphlib',
  '@fontsource-variable/inter',
  '@fontsource/jetbrains-mono',
  '@fontsource/stix-two-text',
];

/** KaTeX's licence file covers its code. This is what its font files say of themselves. */
const KATEX_FONTS = `Copyright (c) 2009-2010, Design Science, Inc. (www.mathjax.org)
Copyright (c) 2014-2018 Khan Academy (www.khanacademy.org),
with Reserved Font Names KaTeX_Main, KaTeX_SansSerif and KaTeX_Typewriter.
Licensed under the SIL Open Font License, Version 1.1, whose text is above.
`;

export function moreNotices(licenseFile: string): Plugin {
  return {
    name: 'more-notices',
    writeBundle({ dir = '.' }) {
      const notices = PACKAGES.map((name) => {
        const license = new URL(`../../node_modules/${name}/LICENSE`, import.meta.url);
        return `\n## ${name}\n\n${readFileSync(license, 'utf8')}`;
      });
      appendFileSync(
        resolve(dir, licenseFile),
        `${notices.join('')}\n## KaTeX's fonts\n\n${KATEX_FONTS}`,
      );
    },
  };
}
