import { GitBranch } from 'lucide-preact';
import { mover, type Match } from '../../core/state/match.ts';
import './timeline.css';

interface Props {
  match: Match;
  /** The frames that repeat for ever. */
  lasso?: { start: number; end: number };
  /** Called before the timeline changes the position. */
  onScrub?: () => void;
}

/** A short play leaves room to its right; a long one is a plain bar. */
const FEWEST_PLACES = 14;
const MOST_MARKS = 90;

/** A mark for each move in its player's shape, over a slider that scrubs. */
export function Timeline({ match, lasso, onScrub }: Props) {
  const [moves, position] = [match.moves.value, match.position.value];
  const { captions } = match.play.value;
  const places = Math.max(FEWEST_PLACES, moves.length);
  const share = (step: number) => `${(100 * step) / places}%`;
  return (
    <div class="timeline" data-position={position} data-length={moves.length}>
      <div class="timeline-line" style={{ width: share(moves.length) }} />
      <span class="timeline-mark start" />
      {moves.length <= MOST_MARKS &&
        moves.map((move, index) => (
          <span
            class={`timeline-mark ${move.kind} ${index < position ? 'made' : ''} ${captions[index + 1] ? 'captioned' : ''}`}
            data-player={mover(move)}
            style={{ left: share(index + 1), maxWidth: `calc(${share(1)} - 1px)` }}
          />
        ))}
      {lasso && (
        <span
          class="timeline-lasso"
          style={{ left: share(lasso.start), width: share(lasso.end - lasso.start) }}
        />
      )}
      <span class="timeline-thumb" style={{ left: share(position) }} />
      <input
        type="range"
        aria-label="Position in the play"
        aria-valuetext={`Move ${position} of ${moves.length}`}
        style={{ width: `calc(${share(moves.length)} + 1.5rem)` }}
        min={0}
        max={moves.length}
        value={position}
        onInput={(event) => {
          onScrub?.();
          match.seek(event.currentTarget.valueAsNumber);
        }}
      />
      {match.branches.value.map((branch, index, all) => (
        <button
          type="button"
          class="timeline-branch"
          style={{
            left: share(branch.fork),
            // Those of one fork stand in a row, towards the middle.
            marginLeft: `${(2 * branch.fork > places ? -1.5 : 1.5) * all.slice(0, index).filter(({ fork }) => fork === branch.fork).length}rem`,
          }}
          title={`Return to the line that was left after move ${branch.fork}`}
          onClick={() => {
            onScrub?.();
            match.follow(branch);
          }}
        >
          <GitBranch aria-hidden="true" />
        </button>
      ))}
    </div>
  );
}
