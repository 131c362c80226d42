/** A drawing of the page as an SVG file that needs nothing else. */
import { fontFaces } from './fonts.ts';

export type Theme = 'light' | 'dark';

export interface Picture {
  text: string;
  width: number;
  height: number;
}

const SVG = 'http://www.w3.org/2000/svg';
const MARGIN = 8;

/** What a style sheet can change in our drawings, and SVG's own default for it. */
const INHERITED = {
  fill: '#000000',
  'fill-opacity': '1',
  stroke: 'none',
  'stroke-opacity': '1',
  'stroke-width': '1',
  'stroke-dasharray': 'none',
  'stroke-linecap': 'butt',
  'stroke-linejoin': 'miter',
  'paint-order': 'normal',
  'font-family': '',
  'font-size': '',
  'font-weight': '400',
};
type Styles = Record<string, string>;

/** Drawing programs ignore fonts inside a file, but may have the same ones under these names. */
const ALIASES = {
  '"CM Sans"': '"Latin Modern Sans", "CMU Sans Serif"',
  '"CM Typewriter"': '"Latin Modern Mono", "CMU Typewriter Text"',
};

/** A computed value in the forms of SVG 1.1, which every viewer reads. */
function portable(value: string): string {
  const colour = /^(?:rgba?\(|color\(srgb )(.*)\)$/.exec(value)?.[1];
  if (colour === undefined) {
    return Object.entries(ALIASES).reduce(
      (text, [name, aliases]) => text.replace(name, `${name}, ${aliases}`),
      value.replaceAll(/(?<=\d)px/g, ''),
    );
  }
  const [red = 0, green = 0, blue = 0, alpha = 1] = colour.split(/[ ,/]+/).map(Number);
  const byte = (part: number) => Math.round(value.startsWith('rgb') ? part : 255 * part);
  const hex = [red, green, blue].map((part) => byte(part).toString(16).padStart(2, '0'));
  return alpha === 0 ? 'none' : `#${hex.join('')}`;
}

const FOR_THE_PAGE = /^(class|style|tabindex|role|aria-.*|data-.*)$/;

/** A copy whose looks are all in attributes. The families that it uses are added to `fonts`. */
function restyled(element: Element, inherited: Styles, fonts: Set<string>): Element {
  const [copy, computed] = [element.cloneNode() as Element, getComputedStyle(element)];
  for (const name of copy.getAttributeNames()) {
    if (FOR_THE_PAGE.test(name)) copy.removeAttribute(name);
  }
  const styles: Styles = {};
  for (const name of Object.keys(INHERITED)) {
    const value = (styles[name] = portable(computed.getPropertyValue(name)));
    if (value === inherited[name]) copy.removeAttribute(name);
    else copy.setAttribute(name, value);
  }
  if (computed.opacity !== '1') copy.setAttribute('opacity', computed.opacity);
  if (element.localName === 'text') {
    copy.setAttributeNS('http://www.w3.org/XML/1998/namespace', 'xml:space', 'preserve');
  }
  for (const child of element.childNodes) {
    if (child instanceof Element) {
      copy.append(restyled(child, styles, fonts));
    } else {
      copy.append(inXml(child.textContent ?? ''));
      fonts.add(computed.fontFamily);
    }
  }
  return copy;
}

/** XML has no way to write most control characters, not even an escape. */
function inXml(text: string): string {
  return text.replaceAll(/[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, '\ufffd');
}

/** Reads the styles of a drawing at rest, in a theme. The page never paints in between. */
function atRest(drawing: SVGSVGElement, theme: Theme, fonts: Set<string>) {
  const root = document.documentElement;
  const studio = Object.assign(document.createElement('div'), { className: 'figure-studio' });
  const [still, shown] = [drawing.cloneNode(true) as SVGSVGElement, root.dataset.theme];
  still.querySelectorAll('.motion, .control, .old, title').forEach((part) => part.remove());
  root.dataset.theme = theme;
  studio.append(still);
  document.body.append(studio);
  try {
    const ground = portable(getComputedStyle(studio).backgroundColor);
    return { svg: restyled(still, INHERITED, fonts), ground };
  } finally {
    studio.remove();
    if (shown === undefined) delete root.dataset.theme;
    else root.dataset.theme = shown;
  }
}

function element(name: string, attributes: Record<string, string | number>, text = ''): Element {
  const made = document.createElementNS(SVG, name);
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, String(value));
  made.append(text);
  return made;
}

export async function standalone(
  drawing: SVGSVGElement,
  title: string,
  theme: Theme,
): Promise<Picture> {
  const [fonts, box] = [new Set<string>(), drawing.viewBox.baseVal];
  const [width, height] = [Math.ceil(box.width + 2 * MARGIN), Math.ceil(box.height + 2 * MARGIN)];
  const { svg, ground } = atRest(drawing, theme, fonts);
  svg.setAttribute('viewBox', `${-MARGIN} ${-MARGIN} ${width} ${height}`);
  svg.setAttribute('width', String(width));
  svg.setAttribute('height', String(height));
  svg.setAttribute('text-rendering', 'geometricPrecision');
  svg.prepend(
    element('title', {}, inXml(title)),
    element('style', {}, await fontFaces(fonts)),
    element('rect', { x: -MARGIN, y: -MARGIN, width, height, fill: ground }),
  );
  return { text: `${new XMLSerializer().serializeToString(svg)}\n`, width, height };
}
