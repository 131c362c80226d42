import type { Reason, Vertex } from '../../../pkg/tso_games.js';

const LOOP = 'M4.2 1.4A4.4 4.4 0 1 1 3.6 -2.6M4.2 -5.2V-2H1';

/** Drawn and not typed, so that they are bold enough for a projector and need no font. */
const SIGNS: Record<Reason, string> = {
  some: 'M-3 -4.5H3V4.5H-3M-2.4 0H3',
  every: 'M-4 -4.2L0 5L4 -4.2M-2.5 -0.9H2.5',
  trap: LOOP,
  core: LOOP,
  target: 'M0 -5A5 5 0 0 0 0 5A5 5 0 0 0 0 -5M0 -0.9A0.9 0.9 0 0 0 0 0.9A0.9 0.9 0 0 0 0 -0.9',
  deadlock: 'M-3.6 -3.6L3.6 3.6M3.6 -3.6L-3.6 3.6',
  unfair: 'M0 -5V1.2M0 4.6V4.7',
  unexplored: 'M-2.8 -2.4A2.8 2.8 0 1 1 1 0.2Q0 0.7 0 1.8M0 4.9V5',
  outside: '',
};

/** Why a vertex fell, about the origin. */
export function Sign({ reason }: { reason: Reason }) {
  return SIGNS[reason] ? <path class="sign" d={SIGNS[reason]} /> : null;
}

/** A vertex by itself, for a legend or a line of text. */
export function Specimen({ owner, reason, rank }: Pick<Vertex, 'owner' | 'reason' | 'rank'>) {
  return (
    <svg class="specimen" viewBox="-12 -12 24 24" aria-hidden="true">
      <g class={rank === undefined ? 'vertex' : 'vertex fallen'} data-player={owner}>
        <rect
          class="shape"
          x={-10.5}
          y={-10.5}
          width={21}
          height={21}
          rx={owner === 'process' ? 11 : 3}
        />
        <Sign reason={reason} />
      </g>
    </svg>
  );
}
