import type { Frame, Program, Round, Settings } from '../../../pkg/tso_games.js';
import { mustRunAll } from '../../core/state/games.ts';
import type { Loop, Pilot } from '../../core/state/pilot.ts';
import { processNames } from '../typeset/phrases.ts';
import { Prose } from '../typeset/Prose.tsx';

/** A play with a caption of more letters than this has its captions in smaller type. */
const LONG = 150;

/** Who is unfair in a loop, or else whom it starves. */
function judgement(program: Program, settings: Settings, round: Round): string {
  const { starved, processUnfair, updateUnfair } = round;
  if (updateUnfair) return ` That is unfair: ${updateUnfair}.`;
  if (starved.length === 0) return processUnfair ? ` That is unfair: ${processUnfair}.` : '';
  const unfair = mustRunAll(settings) ? ', which is unfair' : '';
  return ` That starves ${processNames(program, starved)}${unfair}.`;
}

function sentence(
  { program, settings }: { program: Program; settings: Settings },
  frame: Frame,
  loop: Loop | undefined,
): string {
  if (frame.ending) return frame.move ? `${frame.text} ${frame.ending.text}` : frame.ending.text;
  if (!loop?.isClosed) return frame.text;
  const { start, end, round } = loop;
  const moves = end - start === 1 ? 'move' : `${end - start} moves`;
  const growth = round.growing ? ', with a buffer longer each time' : '';
  return `${frame.text} The last ${moves} can repeat for ever${growth}.${judgement(program, settings, round)}`;
}

/** What just happened, in the speaker's words if there are any. Screen readers announce it. */
export function Caption({
  pilot,
  editing,
  onDone,
}: {
  pilot: Pilot;
  editing?: boolean;
  onDone?: () => void;
}) {
  const { match } = pilot;
  const [frame, game, position] = [match.frame.value, match.game.value, match.position.value];
  if (!frame || !game) return <p class="caption" />;
  const own = match.play.value.captions[position];
  const told = sentence(game, frame, pilot.loop.value);
  const { turn } = frame.position;
  if (editing) {
    return (
      <div class="caption editing">
        <input
          class="field"
          aria-label={`Caption for move ${position}`}
          placeholder={told}
          value={own ?? ''}
          maxLength={500}
          ref={focusOnce}
          onInput={(event) => match.caption(event.currentTarget.value)}
          onKeyDown={(event) => {
            if (event.key === 'Escape') onDone?.();
            if (event.key === 'Enter') pilot.seek((at) => at + (event.shiftKey ? -1 : 1));
          }}
        />
      </div>
    );
  }
  const [longest] = Object.values(match.play.value.captions).sort((a, b) => b.length - a.length);
  const isLong = longest !== undefined && longest.length > LONG;
  return (
    <p
      class={isLong ? 'caption long' : 'caption'}
      data-longest={longest}
      aria-live="polite"
      aria-atomic="true"
    >
      <Prose text={own ?? told} program={game.program} />
      {turn && !frame.ending && (
        <span class="visually-hidden"> It is the {turn} player’s turn.</span>
      )}
    </p>
  );
}

function focusOnce(input: HTMLInputElement | null): void {
  // A ref is set before its element is in the document.
  queueMicrotask(() => input?.focus());
}
