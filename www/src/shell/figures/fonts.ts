/** The page's own fonts, as rules that hold them. */

const inlined = new Map<string, string>();

async function dataUrl(address: string): Promise<string> {
  const known = inlined.get(address);
  if (known) return known;
  const response = await fetch(address);
  if (!response.ok)
    throw new Error(`a font could not be read: the server answered ${response.status}`);
  const bytes = new Uint8Array(await response.arrayBuffer());
  const url = `data:font/woff2;base64,${btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''))}`;
  inlined.set(address, url);
  return url;
}

/** The `@font-face` rules of the families that are named in any of `used`. */
export async function fontFaces(used: ReadonlySet<string>): Promise<string> {
  const rules = [...document.styleSheets]
    // Another origin's sheet, which an extension may add, cannot be read.
    .filter(({ href }) => href === null || href.startsWith(location.origin))
    .flatMap((sheet) => [...sheet.cssRules])
    .filter((rule) => rule instanceof CSSFontFaceRule)
    .filter(({ style }) => {
      const family = style.getPropertyValue('font-family').replaceAll('"', '');
      return [...used].some((families) => families.includes(family));
    });
  const inline = async ({ cssText, parentStyleSheet }: CSSFontFaceRule) => {
    const address = /url\("([^"]+)"\)/.exec(cssText)?.[1] ?? '';
    const whole = new URL(address, parentStyleSheet?.href ?? document.baseURI).href;
    return cssText.replace(address, await dataUrl(whole)).replace(/ font-display: \w+;/, '');
  };
  return (await Promise.all(rules.map(inline))).join('\n');
}
