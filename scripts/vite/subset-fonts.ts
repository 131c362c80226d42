/** Halves the site's fonts by dropping the glyphs, weights and hints that the page does not use. */
import subsetFont from 'subset-font';
import type { Plugin } from 'vite';

const range = (first: number, last: number) =>
  String.fromCodePoint(...Array.from({ length: last - first + 1 }, (_, index) => first + index));

/** Any other character is drawn in one of the visitor's own fonts. */
const LATIN = `${range(0x20, 0x7e)}${range(0xa0, 0xff)}‘’“”–—…′−`;
const SYMBOLS = '←↑→↓⇒∀∃∞∧∨≠≤≥⊥⟨⟩';

export function subsetFonts(): Plugin {
  return {
    name: 'subset-fonts',
    async generateBundle(_, bundle) {
      for (const file of Object.values(bundle)) {
        if (file.type !== 'asset' || !file.fileName.endsWith('.woff2')) continue;
        const options = {
          targetFormat: 'woff2' as const,
          noHinting: true,
          keepFeatures: ['kern', 'liga', 'tnum'],
          ...(file.fileName.includes('-wght-') && {
            variationAxes: { wght: { min: 400, max: 700 } },
          }),
        };
        const characters = file.fileName.includes('KaTeX_Main') ? SYMBOLS : LATIN;
        file.source = await subsetFont(Buffer.from(file.source), characters, options);
      }
    },
  };
}
