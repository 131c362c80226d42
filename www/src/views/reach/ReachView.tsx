import { RotateCcw } from 'lucide-preact';
import { useLayoutEffect } from 'preact/hooks';
import type { Move, Settings } from '../../../pkg/tso_games.js';
import { Board } from '../../drawing/board/Board.tsx';
import { MoveList } from '../../drawing/board/MoveList.tsx';
import { stepsOf } from '../../drawing/board/steps.ts';
import { wantedFences } from '../../core/state/editing.ts';
import { sameMoves } from '../../core/state/match.ts';
import { parsed } from '../../core/state/program.ts';
import { display, textOption } from '../../core/state/state.ts';
import { Button } from '../../drawing/ui/Button.tsx';
import { Segmented } from '../../drawing/ui/Segmented.tsx';
import { useStepper } from '../../drawing/ui/stepper.ts';
import { Answer } from './Answer.tsx';
import './check.css';
import { Fences } from './Fences.tsx';
import { FinalStates } from './FinalStates.tsx';
import { FairnessChoice, Liveness } from './Liveness.tsx';
import { fencePlaces } from './mending.ts';
import { finalStates, semantics } from './questions.ts';
import './reach.css';
import { RunList } from './RunList.tsx';
import { finalState, runsShown, stateOnStage, useRun, witness } from './runs.ts';
import { reachUnder } from '../../core/state/searching.ts';
import { Twins } from './Twins.tsx';

const RUNS = [
  { value: 'one', label: 'One run', hint: 'A run that enters a target, if there is one.' },
  { value: 'forever', label: 'For ever', hint: 'Can it run for ever, or starve a process?' },
  {
    value: 'both',
    label: 'Store and load',
    hint: 'The same final state under both kinds of buffer.',
  },
] as const;

/** One run depends on the buffers; the comparison, on the game that it is set against. */
export function reachSettings(): (keyof Settings)[] {
  return runsShown.value === 'both' ? ['objective', 'fairness'] : ['semantics'];
}

export function RunsChoice() {
  return (
    <>
      {runsShown.value === 'forever' && <FairnessChoice />}
      <Segmented
        name="runs"
        label="Show"
        segments={RUNS}
        value={runsShown.value}
        onChange={runsShown.set}
      />
    </>
  );
}

/** The run that belongs on the stage: to the final state that the card names, or else to a target. */
function runFound(): Move[] | undefined {
  if (stateOnStage.value) return stateOnStage.value.run;
  if (finalState.value && finalStates.value?.status.value.kind === 'searching') return undefined;
  const answer = reachUnder(semantics.value)?.answer;
  return answer && (answer.run ?? []);
}

function Run({ run }: { run: Move[] }) {
  const isOnRun = run.length > 0 && sameMoves(run, witness.match.moves.value);
  return (
    <section class="check-panel" aria-label={isOnRun ? 'Steps of the run' : 'Moves'}>
      {!isOnRun && run.length > 0 && (
        <Button
          icon={RotateCcw}
          label="Back to the run found"
          onClick={() => witness.match.load(run)}
        />
      )}
      {isOnRun ? <RunList pilot={witness} /> : <MoveList pilot={witness} />}
    </section>
  );
}

/** What stands below the answer. The first that suits the program is shown unless another was chosen. */
const panel = textOption('panel');

function Checking() {
  const run = runFound();
  useRun(witness, run);
  useStepper(stepsOf(witness));
  const fences = fencePlaces.value;
  useLayoutEffect(() => {
    wantedFences.value = fences ?? [];
    return () => (wantedFences.value = []);
  }, [fences]);
  const isLitmus = parsed.value.format === 'litmus';
  const panels = [
    ...(isLitmus ? [{ value: 'states', label: 'Final states', body: <FinalStates /> }] : []),
    { value: 'run', label: run?.length ? 'The run' : 'Step freely', body: <Run run={run ?? []} /> },
  ];
  const shown = panels.find(({ value }) => value === panel.value) ?? panels[0];
  const isPage = display.value === 'page';
  const hasSide = isPage || (display.value === 'present' && shown?.value === 'states');
  return (
    <div class={hasSide ? 'play check with-side' : 'play check'}>
      <Answer>
        <Fences />
      </Answer>
      <Board
        captions
        pilot={witness}
        label="Run"
        alarm={witness.match.frame.value?.inTarget}
        fences={fences}
      />
      {hasSide && (
        <div class="play-side">
          <div class="card moves-card">
            {isPage && (
              <div class="moves-head">
                {panels.length > 1 ? (
                  <Segmented
                    hideLabel
                    label="Panel"
                    segments={panels}
                    value={shown?.value}
                    onChange={panel.set}
                  />
                ) : (
                  <h2 class="eyebrow">{shown?.label}</h2>
                )}
              </div>
            )}
            {shown?.body}
          </div>
        </div>
      )}
    </div>
  );
}

/** No players: only what some run of the program can do. */
export function ReachView() {
  const Shown = { one: Checking, both: Twins, forever: Liveness }[runsShown.value];
  return <Shown />;
}
