/** The shapes of arrows. */

export interface Point {
  x: number;
  y: number;
}

export interface Size {
  width: number;
  height: number;
}

/** A rectangle, by its middle. */
export type Box = Point & Size;

/** Two SVG paths. The head is drawn, not a marker, so that it keeps its colour in every viewer. */
export interface Curve {
  shaft: string;
  head: string;
}

export const LOOP_REACH = 21;
const HEAD = { length: 8, half: 3.4 };
const CLEARANCE = 1.5;

export const at = ({ x, y }: Point) => `${x.toFixed(1)} ${y.toFixed(1)}`;

export function turned({ x, y }: Point, sideways: boolean): Point {
  return sideways ? { x: y, y: x } : { x, y };
}

function direction(from: Point, to: Point): Point {
  const length = Math.hypot(to.x - from.x, to.y - from.y) || 1;
  return { x: (to.x - from.x) / length, y: (to.y - from.y) / length };
}

function along(start: Point, way: Point, distance: number): Point {
  return { x: start.x + way.x * distance, y: start.y + way.y * distance };
}

export function between(a: Point, b: Point, share: number): Point {
  return { x: a.x + (b.x - a.x) * share, y: a.y + (b.y - a.y) * share };
}

/** How far a point lies outside a box with round corners; negative within. */
export function clearance({ box, round }: { box: Box; round: number }, { x, y }: Point): number {
  const dx = Math.max(0, Math.abs(x - box.x) - box.width / 2 + round);
  const dy = Math.max(0, Math.abs(y - box.y) - box.height / 2 + round);
  return Math.sqrt(dx * dx + dy * dy) - round;
}

/** A state is a circle or a longer pill: the middle of the circle in it that is nearest to `outside`. */
export function nearestCentre(state: Box, outside: Point): Point {
  const slack = (state.width - state.height) / 2;
  return { x: state.x + Math.max(-slack, Math.min(slack, outside.x - state.x)), y: state.y };
}

/** Where a line towards `outside` leaves a state. */
export function rim(state: Box, outside: Point): Point {
  const centre = nearestCentre(state, outside);
  return along(centre, direction(centre, outside), state.height / 2 + CLEARANCE);
}

/** An arrowhead at `tip` that comes from the side of `from`, and where its shaft should end. */
export function arrowhead(from: Point, tip: Point): { head: string; neck: Point } {
  const back = direction(tip, from);
  const [base, neck] = [along(tip, back, HEAD.length), along(tip, back, HEAD.length * 0.75)];
  const wing = (side: number) => at(along(base, { x: -back.y, y: back.x }, side * HEAD.half));
  return { head: `M${at(tip)}L${wing(1)}L${at(neck)}L${wing(-1)}Z`, neck };
}

/** Of the directions in which the mark of a current state may stand, the first that no arrow is near. */
export function freeDirection(state: Point, taken: Point[]): Point {
  const ways = taken.map((point) => direction(state, point));
  const crowding = (way: Point) => Math.max(0.72, ...ways.map(({ x, y }) => x * way.x + y * way.y));
  const candidates = [
    [-1, -1],
    [1, -1],
    [-1, 0],
    [1, 0],
    [-1, 1],
    [1, 1],
  ].map(([x = 0, y = 0]) => direction({ x: 0, y: 0 }, { x, y }));
  return candidates.reduce((best, way) => (crowding(way) < crowding(best) - 0.02 ? way : best));
}

/** A small triangle that points at a state from the given direction. */
export function pin(state: Box, way: Point): string {
  const end = { x: state.x + (Math.sign(way.x) * (state.width - state.height)) / 2, y: state.y };
  const [tip, base] = [
    along(end, way, state.height / 2 + 2),
    along(end, way, state.height / 2 + 11),
  ];
  const wing = (side: number) => at(along(base, { x: -way.y, y: way.x }, side * 5));
  return `M${at(tip)}L${wing(1)}L${wing(-1)}Z`;
}

export function straight(from: Point, to: Point): Curve {
  const { head, neck } = arrowhead(from, to);
  return { shaft: `M${at(from)}L${at(neck)}`, head };
}

/** The arrow into an initial state. */
export function entry({ x, y, width, height }: Box, sideways: boolean): Curve {
  const before = (gap: number) =>
    sideways ? { x: x - width / 2 - gap, y } : { x, y: y - height / 2 - gap };
  return straight(before(17), before(1));
}

/** A loop on one side of a state, by the sign of `side`. */
export function loop(state: Box, side: number, sideways: boolean): Curve {
  const radius = (sideways ? state.height : state.width) / 2;
  const point = (out: number, on: number) =>
    along(state, turned({ x: side * (radius + out), y: on }, sideways), 1);
  const pull = LOOP_REACH + 4;
  const { head, neck } = arrowhead(point(pull, 17), point(-0.5, 8));
  return {
    shaft: `M${at(point(-0.5, -8))}C${at(point(pull, -19))} ${at(point(pull, 17))} ${at(neck)}`,
    head,
  };
}

/** Whether the segments from `a` to `b` and from `c` to `d` cross. Touching is not crossing. */
export function crosses(a: Point, b: Point, c: Point, d: Point): boolean {
  const side = (from: Point, to: Point, { x, y }: Point) =>
    (to.x - from.x) * (y - from.y) - (to.y - from.y) * (x - from.x);
  return side(a, b, c) * side(a, b, d) < 0 && side(c, d, a) * side(c, d, b) < 0;
}
