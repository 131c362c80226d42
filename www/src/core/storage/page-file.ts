/** "Save as HTML": the single-file build, with a link inside for it to open. */

const SLOT = /<meta name="saved-link" content="[^"]*">/;

const slot = document.querySelector<HTMLMetaElement>('meta[name="saved-link"]');

/** The link inside this page, if it is such a file. */
export const savedLink = slot?.content === '' ? undefined : slot?.content;

/** A page on disk may not read its own file, so it keeps its text from before anything is drawn. */
const ownText = slot && `<!doctype html>\n${document.documentElement.outerHTML}`;

async function singleFile(): Promise<string> {
  if (ownText) return ownText;
  const response = await fetch('tso-games.html').catch(() => undefined);
  const text = response?.ok ? await response.text() : '';
  if (SLOT.test(text)) return text;
  throw new Error('The page cannot be saved: tso-games.html could not be fetched from this site.');
}

/** A link's fragment has no character that means anything in HTML. */
export async function pageFile(link: string): Promise<Blob> {
  const page = (await singleFile()).replace(SLOT, `<meta name="saved-link" content="${link}">`);
  return new Blob([page], { type: 'text/html' });
}
