/** Lays out an automaton. It knows only the sizes of its boxes, so that it can run in a worker. */
import {
  entry,
  freeDirection,
  LOOP_REACH,
  loop,
  pin,
  turned,
  type Box,
  type Curve,
  type Point,
  type Size,
} from './curves.ts';
import { freeSide, LOOP_GAP, placeWithLoops, type Sketch } from './layers.ts';
import { route } from './route.ts';

export type { Sketch };

/** In the order of the sketch. */
export interface Layout extends Size {
  /** With the mark that a state has while it is current, and the arrow that it has if initial. */
  states: (Box & { pin: string; entry: Curve })[];
  arrows: (Curve & { label: Box })[];
}

/** Room for the arrow into an initial state, and for the mark of a current one. */
const MARGIN = { top: 18, side: 12, bottom: 6 };

/** An arrow among the layers. A loop has no bends, and its label is on one side of its state. */
interface Link {
  source: Box;
  target: Box;
  bends: Point[];
  label: Box;
}

function arrange(sketch: Sketch): { states: Box[]; links: Link[] } {
  const placed = placeWithLoops(sketch);
  const links = sketch.arrows.flatMap(({ from, to, width, height }, index) => {
    const [source, target, found] = [placed.states[from], placed.states[to], placed.arrows[index]];
    if (!source || !target) return [];
    const beside = source.width / 2 + LOOP_REACH + LOOP_GAP + width / 2;
    const at = found?.label ?? {
      x: source.x + (freeSide(placed, source) ?? 1) * beside,
      y: source.y,
    };
    return [{ source, target, label: { width, height, ...at }, bends: found?.bends ?? [] }];
  });
  return { states: placed.states, links };
}

/** Points in the directions in which an arrow leaves or enters `state`. */
function approaches(state: Box, { source, target, bends, label }: Link): Point[] {
  if (source !== state && target !== state) return [];
  const bend = source === state ? bends[0] : bends.at(-1);
  if (bend) return [{ x: bend.x, y: (bend.y + state.y) / 2 }];
  return [-20, 20].map((down) => ({
    x: state.x + Math.sign(label.x - state.x) * 30,
    y: state.y + down,
  }));
}

/** A sideways automaton is laid out from the top down with its boxes turned, and then turned back. */
export function layOut(sketch: Sketch): Layout {
  const { sideways = false } = sketch;
  const turn = <S extends Size>(size: S): S =>
    sideways ? { ...size, width: size.height, height: size.width } : size;
  const { states, links } = arrange({
    sideways,
    states: sketch.states.map(turn),
    arrows: sketch.arrows.map(turn),
  });

  const corners = [...states, ...links.map(({ label }) => label)]
    .flatMap(({ x, y, width, height }) =>
      [-0.5, 0.5].map((half) => ({ x: x + half * width, y: y + half * height })),
    )
    .concat(links.flatMap(({ bends }) => bends));
  const [xs, ys] = [corners.map(({ x }) => x), corners.map(({ y }) => y)];
  const [left, top] = [Math.min(...xs) - MARGIN.side, Math.min(...ys) - MARGIN.top];
  const point = ({ x, y }: Point) => turned({ x: x - left, y: y - top }, sideways);
  const box = (inLayers: Box): Box => ({ ...turn(inLayers), ...point(inLayers) });
  const obstacles = { states: states.map(box), labels: links.map(({ label }) => box(label)) };

  return {
    ...turn({
      width: Math.max(...xs) + MARGIN.side - left,
      height: Math.max(...ys) + MARGIN.bottom - top,
    }),
    states: states.map((state) => {
      const taken = links.flatMap((link) => approaches(state, link)).map(point);
      const shown = box(state);
      return {
        ...shown,
        pin: pin(shown, freeDirection(shown, taken)),
        entry: entry(shown, sideways),
      };
    }),
    arrows: links.map(({ source, target, label, bends }) => ({
      label: box(label),
      ...(source === target
        ? loop(box(source), Math.sign(label.x - source.x), sideways)
        : route(box(source), bends.map(point), box(target), obstacles, sideways)),
    })),
  };
}
