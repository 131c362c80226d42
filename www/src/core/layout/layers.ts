/** Puts the states of an automaton in layers from the top down, with dagre. */
import { Graph, layout, type EdgeLabel, type GraphLabel, type NodeLabel } from '@dagrejs/dagre';
import { LOOP_REACH, type Box, type Point, type Size } from './curves.ts';

/** The first state comes first in the drawing. An arrow's size is that of its label. */
export interface Sketch {
  states: Size[];
  arrows: (Size & { from: number; to: number })[];
  /** Whether it runs from left to right. */
  sideways?: boolean;
}

export const LOOP_GAP = 2;

type Side = -1 | 1;

interface Placed {
  states: Box[];
  /** The bends of each arrow that is no loop, and which of them carries the label. */
  arrows: ({ bends: Point[]; label: Point } | undefined)[];
}

/** Dagre gives each label a place of its own in a layer, so no label can touch anything. */
function place({ states, arrows, sideways }: Sketch, room: Size[]): Placed {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>();
  graph.setGraph({ nodesep: sideways ? 24 : 44, edgesep: 16, ranksep: 30 });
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
export function freeSide(placed: Placed, state: Box): Side | undefined {
  const all = [...placed.states, ...placed.arrows.flatMap((arrow) => arrow?.bends ?? [])];
  const layer = all.filter((other) => other !== state && Math.abs(other.y - state.y) < 1);
  if (layer.every(({ x }) => x < state.x)) return 1;
  return layer.every(({ x }) => x > state.x) ? -1 : undefined;
}

/** Loops go on the outside where they can. Otherwise their state is given room on both sides. */
export function placeWithLoops(sketch: Sketch): Placed {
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
