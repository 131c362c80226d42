/** Edges as arcs, each as flat as it can be without passing through another vertex. */
import type { Edge, Program } from '../../pkg/tso_games.js';
import { straight, type Box, type Curve, type Point } from '../layout/curves.ts';
import { measure } from '../typeset/measure.ts';
import { instructionRuns, type Run } from '../typeset/runs.ts';
import { isReason } from './columns.ts';
import { FOOTER, HEADER, type Node, type Plan } from './plan.ts';

export const EDGE_FONT = 12;
const BENDS = [0, 10, -10, 20, -20, 32, -32, 46, -46, 64, -64, 90, -90, 130, -130];
const HEAD = 6;
/** An edge is too long from this width on, unless there are so few vertices. */
const [LONG, FEW] = [130, 24];

export interface Arc {
  from: Node;
  to: Node;
  curve: Curve;
  strategy: boolean;
  /** Whether it is one of the edges for which its vertex was attracted. */
  reason: boolean;
  /** A long edge that proves nothing is cut down to this, until its vertex is pointed at. */
  stub?: Curve;
  /** Only where there is room for it. */
  label?: { runs: Run[]; box: Box };
}

const titleOf = ({ box }: { box: Box }) => ({
  ...box,
  y: box.y - box.height / 2 + 9,
  width: 56,
  height: 8,
});

type Obstacle = Pick<Node, 'box' | 'round'>;

/** How far a point lies outside a vertex; negative within. */
function clearance({ box, round }: Obstacle, { x, y }: Point): number {
  const dx = Math.max(0, Math.abs(x - box.x) - box.width / 2 + round);
  const dy = Math.max(0, Math.abs(y - box.y) - box.height / 2 + round);
  return Math.sqrt(dx * dx + dy * dy) - round;
}

const between = (a: Point, b: Point, t: number) => ({
  x: a.x + (b.x - a.x) * t,
  y: a.y + (b.y - a.y) * t,
});

/** A parabola between two points. With `u` apart from `t`, the control point of that stretch of it. */
function parabola(a: Point, b: Point, bend: number) {
  const [middle, length] = [between(a, b, 0.5), Math.hypot(b.x - a.x, b.y - a.y)];
  const control = {
    x: middle.x + (2 * bend * (a.y - b.y)) / length,
    y: middle.y + (2 * bend * (b.x - a.x)) / length,
  };
  return (t: number, u = t) => between(between(a, control, t), between(control, b, t), u);
}

function flattest(plan: Plan, from: Node, to: Node, bends: number[]) {
  const near = (axis: 'x' | 'y', { box }: Obstacle) =>
    box[axis] > Math.min(from.box[axis], to.box[axis]) - 140 &&
    box[axis] < Math.max(from.box[axis], to.box[axis]) + 140;
  // An edge that belongs to a trap has only its title to avoid.
  const traps = plan.traps.map(({ box }) => {
    const isOwn = [from, to].some((end) => clearance({ box, round: 1 }, end.box) < 0);
    return {
      round: 4,
      box: isOwn ? titleOf({ box }) : box,
    };
  });
  const others = [...plan.nodes.values(), ...traps].filter(
    (other) => other !== from && other !== to && near('x', other) && near('y', other),
  );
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
      for (const other of others) {
        cost += Math.max(0, 4 - clearance(other, point)) * ('vertex' in other ? 1 : 0.3);
      }
    }
    if (cost < best.cost) best = { cost, bend };
  }
  return parabola(from.box, to.box, best.bend);
}

function curveOf(at: ReturnType<typeof parabola>, from: Node, to: Node): Curve {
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

function loop({ box }: Node): Curve {
  const [x, y] = [box.x + box.width / 2, box.y];
  const { head } = straight({ x: x + 9, y: y + 9 }, { x: x + 1, y: y + 5 });
  return { shaft: `M${x} ${y - 5}c17 -11 20 19 6 12.5`, head };
}

/** The beginning of an edge. */
function stub(from: Node, at: (t: number) => Point): Curve {
  const length = Math.hypot(at(0.1).x - from.box.x, at(0.1).y - from.box.y);
  let reach = 0;
  const point = (far: number) => between(from.box, at(0.1), far / length);
  while (clearance(from, point(reach)) < 1) reach++;
  return straight(point(reach), point(reach + 15));
}

function edgeRuns(program: Program, { instruction, label }: Edge): Run[] {
  if (instruction) return instructionRuns(program, instruction);
  return [{ text: label.split(' ', 1).join('').toLowerCase() }];
}

const overlap = (a: Box, b: Box) =>
  2 * Math.abs(a.x - b.x) < a.width + b.width + 2 &&
  2 * Math.abs(a.y - b.y) < a.height + b.height + 4;

export function arcsOf(program: Program, plan: Plan): Arc[] {
  const taken = [...[...plan.nodes.values()].map(({ box }) => box), ...plan.traps.map(titleOf)];
  const place = (runs: Run[], at: (t: number) => Point) => {
    const size = { width: measure(runs, EDGE_FONT) + 4, height: EDGE_FONT + 2 };
    // Beside the edge: on the outer side of its bend, and above it if it is straight.
    const [start, middle, end] = [at(0), at(0.5), at(1)];
    const length = Math.hypot(end.x - start.x, end.y - start.y);
    const normal = { x: (start.y - end.y) / length, y: (end.x - start.x) / length };
    const bend = (middle.x - start.x) * normal.x + (middle.y - start.y) * normal.y;
    const side = Math.abs(bend) > 1 ? Math.sign(bend) : -Math.sign(normal.y) || 1;
    const far =
      side * (3 + (Math.abs(normal.x) * size.width + Math.abs(normal.y) * size.height) / 2);
    const [dx, dy] = [far * normal.x, far * normal.y];
    const box = [0.5, 0.42, 0.58, 0.34, 0.66]
      .map((t) => ({ ...size, x: at(t).x + dx, y: at(t).y + dy }))
      .find((box) => !taken.some((other) => overlap(box, other)));
    if (box) taken.push(box);
    return box && { runs, box };
  };
  return [...plan.nodes.values()].flatMap((from) => {
    const { vertex } = from;
    const ends = new Set(vertex.edges.flatMap(({ to }) => plan.nodes.get(to) ?? []));
    return [...ends].map((to): Arc => {
      const edges = vertex.edges.filter((edge) => edge.to === to.vertex.id);
      const strategy = edges.some((edge) => edge.strategy);
      const arc = { from, to, strategy, reason: edges.some((edge) => isReason(vertex, edge)) };
      if (from === to) return { ...arc, curve: loop(from) };
      // Two opposite edges bend to the same hand, and so away from each other.
      const returns = to.vertex.edges.some((edge) => edge.to === vertex.id);
      const upright = from.box.x === to.box.x && !plan.labelled;
      const bends = returns ? BENDS.filter((bend) => bend > (upright ? 10 : 0)) : BENDS;
      const at = flattest(plan, from, to, bends);
      const named = plan.labelled && (edges.find((edge) => edge.strategy) ?? edges[0]);
      const isIdle =
        (vertex.rank ?? to.vertex.rank) !== undefined && !arc.reason && plan.nodes.size > FEW;
      const curve = curveOf(at, from, to);
      if (isIdle && Math.abs(to.box.x - from.box.x) > LONG)
        return { ...arc, curve, stub: stub(from, at) };
      return { ...arc, curve, label: named ? place(edgeRuns(program, named), at) : undefined };
    });
  });
}
