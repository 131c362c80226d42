/** Where everything stands in the picture of an arena. It does not depend on the round. */
import type { Vertex } from '../../../pkg/tso_games.js';
import type { Box, Size } from '../../core/layout/curves.ts';
import { measure } from '../../drawing/typeset/measure.ts';
import type { Run } from '../../drawing/typeset/runs.ts';
import type { Band, Block, Trap } from './columns.ts';

export const LABEL_FONT = 14;
/** The smallest type in the picture. */
export const NOTE_FONT = 13;
export const LINE = 15;
export const HEADER = 46;
export const FOOTER = 26;
const GLYPH = 22;
const TRAP = { title: 21, rim: 6, beside: 22 };
/** The widths that the titles of the outside and of the whole picture need. */
const OUTSIDE = 108;
const HEADING = 280;
const LARGEST = 1.3;
const SCROLLED = 0.95;

export interface Node {
  vertex: Vertex;
  box: Box;
  /** The radius of its corners. */
  round: number;
  /** Absent if it is drawn as a bare shape. */
  lines: Run[][] | undefined;
}

export interface Plan extends Size {
  scale: number;
  labelled: boolean;
  bands: (Band & { left: number; right: number })[];
  nodes: Map<number, Node>;
  traps: { box: Box; title: Box; rank: number; starving: number }[];
}

/** How vertices are drawn, and the room that this takes. */
interface Style {
  labelled: boolean;
  shape: (vertex: Vertex) => Size & Pick<Node, 'round' | 'lines'>;
  /** Between the columns of two ranks, and of one band. */
  columnGap: { wide: number; tight: number };
  rowGap: { least: number; most: number };
  /** Below this the picture scrolls. */
  leastScale: number;
  mostStretch: number;
}

const BARE: Style = {
  labelled: false,
  shape: ({ owner }) => ({
    width: GLYPH,
    height: GLYPH,
    round: owner === 'process' ? GLYPH / 2 : 3,
    lines: undefined,
  }),
  columnGap: { wide: 28, tight: 15 },
  rowGap: { least: 7, most: 44 },
  leastScale: 0.66,
  mostStretch: 2.4,
};

function labelled(vertices: Vertex[], linesOf: Options['linesOf']): Style {
  const card = (vertex: Vertex) => {
    const lines = linesOf(vertex);
    const height = lines.length * LINE + 12;
    const round = vertex.owner === 'process' ? Math.min(height / 2, 26) : 3;
    const text = Math.max(18, ...lines.map((line) => measure(line, LABEL_FONT)));
    return { width: text + 14 + round / 2, height, round, lines };
  };
  const cards = new Map(vertices.map((vertex) => [vertex, card(vertex)]));
  return {
    labelled: true,
    shape: (vertex) => cards.get(vertex) ?? card(vertex),
    columnGap: { wide: 58, tight: 58 },
    rowGap: { least: 24, most: 90 },
    leastScale: 0.8,
    mostStretch: 1.6,
  };
}

const sum = (numbers: number[]) => numbers.reduce((a, b) => a + b, 0);
const verticesOf = (blocks: Block[]) => blocks.flatMap(({ vertices }) => vertices);

function heightOf(blocks: Block[], { shape }: Style, gap: number): number {
  const traps = new Set(blocks.flatMap(({ trap }) => trap ?? []));
  const rows = verticesOf(blocks).map((vertex) => shape(vertex).height + gap);
  return sum(rows) + traps.size * (TRAP.title + TRAP.rim);
}

/** The least width of each column of a band, and of its two margins together. */
function widthsOf({ rank, columns }: Band, { shape, columnGap }: Style) {
  const widths = columns.map((blocks) => {
    const widest = Math.max(GLYPH, ...verticesOf(blocks).map((vertex) => shape(vertex).width));
    const gap = rank === undefined || columns.length > 1 ? columnGap.tight : columnGap.wide;
    return widest + Math.max(gap, blocks.some(({ trap }) => trap) ? 2 * TRAP.beside + 10 : 0);
  });
  const margins = columns.length > 1 ? columnGap.wide - columnGap.tight : 0;
  return { widths, margins: rank === undefined ? Math.max(16, OUTSIDE - sum(widths)) : margins };
}

function leastSize(bands: Band[], style: Style): Size {
  const across = bands.map((band) => widthsOf(band, style));
  const down = bands.flatMap(({ columns }) =>
    columns.map((all) => heightOf(all, style, style.rowGap.least)),
  );
  return {
    width: sum(across.map(({ widths, margins }) => sum(widths) + margins)) + 2,
    height: HEADER + FOOTER + Math.max(60, ...down),
  };
}

