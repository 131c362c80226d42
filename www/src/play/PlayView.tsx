import type { Move } from '../../pkg/tso_games.js';
import { Prose } from '../typeset/Prose.tsx';
import { useStepper } from '../ui/stepper.ts';
import { mainMatch as match } from './main.ts';
import { MatchStage } from './MatchStage.tsx';
import './play.css';
import { Timeline } from './Timeline.tsx';
import { TurnBar } from './TurnBar.tsx';

export function PlayView() {
  const frame = match.frame.value;
  const onMove = (move: Move) => match.move(move);
  useStepper({
    forward: () => match.seek(match.position.value + 1),
    back: () => match.seek(match.position.value - 1),
    first: () => match.seek(0),
  });
  return (
    <div class="play">
      <section class="board card" aria-label="Play">
        {frame && <TurnBar frame={frame} choices={match.choices.value} onMove={onMove} />}
        <MatchStage match={match} onMove={onMove} />
        <p class="caption">
          <Prose text={frame?.text ?? ''} program={match.game.value?.program} />
        </p>
        <div class="transport">
          <Timeline match={match} />
        </div>
      </section>
    </div>
  );
}
