import { RotateCcw } from 'lucide-preact';
import type { Settings } from '../../../pkg/tso_games.js';
import { Board } from '../../drawing/board/Board.tsx';
import { MoveList } from '../../drawing/board/MoveList.tsx';
import { stepsOf } from '../../drawing/board/steps.ts';
import { sameMoves } from '../../core/state/match.ts';
import { drawn } from '../../core/state/program.ts';
import { display } from '../../core/state/state.ts';
import { Button } from '../../drawing/ui/Button.tsx';
import { Segmented } from '../../drawing/ui/Segmented.tsx';
import { useStepper } from '../../drawing/ui/stepper.ts';
import { Answer } from './Answer.tsx';
import './reach.css';
import { RunList } from './RunList.tsx';
import { runsShown, useRun, witness } from './runs.ts';
import { reachUnder } from '../../core/state/searching.ts';
import { Twins } from './Twins.tsx';

const RUNS = [
  { value: 'one', label: 'One run', hint: 'A run that enters a target, if there is one.' },
  {
    value: 'both',
    label: 'Store and load',
    hint: 'The same final state under both kinds of buffer.',
  },
] as const;

/** One run depends on the buffers; the comparison, on the game that it is set against. */
export function reachSettings(): (keyof Settings)[] {
  return runsShown.value === 'one' ? ['semantics'] : ['objective', 'fairness'];
}

export function RunsChoice() {
  return (
    <Segmented
      name="runs"
      label="Show"
      segments={RUNS}
      value={runsShown.value}
      onChange={runsShown.set}
    />
  );
}

function Witness() {
  const searching = drawn.value && reachUnder(drawn.value.program.settings.semantics);
  const [run, moves] = [searching?.answer?.run, witness.match.moves.value];
  const isOnRun = run !== undefined && sameMoves(run, moves);
  useRun(witness, searching?.answer && (run ?? []));
  useStepper(stepsOf(witness));
  return (
    <div class="play">
      <Answer searching={searching} />
      <Board pilot={witness} label="Run" />
      {display.value === 'page' && (
        <div class="play-side">
          <section class="card moves-card" aria-label={isOnRun ? 'Steps of the run' : 'Moves'}>
            <div class="moves-head">
              <h2 class="eyebrow">{isOnRun ? 'The run' : 'Step freely'}</h2>
              {run && !isOnRun && (
                <Button
                  look="quiet"
                  icon={RotateCcw}
                  label="Back to the run found"
                  onClick={() => witness.match.load(run)}
                />
              )}
            </div>
            {isOnRun ? <RunList pilot={witness} /> : <MoveList pilot={witness} />}
          </section>
        </div>
      )}
    </div>
  );
}

/** State reachability: no players, only whether some run enters a target. */
export function ReachView() {
  return runsShown.value === 'one' ? <Witness /> : <Twins />;
}
