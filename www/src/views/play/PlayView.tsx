import { useState } from 'preact/hooks';
import type { Move } from '../../../pkg/tso_games.js';
import { changeStepping } from '../../core/state/program.ts';
import { display, stepping } from '../../core/state/state.ts';
import { StoryDoor } from './StoryDoor.tsx';
import { Segmented } from '../../drawing/ui/Segmented.tsx';
import { useStepper } from '../../drawing/ui/stepper.ts';
import { VerdictCard } from '../../drawing/verdict/VerdictCard.tsx';
import { Board } from '../../drawing/board/Board.tsx';
import { mainMatch, mainPilot } from '../../core/state/main.ts';
import { MoveList, movesOnOffer } from '../../drawing/board/MoveList.tsx';
import './play.css';
import { Players } from '../../drawing/board/Players.tsx';
import { stepsOf } from '../../drawing/board/steps.ts';

const STEPPING = [
  { value: 'turns', label: 'Take turns', hint: 'The two players alternate.' },
  { value: 'free', label: 'Step freely', hint: 'No players: any step may follow any other.' },
] as const;

function choose(index: number): void {
  const choice = movesOnOffer(mainMatch)[index];
  if (choice && !choice.disabled) mainPilot.move(choice.move);
}

/** The first screen: the stage, the verdict, the players and their moves. */
export function PlayView() {
  const [pointedAt, pointAt] = useState<Move>();
  useStepper({ ...stepsOf(mainPilot), choose });
  return (
    <div class="play">
      <VerdictCard solving={mainPilot.solving.value} />
      <Board captions pilot={mainPilot} label="Play" pointedAt={pointedAt} />
      {display.value === 'page' && (
        <div class="play-side">
          <StoryDoor />
          {stepping.value === 'turns' && mainMatch.game.value && (
            <section class="card" aria-label="Players">
              <Players pilot={mainPilot} />
            </section>
          )}
          <section class="card moves-card" aria-label="Moves">
            <div class="moves-head">
              <h2 class="eyebrow">Moves</h2>
              <Segmented
                hideLabel
                label="Stepping"
                segments={STEPPING}
                value={stepping.value}
                onChange={changeStepping}
              />
            </div>
            <MoveList pilot={mainPilot} onPoint={pointAt} />
          </section>
        </div>
      )}
    </div>
  );
}
