/** The curves of edges: parabolas, each as flat as it can be without passing through a vertex. */
import {
  between,
  clearance,
  crosses,
  straight,
  type Curve,
  type Point,
} from '../../core/layout/curves.ts';
import { FOOTER, HEADER, type Node, type Plan } from './plan.ts';

const BENDS = [0, 10, -10, 20, -20, 32, -32, 46, -46, 64, -64, 90, -90, 130, -130];
const [HEAD, STUB] = [6, 15];
/** No curve strays further than this from the box of its ends. */
const REACH = 140;
/** What a crossing costs: as much as a bend of 8 times this. */
const CROSSING = 13;
const PIECES = 7;

/** The point at `t`, from 0 to 1. With `u`, the control point of the stretch from `t` to `u`. */
export type Parabola = (t: number, u?: number) => Point;

type Obstacle = Pick<Node, 'box' | 'round'>;

function parabola(a: Point, b: Point, bend: number): Parabola {
  const [middle, length] = [between(a, b, 0.5), Math.hypot(b.x - a.x, b.y - a.y)];
  const control = {
    x: middle.x + (2 * bend * (a.y - b.y)) / length,
    y: middle.y + (2 * bend * (b.x - a.x)) / length,
  };
  return (t, u = t) => between(between(a, control, t), between(control, b, t), u);
}

/** What an edge should keep clear of, and how much it matters. */
function obstacles(plan: Plan, from: Node, to: Node): (Obstacle & { weight: number })[] {
  const nodes = [...plan.nodes.values()].filter((node) => node !== from && node !== to);
  // An edge that belongs to a trap has only its title to avoid.
  const traps = plan.traps.map(({ box, title }) =>
    [from, to].some((end) => clearance({ box, round: 1 }, end.box) < 0)
      ? { box: title, round: 4, weight: 0.5 }
      : { box, round: 4, weight: 0.3 },
  );
  const near = (axis: 'x' | 'y', { box }: Obstacle) =>
    box[axis] > Math.min(from.box[axis], to.box[axis]) - REACH &&
    box[axis] < Math.max(from.box[axis], to.box[axis]) + REACH;
  return [...nodes.map((node) => ({ ...node, weight: 1 })), ...traps].filter(
    (other) => near('x', other) && near('y', other),
  );
}

/** A parabola as straight pieces, without its very ends, where all edges of a vertex meet. */
export function piecesOf(at: Parabola): [Point, Point][] {
  const point = (index: number) => at(0.04 + (0.92 * index) / PIECES);
  return Array.from({ length: PIECES }, (_, index) => [point(index), point(index + 1)]);
}

/** It also bends to keep from crossing the pieces of other edges that are `drawn`. */
export function flattest(plan: Plan, from: Node, to: Node, drawn: [Point, Point][]): Parabola {
  // Two opposite edges bend to the same hand, and so away from each other.
  const returns = to.vertex.edges.some((edge) => edge.to === from.vertex.id);
  const upright = from.box.x === to.box.x && !plan.labelled;
  const bends = returns ? BENDS.filter((bend) => bend > (upright ? 10 : 0)) : BENDS;
  const others = obstacles(plan, from, to);
  const length = Math.hypot(to.box.x - from.box.x, to.box.y - from.box.y);
  const samples = Math.min(60, Math.ceil(length / 9));
  let best = { cost: Infinity, bend: 0 };
  for (const bend of bends) {
    const at = parabola(from.box, to.box, bend);
    let cost = Math.abs(bend) / 8;
    for (let sample = 1; sample < samples && cost < best.cost; sample++) {
      const point = at(sample / samples);
      const inFrame = point.y > HEADER && point.y < plan.height - FOOTER / 2;
      if (!inFrame || point.x < 4 || point.x > plan.width - 4) cost += 20;
      for (const other of others) cost += other.weight * Math.max(0, 4 - clearance(other, point));
    }
    if (cost >= best.cost) continue;
    for (const [a, b] of piecesOf(at))
      for (const [c, d] of drawn) if (crosses(a, b, c, d)) cost += CROSSING;
    if (cost < best.cost) best = { cost, bend };
  }
  return parabola(from.box, to.box, best.bend);
}

/** An arrow along a parabola, from the rim of one vertex to that of the other. */
export function arrow(at: Parabola, from: Node, to: Node): Curve {
  const leaves = (node: Node, by: number, inside: number, outside: number) => {
    for (let halving = 0; halving < 12; halving++) {
      const middle = (inside + outside) / 2;
      if (clearance(node, at(middle)) < by) inside = middle;
      else outside = middle;
    }
    return outside;
  };
  const [start, neck, tip] = [
    leaves(from, 1, 0, 1),
    leaves(to, HEAD + 2, 1, 0),
    leaves(to, 2, 1, 0),
  ];
  const text = ({ x, y }: Point) => `${x.toFixed(1)} ${y.toFixed(1)}`;
  return {
    shaft: `M${text(at(start))}Q${text(at(start, neck))} ${text(at(neck))}`,
    head: straight(at(neck), at(tip)).head,
  };
}

export function loop({ box }: Node): Curve {
  const [x, y] = [box.x + box.width / 2, box.y];
  const { head } = straight({ x: x + 9, y: y + 9 }, { x: x + 1, y: y + 5 });
  return { shaft: `M${x} ${y - 5}c17 -11 20 19 6 12.5`, head };
}

/** The beginning of an edge. */
export function stub(at: Parabola, from: Node): Curve {
  const length = Math.hypot(at(0.1).x - from.box.x, at(0.1).y - from.box.y);
  let reach = 0;
  const point = (far: number) => between(from.box, at(0.1), far / length);
  while (clearance(from, point(reach)) < 1) reach++;
  return straight(point(reach), point(reach + STUB));
}