function padding(trap: Trap | undefined): { above: number; below: number } {
  if (!trap) return { above: 0, below: 0 };
  const { title, rim } = TRAP;
  return trap.isTitledBelow ? { above: rim, below: title } : { above: title, below: rim };
}

/** The vertices of a column, about its middle. */
function stack(
  blocks: Block[],
  style: Style,
  gap: number,
  middle: { x: number; y: number },
): Node[] {
  let y = middle.y - (heightOf(blocks, style, gap) - gap) / 2;
  return blocks.flatMap(({ vertices, trap }, at) => {
    const before = blocks[at - 1]?.trap;
    if (trap !== before) y += padding(before).below + padding(trap).above;
    return vertices.map((vertex) => {
      const { round, lines, ...size } = style.shape(vertex);
      y += size.height + gap;
      return { vertex, round, lines, box: { ...size, x: middle.x, y: y - gap - size.height / 2 } };
    });
  });
}

function enclose(trap: Trap, nodes: Plan['nodes']): Plan['traps'][number] {
  const [{ vertices, starving }, { above, below }] = [trap, padding(trap)];
  const boxes = vertices.flatMap(({ id }) => nodes.get(id)?.box ?? []);
  const left = Math.min(...boxes.map(({ x, width }) => x - width / 2)) - TRAP.beside;
  const right = Math.max(...boxes.map(({ x, width }) => x + width / 2)) + TRAP.beside;
  const top = Math.min(...boxes.map(({ y, height }) => y - height / 2)) - above;
  const bottom = Math.max(...boxes.map(({ y, height }) => y + height / 2)) + below;
  const box = {
    x: (left + right) / 2,
    y: (top + bottom) / 2,
    width: right - left,
    height: bottom - top,
  };
  const title = { x: box.x, y: trap.isTitledBelow ? bottom - 11 : top + 10, width: 56, height: 8 };
  return { box, title, starving, rank: vertices[0]?.rank ?? 0 };
}

interface Options {
  screen: Size;
  /** The size of the page's type, relative to the usual. */
  zoom: number;
  /** Below this scale its type could not be read. */
  legible: number;
  labels: 'fit' | 'on' | 'off';
  linesOf: (vertex: Vertex) => Run[][];
}

export function planOf(bands: Band[], { screen, zoom, legible, labels, linesOf }: Options): Plan {
  const columns = bands.flatMap((band) => band.columns);
  const fit = ({ width, height }: Size) => Math.min(screen.width / width, screen.height / height);
  const full = labelled(columns.flatMap(verticesOf), linesOf);
  const fits = fit(leastSize(bands, full)) >= Math.max(legible, full.leastScale);
  const style = labels === 'on' || (labels === 'fit' && fits) ? full : BARE;
  const least = leastSize(bands, style);
  // A picture that must scroll sideways anyway gains nothing by being small.
  const wanted =
    fit(least) < style.leastScale ? Math.min(screen.height / least.height, SCROLLED) : fit(least);
  const scale = Math.max(legible, style.leastScale, Math.min(wanted, LARGEST * zoom));

  // Spare room goes between the vertices, up to a point.
  const widest = Math.max(HEADING, least.width * style.mostStretch);
  const stretch = Math.max(1, Math.min(screen.width / scale, widest) / least.width);
  const room = Math.max(least.height, screen.height / scale) - HEADER - FOOTER;
  const gapIn = (blocks: Block[]) =>
    Math.min(style.rowGap.most, (room - heightOf(blocks, style, 0)) / verticesOf(blocks).length);
  const inner = Math.min(
    room,
    90 + Math.max(...columns.map((all) => heightOf(all, style, gapIn(all)))),
  );

  const nodes: Plan['nodes'] = new Map();
  let x = 1;
  const placed = bands.map((band) => {
    const [left, { widths, margins }] = [x, widthsOf(band, style)];
    x += (margins * stretch) / 2;
    band.columns.forEach((blocks, column) => {
      const width = (widths[column] ?? 0) * stretch;
      const middle = { x: x + width / 2, y: HEADER + inner / 2 };
      for (const node of stack(blocks, style, gapIn(blocks), middle))
        nodes.set(node.vertex.id, node);
      x += width;
    });
    x += (margins * stretch) / 2;
    return { ...band, left, right: x };
  });
  const traps = new Set(columns.flat().flatMap(({ trap }) => trap ?? []));
  return {
    width: x + 1,
    height: HEADER + inner + FOOTER,
    scale,
    labelled: style.labelled,
    bands: placed,
    nodes,
    traps: [...traps].map((trap) => enclose(trap, nodes)),
  };
}
