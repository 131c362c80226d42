/** The edges of the picture, with their labels. Parallel edges share one arc. */
import type { Edge, Program, Settings } from '../../../pkg/tso_games.js';
import type { Box, Curve, Point, Size } from '../../core/layout/curves.ts';
import { modelOf } from '../../core/state/models.ts';
import { measure } from '../../drawing/typeset/measure.ts';
import { instructionRuns, type Run } from '../../drawing/typeset/runs.ts';
import { isReason, leadingEdges } from './columns.ts';
import { arrow, flattest, loop, piecesOf, stub, type Parabola } from './parabola.ts';
import { NOTE_FONT, type Node, type Plan } from './plan.ts';

/** An edge is too long from this width on, unless there are so few vertices. */
const LONG = 130;
const FEW = 24;
/** More edges than this cross however they bend, and trying would take long. */
const MOST_UNCROSSED = 60;

interface Game {
  program: Program;
  settings: Settings;
}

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

/** Of the update player's moves, only a pass hands the turn over. */
function edgeRuns({ program, settings }: Game, { instruction }: Edge, to: Node): Run[] {
  if (instruction) return instructionRuns(program, instruction);
  return [{ text: to.vertex.owner === 'process' ? 'pass' : modelOf(settings.semantics).verb }];
}

const overlap = (a: Box, b: Box) =>
  2 * Math.abs(a.x - b.x) < a.width + b.width + 2 &&
  2 * Math.abs(a.y - b.y) < a.height + b.height + 2;

const dot = ({ x, y }: Point): Box => ({ x, y, width: 0, height: 0 });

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
  const places = [outer, -outer].flatMap((side) => PLACES.map((t) => beside(t, side)));
  const span = (axis: 'x' | 'y') =>
    2 * Math.max(...places.map((box) => Math.abs(box[axis] - middle[axis])));
  const around = { ...middle, width: span('x') + size.width, height: span('y') + size.height };
  const near = taken.filter((other) => overlap(around, other));
  return places.find((box) => !near.some((other) => overlap(box, other)));
}

interface Routed {
  arc: Arc;
  edge: Edge;
  /** Absent for a loop or a stub, which carry no label. */
  at?: Parabola;
}

/** Labels keep clear of vertices, edges and each other. Those of winning moves choose first. */
function addLabels(game: Game, plan: Plan, routed: Routed[]): void {
  const dots = routed.flatMap(({ at }) =>
    at ? Array.from({ length: 40 }, (_, step) => dot(at(step / 40))) : [],
  );
  const shapes = [...plan.nodes.values()].map(({ box }) => box);
  const taken = [...shapes, ...plan.traps.map(({ title }) => title), ...dots];
  const inTurn = [...routed].sort((a, b) => Number(b.arc.strategy) - Number(a.arc.strategy));
  for (const { arc, edge, at } of inTurn) {
    const runs = edgeRuns(game, edge, arc.to);
    const box =
      at && placeBeside(at, { width: measure(runs, NOTE_FONT) + 2, height: NOTE_FONT }, taken);
    if (box) taken.push(box);
    arc.label = box && { runs, box };
  }
}

export function arcsOf(game: Game, plan: Plan): Arc[] {
  const tied = new Set<Node>();
  const isCutShort = (from: Node, to: Node) => {
    // An end of the play keeps one whole edge, or it would seem to belong nowhere.
    const isOnlyTie = to.vertex.edges.length === 0 && !tied.has(to);
    tied.add(to);
    const touchesAttractor = (from.vertex.rank ?? to.vertex.rank) !== undefined;
    const isLong = plan.nodes.size > FEW && Math.abs(to.box.x - from.box.x) > LONG;
    return isLong && touchesAttractor && !isOnlyTie;
  };
  const links = [...plan.nodes.values()].flatMap((from) =>
    leadingEdges(from.vertex).flatMap((edge) => {
      const to = plan.nodes.get(edge.to);
      if (!to) return [];
      const reason = isReason(from.vertex, edge);
      const isStub = from !== to && isCutShort(from, to) && !reason;
      const length = Math.hypot(to.box.x - from.box.x, to.box.y - from.box.y);
      return [{ edge, ends: { from, to, strategy: edge.strategy, reason }, isStub, length }];
    }),
  );
  // Short edges go first and straight, and long ones find a way round them.
  links.sort((a, b) => a.length - b.length);
  const drawn: [Point, Point][] = [];
  const routed = links.map(({ edge, ends, isStub }): Routed => {
    const { from, to } = ends;
    if (from === to) return { edge, arc: { ...ends, curve: loop(from) } };
    const at = flattest(plan, from, to, isStub ? [] : drawn);
    const arc = { ...ends, curve: arrow(at, from, to) };
    if (isStub) return { edge, arc: { ...arc, stub: stub(at, from) } };
    if (links.length <= MOST_UNCROSSED) drawn.push(...piecesOf(at));
    return { edge, arc, at };
  });
  if (plan.labelled) addLabels(game, plan, routed);
  return routed.map(({ arc }) => arc);
}
