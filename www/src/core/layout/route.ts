/** The way of an arrow from one state to another. */
import {
  arrowhead,
  at,
  between,
  clearance,
  nearestCentre,
  rim,
  type Box,
  type Curve,
  type Point,
} from './curves.ts';

/** What a drawing has that arrows should not run through. */
export interface Obstacles {
  states: Box[];
  labels: Box[];
}

/** How far from one layer to the next an arrow may cross over, if the direct way is blocked. */
const CROSSINGS = [0.45, 0.55, 0.35, 0.65, 0.25, 0.75, 0.15];
const SAMPLES = Array.from({ length: 41 }, (_, index) => index / 40);
const AIR = 1;
/** How far a piece may stray from the box around its ends. */
const NEAR = 30;

function onBezier([first, ...rest]: [Point, ...Point[]], share: number): Point {
  const [next, ...more] = rest.map((point, i) => between(rest[i - 1] ?? first, point, share));
  return next ? onBezier([next, ...more], share) : first;
}

function inState(point: Point, state: Box): boolean {
  return clearance({ box: state, round: state.height / 2 }, point) < AIR;
}

function inLabel({ x, y }: Point, label: Box): boolean {
  return Math.abs(x - label.x) < label.width / 2 && Math.abs(y - label.y) < label.height / 2;
}

/** The point of `bend`'s line along the flow that is `share` of the way to the layer of `other`. */
function towards(bend: Point, other: Point, share: number, sideways: boolean): Point {
  const { x, y } = between(bend, other, share);
  return sideways ? { x, y: bend.y } : { x: bend.x, y };
}

/** The control points of a Bézier curve, with both its ends. */
type Piece = [Point, Point, ...Point[]];

/** The `direct` piece, unless a crossing at another height runs through less. */
function clearest(direct: Piece, crossing: (share: number) => Piece, obstacles: Obstacles): Piece {
  const [start, end = start] = [direct[0], direct.at(-1)];
  const middle = between(start, end, 0.5);
  const isNear = (box: Box) =>
    2 * Math.abs(box.x - middle.x) < box.width + Math.abs(start.x - end.x) + NEAR &&
    2 * Math.abs(box.y - middle.y) < box.height + Math.abs(start.y - end.y) + NEAR;
  const isOwn = (label: Box) => inLabel(start, label) || inLabel(end, label);
  const states = obstacles.states.filter(isNear);
  const labels = obstacles.labels.filter((label) => isNear(label) && !isOwn(label));
  // An arrow behind a state seems to end there, which is worse than a line behind a label.
  const harm = (piece: Piece) =>
    SAMPLES.reduce((sum, share) => {
      const point = onBezier(piece, share);
      if (states.some((state) => inState(point, state))) return sum + 100;
      return sum + Number(labels.some((label) => inLabel(point, label)));
    }, 0);

  if (states.length + labels.length === 0 || harm(direct) === 0) return direct;
  return [direct, ...CROSSINGS.map(crossing)]
    .map((piece) => ({ piece, harm: harm(piece) }))
    .reduce((best, other) => (other.harm < best.harm ? other : best)).piece;
}

/** From the rim of a state to a bend in the next layer. */
function leg(state: Box, bend: Point, obstacles: Obstacles, sideways: boolean): Piece {
  const across = sideways ? 'y' : 'x';
  const centre = nearestCentre(state, bend);
  const aside = bend[across] - centre[across];
  // Beside the state the curve may turn early; right after it, it must stay clear of the rim.
  const turn = towards(bend, state, Math.min(0.72, 0.25 + Math.abs(aside) / 160), sideways);
  const crossing = (share: number): Piece => {
    const atBend = towards(bend, state, share, sideways);
    const slant = Math.sign(aside) * Math.min(Math.abs(aside), 26);
    const atState = { ...atBend, [across]: centre[across] + slant };
    return [rim(state, atState), atState, atBend, bend];
  };
  return clearest([rim(state, turn), turn, bend], crossing, obstacles);
}

function link(from: Point, to: Point, obstacles: Obstacles, sideways: boolean): Piece {
  const crossing = (share: number): Piece => [
    from,
    towards(from, to, share, sideways),
    towards(to, from, 1 - share, sideways),
    to,
  ];
  return clearest(crossing(0.5), crossing, obstacles);
}

/** A smooth arrow that passes each bend along the flow of the drawing, and so squarely through its label. */
export function route(
  source: Box,
  bends: Point[],
  target: Box,
  obstacles: Obstacles,
  sideways: boolean,
): Curve {
  const [first = target, last = source] = [bends[0], bends.at(-1)];
  const [start, ...leave] = leg(source, first, obstacles, sideways);
  const [tip, ...enter] = leg(target, last, obstacles, sideways);
  const { head, neck } = arrowhead(enter[0], tip);
  const pieces = [
    leave,
    ...bends.slice(1).map((bend, i) => link(bends[i] ?? bend, bend, obstacles, sideways).slice(1)),
    [...enter.reverse().slice(1), neck],
  ].map((points) => (points.length === 2 ? 'Q' : 'C') + points.map(at).join(' '));
  return { shaft: `M${at(start)}${pieces.join('')}`, head };
}
