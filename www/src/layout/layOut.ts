/** Places the boxes of an automaton. It knows only their sizes, so that it can run in a worker. */
import { Graph, layout, type EdgeLabel, type GraphLabel, type NodeLabel } from '@dagrejs/dagre';
import {
  freeDirection,
  LOOP_REACH,
  loop,
  pin,
  route,
  type Box,
  type Curve,
  type Point,
  type Size,
} from './curves.ts';

/** The first state is drawn at the top. An arrow's size is that of its label. */
export interface Sketch {
  states: Size[];
  arrows: (Size & { from: number; to: number })[];
}

/** In the order of the sketch. */
export interface Layout extends Size {
  /** `pin` is the path of the mark that a state has while it is current. */
  states: (Box & { pin: string })[];
  arrows: (Curve & { label: Box })[];
}

/** Room for the arrow into an initial state, and for the mark of a current one. */
const MARGIN = { top: 18, side: 12, bottom: 6 };
const LOOP_GAP = 2;

type Side = -1 | 1;

interface Placed {
  states: Box[];
  /** The bends of each arrow that is no loop, and which of them carries the label. */
  arrows: ({ bends: Point[]; label: Point } | undefined)[];
}

/** Dagre gives each label a place of its own in a layer, so no label can touch anything. */
function place({ states, arrows }: Sketch, room: Size[]): Placed {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>();
  graph.setGraph({ nodesep: 44, edgesep: 16, ranksep: 30 });
  // Keys that look like integers would lose their order.
  const key = (state: number) => `s${state}`;
  room.forEach((size, state) => graph.setNode(key(state), { ...size }));
  for (const { from, to, width, height } of arrows) {
    if (from !== to) graph.setEdge(key(from), key(to), { width, height, labelpos: 'c' });
  }
  layout(graph);

  // Mirrored if need be, so that the first fork reads from left to right as it does in the text.
  const edges = arrows.filter(({ from, to }) => from !== to);
  const fork = edges.findIndex(({ from }, index) => edges[index + 1]?.from === from);
  const [first = 0, second = 0] = edges
    .slice(fork, fork + 2)
    .map(({ from, to }) => graph.edge(key(from), key(to)).x);
  const sign = fork >= 0 && first > second ? -1 : 1;
  const at = ({ x = 0, y = 0 }: Partial<Point>) => ({ x: sign * x, y });
  return {
    states: states.map((size, state) => ({ ...size, ...at(graph.node(key(state))) })),
    arrows: arrows.map(({ from, to }) => {
      if (from === to) return undefined;
      const edge = graph.edge(key(from), key(to));
      return { bends: edge.points?.slice(1, -1).map(at) ?? [], label: at(edge) };
    }),
  };
}

/** A side of the state on which its layer has nothing else, so that a loop there costs no room. */
function freeSide(placed: Placed, state: Box): Side | undefined {
  const all = [...placed.states, ...placed.arrows.flatMap((arrow) => arrow?.bends ?? [])];
  const layer = all.filter((other) => other !== state && Math.abs(other.y - state.y) < 1);
  if (layer.every(({ x }) => x < state.x)) return 1;
  return layer.every(({ x }) => x > state.x) ? -1 : undefined;
}

/** Loops go on the outside where they can. Otherwise their state is given room on both sides. */
function placeWithLoops(sketch: Sketch): Placed {
  const loops = new Map(sketch.arrows.filter((a) => a.from === a.to).map((a) => [a.from, a]));
  const room = sketch.states.map(({ width, height }, state) => ({
    width,
    height: Math.max(height, loops.get(state)?.height ?? 0),
  }));
  const first = place(sketch, room);
  const widths = first.states.map((box, state) => {
    const label = loops.get(state);
    return label && !freeSide(first, box) ? 2 * (LOOP_REACH + LOOP_GAP + label.width) : 0;
  });
  if (!widths.some(Boolean)) return first;
  const wider = room.map((size, state) => ({ ...size, width: size.width + (widths[state] ?? 0) }));
  return place(sketch, wider);
}

export function layOut(sketch: Sketch): Layout {
  const placed = placeWithLoops(sketch);
  const arrows = sketch.arrows.flatMap(({ from, to, width, height }, index) => {
    const [source, target, found] = [placed.states[from], placed.states[to], placed.arrows[index]];
    if (!source || !target) return [];
    const side = found ? 1 : (freeSide(placed, source) ?? 1);
    const x = source.x + side * (source.width / 2 + LOOP_REACH + LOOP_GAP + width / 2);
    const label = { width, height, ...(found?.label ?? { x, y: source.y }) };
    return [{ source, target, side, label, bends: found?.bends ?? [] }];
  });

  const corners = [...placed.states, ...arrows.map(({ label }) => label)]
    .flatMap(({ x, y, width, height }) =>
      [-0.5, 0.5].map((half) => ({ x: x + half * width, y: y + half * height })),
    )
    .concat(arrows.flatMap(({ bends }) => bends));
  const [xs, ys] = [corners.map(({ x }) => x), corners.map(({ y }) => y)];
  const [left, top] = [Math.min(...xs) - MARGIN.side, Math.min(...ys) - MARGIN.top];
  const shift = <P extends Point>(point: P): P => ({
    ...point,
    x: point.x - left,
    y: point.y - top,
  });

  return {
    width: Math.max(...xs) + MARGIN.side - left,
    height: Math.max(...ys) + MARGIN.bottom - top,
    states: placed.states.map((state) => {
      const taken = arrows.flatMap(({ source, target, bends, label }) => {
        if (source === target)
          return source === state
            ? [-20, 20].map((dy) => ({
                x: state.x + Math.sign(label.x - state.x) * 30,
                y: state.y + dy,
              }))
            : [];
        const bend = source === state ? bends[0] : target === state ? bends.at(-1) : undefined;
        return bend ? [{ x: bend.x, y: (bend.y + state.y) / 2 }] : [];
      });
      return { ...shift(state), pin: pin(shift(state), freeDirection(state, taken)) };
    }),
    arrows: arrows.map(({ source, target, side, label, bends }) => ({
      label: shift(label),
      ...(source === target
        ? loop(shift(source), side)
        : route(shift(source), bends.map(shift), shift(target))),
    })),
  };
}
