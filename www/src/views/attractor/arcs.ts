/** The edges of the picture, with their labels. Parallel edges share one arc. */
import type { Edge, Program } from '../../../pkg/tso_games.js';
import type { Box, Curve, Size } from '../../core/layout/curves.ts';
import { measure } from '../../drawing/typeset/measure.ts';
import { instructionRuns, type Run } from '../../drawing/typeset/runs.ts';
import { isReason } from './columns.ts';
import { arrow, flattest, loop, stub, type Parabola } from './parabola.ts';
import type { Node, Plan } from './plan.ts';

export const EDGE_FONT = 12;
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

function edgeRuns(program: Program, { instruction, label }: Edge): Run[] {
  if (instruction) return instructionRuns(program, instruction);
  return [{ text: label.split(' ', 1).join('').toLowerCase() }];
}

const overlap = (a: Box, b: Box) =>
  2 * Math.abs(a.x - b.x) < a.width + b.width + 2 &&
  2 * Math.abs(a.y - b.y) < a.height + b.height + 2;

const PLACES = [0.5, 0.44, 0.56, 0.38, 0.62, 0.3, 0.7, 0.22, 0.78];

/** A free place beside an edge, if it can be on the outer side of its bend or above it. */
function placeBeside(at: Parabola, size: Size, taken: Box[]): Box | undefined {
  const [start, middle, end] = [at(0), at(0.5), at(1)];
  const bend = (middle.x - start.x) * (start.y - end.y) + (middle.y - start.y) * (end.x - start.x);
  const outer = Math.abs(bend) > 50 ? Math.sign(bend) : Math.sign(start.x - end.x) || 1;
  const beside = (t: number, side: number) => {
    const [here, ahead] = [at(t), at(t + 0.01)];
    const length = Math.hypot(ahead.x - here.x, ahead.y - here.y);
    const [x, y] = [(here.y - ahead.y) / length, (ahead.x - here.x) / length];
    const far = side * (3 + (Math.abs(x) * size.width + Math.abs(y) * size.height) / 2);
    return { ...size, x: here.x + far * x, y: here.y + far * y };
  };
  return [outer, -outer]
    .flatMap((side) => PLACES.map((t) => beside(t, side)))
    .find((box) => !taken.some((other) => overlap(box, other)));
}

interface Routed {
  arc: Arc;
  edge: Edge;
  /** Absent for a loop or a stub, which carry no label. */
  at?: Parabola;
}

/** Labels keep clear of vertices, edges and each other. Those of winning moves choose first. */
function addLabels(program: Program, plan: Plan, routed: Routed[]): void {
  const dots = routed.flatMap(({ at }) =>
    at ? Array.from({ length: 40 }, (_, step) => ({ ...at(step / 40), width: 0, height: 0 })) : [],
  );
  const shapes = [...plan.nodes.values()].map(({ box }) => box);
  const taken = [...shapes, ...plan.traps.map(({ title }) => title), ...dots];
  const inTurn = [...routed].sort((a, b) => Number(b.arc.strategy) - Number(a.arc.strategy));
  for (const { arc, edge, at } of inTurn) {
    const runs = edgeRuns(program, edge);
    const box =
      at && placeBeside(at, { width: measure(runs, EDGE_FONT) + 2, height: EDGE_FONT }, taken);
    if (box) taken.push(box);
    arc.label = box && { runs, box };
  }
}

export function arcsOf(program: Program, plan: Plan): Arc[] {
  const tied = new Set<Node>();
  const isCutShort = (from: Node, to: Node) => {
    // An end of the play keeps one whole edge, or it would seem to belong nowhere.
    const isOnlyTie = to.vertex.edges.length === 0 && !tied.has(to);
    tied.add(to);
    const touchesAttractor = (from.vertex.rank ?? to.vertex.rank) !== undefined;
    const isLong = plan.nodes.size > FEW && Math.abs(to.box.x - from.box.x) > LONG;
    return isLong && touchesAttractor && !isOnlyTie;
  };
  const routed = [...plan.nodes.values()].flatMap((from) => {
    const leading = new Map<Node, Edge>();
    for (const edge of from.vertex.edges) {
      const to = plan.nodes.get(edge.to);
      if (to && (edge.strategy || !leading.has(to))) leading.set(to, edge);
    }
    return [...leading].map(([to, edge]): Routed => {
      const ends = { from, to, strategy: edge.strategy, reason: isReason(from.vertex, edge) };
      if (from === to) return { edge, arc: { ...ends, curve: loop(from) } };
      const at = flattest(plan, from, to);
      const arc = { ...ends, curve: arrow(at, from, to) };
      const isStub = isCutShort(from, to) && !arc.reason;
      return isStub ? { edge, arc: { ...arc, stub: stub(at, from) } } : { edge, arc, at };
    });
  });
  if (plan.labelled) addLabels(program, plan, routed);
  return routed.map(({ arc }) => arc);
}
