/** The diagrams on screen, as figures to save. */
import { FONT } from './sheet.tsx';

const SVG = 'http://www.w3.org/2000/svg';
const TITLE = 34;
const BETWEEN = 48;

export interface About {
  name: string;
  /** The title of its memory model. */
  model: string;
  tikz: () => string;
}

export const abouts = new WeakMap<Element, About>();

export interface Figure {
  name: string;
  drawing: SVGSVGElement;
  tikz?: () => string;
}

/** Each diagram, after both together if there are two. */
export function diagramFigures(drawings: readonly SVGSVGElement[]): Figure[] {
  const each = drawings.flatMap((drawing) => {
    const about = abouts.get(drawing);
    return about ? [{ ...about, drawing }] : [];
  });
  const [first, second] = each;
  if (!first || !second) return each;
  return [
    { name: 'Both diagrams', drawing: sideBySide(each) },
    { ...first, name: `First ${first.name.toLowerCase()}` },
    { ...second, name: `Second ${second.name.toLowerCase()}` },
  ];
}

/** One drawing, with each diagram under the name of its memory model. */
function sideBySide(diagrams: readonly (About & Figure)[]): SVGSVGElement {
  const whole = document.createElementNS(SVG, 'svg');
  let left = 0;
  let tallest = 0;
  for (const { drawing, model } of diagrams) {
    const { width, height } = drawing.viewBox.baseVal;
    const title = document.createElementNS(SVG, 'text');
    const place = { x: width / 2, y: -16, 'font-size': 1.15 * FONT, 'text-anchor': 'middle' };
    for (const [name, value] of Object.entries(place)) title.setAttribute(name, String(value));
    title.setAttribute('class', 'math process-name');
    title.append(model);
    const part = document.createElementNS(SVG, 'g');
    part.setAttribute('transform', `translate(${left} ${TITLE})`);
    part.append(title, ...drawing.cloneNode(true).childNodes);
    whole.append(part);
    left += width + BETWEEN;
    tallest = Math.max(tallest, height);
  }
  whole.setAttribute('class', 'diagram-picture');
  whole.setAttribute('viewBox', `0 0 ${left - BETWEEN} ${tallest + TITLE}`);
  return whole;
}
