/** Small parts of the stage's drawing. */
import type { ComponentChildren } from 'preact';
import type { Box, Curve, Point } from '../../core/layout/curves.ts';

export function Rect({ box, round, class: name }: { box: Box; round: number; class: string }) {
  const { x, y, width, height } = box;
  return (
    <rect
      class={name}
      x={x - width / 2}
      y={y - height / 2}
      width={width}
      height={height}
      rx={round}
    />
  );
}

export function Arrow({ curve, class: name }: { curve: Curve; class: string }) {
  return (
    <g class={`arrow ${name}`}>
      <path class="shaft" d={curve.shaft} />
      <path class="head" d={curve.head} />
    </g>
  );
}

export interface Trip {
  from: Point;
  via?: Point;
  to: Point;
  /** In seconds. */
  delay: number;
}

/**
 * Draws its children at the end of a trip, and has them travel there. Motion is decoration over
 * the final picture and holds no state, so no speed of stepping can put the two out of step.
 * A `ghost` vanishes on arrival.
 */
export function Travel(props: { trip: Trip; ghost?: boolean; children: ComponentChildren }) {
  const { from, to, via = { x: (from.x + to.x) / 2, y: (from.y + to.y) / 2 }, delay } = props.trip;
  const offset = ({ x, y }: Point) => `translate(${x - to.x}px, ${y - to.y}px)`;
  return (
    <g
      class={props.ghost ? 'travel ghost' : 'travel'}
      style={{ '--from': offset(from), '--via': offset(via), animationDelay: `${delay}s` }}
    >
      {props.children}
    </g>
  );
}
