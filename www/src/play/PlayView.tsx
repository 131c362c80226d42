import { useState } from 'preact/hooks';
import type { Move } from '../../pkg/tso_games.js';
import { display, isCaptioned, stepping } from '../state/state.ts';
import { StoryDoor } from '../story/StoryDoor.tsx';
import { Segmented } from '../ui/Segmented.tsx';
import { useStepper } from '../ui/stepper.ts';
import { VerdictCard } from '../verdict/VerdictCard.tsx';
import { Board } from './Board.tsx';
import { mainMatch, mainPilot } from './main.ts';
import { MoveList, movesOnOffer } from './MoveList.tsx';
import './play.css';
import { Players } from './Players.tsx';
import { stepsOf } from './steps.ts';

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
                onChange={(value) => {
                  if (!isCaptioned(mainMatch.play.value)) mainMatch.load([]);
                  stepping.set(value);
                }}
              />
            </div>
            <MoveList pilot={mainPilot} onPoint={pointAt} />
          </section>
        </div>
      )}
    </div>
  );
}
