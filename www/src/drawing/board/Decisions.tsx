import { Formula } from '../typeset/Prose.tsx';
import { PlayerMark } from '../ui/PlayerMark.tsx';
import './decisions.css';
import type { Milestone } from './milestones.ts';

const MOST = 3;

/** The last few milestones of a play, each in the colour of the player who made it. */
export function Decisions({ milestones }: { milestones: readonly Milestone[] }) {
  const first = Math.max(0, milestones.length - MOST);
  return (
    <div class="decisions">
      <p class="eyebrow">
        Who decides,
        <br /> and when
      </p>
      <ol data-more={first > 0 ? '' : undefined}>
        {milestones.slice(first).map(({ kind, by, runs }, index) => (
          <li key={first + index} data-player={by} data-kind={kind}>
            <PlayerMark player={by} />
            <span class="visually-hidden">
              The {by} player {kind === 'write' ? 'puts in memory' : 'takes'}
            </span>
            <Formula runs={runs} />
          </li>
        ))}
      </ol>
    </div>
  );
}
