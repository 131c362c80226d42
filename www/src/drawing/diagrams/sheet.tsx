/** What the two diagrams share. Lengths are in the units of their SVGs. */
import type { ComponentChildren } from 'preact';
import type { Program } from '../../../pkg/tso_games.js';
import { at, between, type Point } from '../../core/layout/curves.ts';

export const FONT = 16;
/** The smallest text that is no index. */
export const SMALL = 14;

/** A longer diagram shows this many rows around the current step. */
const MOST_ROWS = 120;

export interface Moment {
  program: Program;
  /** How many moves have been made. */
  position: number;
  onSeek?: (position: number) => void;
}

/** A diagram, ready to be scaled. */
export interface Sheet {
  width: number;
  /** The names above the lanes, which stay in sight. */
  head: ComponentChildren;
  headHeight: number;
  /** It is drawn from 0 downwards, and shown from `top` to `bottom`. */
  body: ComponentChildren;
  top: number;
  bottom: number;
  /** Its main lines, for an overview. */
  strokes: { kind: string; from: Point; to: Point }[];
  /** Which ends of the play are left out. */
  cut: { above: boolean; below: boolean };
  /** The current step. */
  focus: Point;
  description: string;
}

/** The first and last row that are drawn. They move in strides, so that most steps leave them. */
export function rowsAround(row: number, last: number): { from: number; to: number } {
  const stride = MOST_ROWS / 3;
  const from = Math.max(0, Math.min((Math.floor(row / stride) - 1) * stride, last - MOST_ROWS));
  return { from, to: Math.min(last, from + MOST_ROWS) };
}

/** Where the way from the middle of a box to `toward` leaves it. */
export function edgeOf(middle: Point, half: Point, toward: Point): Point {
  const across = half.x / Math.abs(toward.x - middle.x);
  const down = half.y / Math.abs(toward.y - middle.y);
  return between(middle, toward, Math.min(1, across, down));
}

/** An arrow's head at `tip`, for a line that comes from `from`. */
export function Head({ from, tip }: { from: Point; tip: Point }) {
  const angle = (Math.atan2(tip.y - from.y, tip.x - from.x) * 180) / Math.PI;
  const transform = `translate(${at(tip)}) rotate(${angle.toFixed(1)})`;
  return <path class="head" d="M1 0L-8 -3.6L-6 0L-8 3.6Z" transform={transform} />;
}
