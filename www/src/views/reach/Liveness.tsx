import { RotateCcw } from 'lucide-preact';
import type { Program } from '../../../pkg/tso_games.js';
import { firstPlaces, places } from '../../core/state/formulas.ts';
import { sameMoves } from '../../core/state/match.ts';
import { drawn, error } from '../../core/state/program.ts';
import { display } from '../../core/state/state.ts';
import { Board } from '../../drawing/board/Board.tsx';
import { FairnessSelect } from '../../drawing/board/FairnessSelect.tsx';
import { stepsOf } from '../../drawing/board/steps.ts';
import { FormulaField } from '../../drawing/editor/FormulaField.tsx';
import { Button } from '../../drawing/ui/Button.tsx';
import { Select } from '../../drawing/ui/Select.tsx';
import { useStepper } from '../../drawing/ui/stepper.ts';
import { found, lassoPilot } from './lasso.ts';
import './liveness.css';
import {
  ask,
  askIfStarves,
  fairness,
  FOR_EVER,
  isChoosing,
  objective,
  placesOf,
  placesToChoose,
  starvation,
} from './liveness.ts';
import { canStarve, LivenessAnswer, RUNS_FOR_EVER } from './LivenessAnswer.tsx';
import { RunList } from './RunList.tsx';
import { useRun } from './runs.ts';
import { WhichPlace } from './WhichPlace.tsx';

/** Of more processes than this, one is picked from a list. */
const MOST_BUTTONS = 4;

function Starvations({ program, chosen }: { program: Program; chosen: number | undefined }) {
  const all = firstPlaces.value.map(({ process }) => process);
  const shown = all.length > MOST_BUTTONS ? [chosen ?? all[0] ?? 0] : all;
  return (
    <>
      {shown.map((process) => (
        <Button
          key={process}
          label={canStarve(program, process)}
          pressed={process === chosen}
          onClick={() => askIfStarves(process)}
        />
      ))}
      {shown !== all && chosen !== undefined && (
        <Select
          label="Process"
          options={all.map((process) => ({
            value: String(process),
            label: program.processes[process]?.name,
          }))}
          value={String(chosen)}
          onChange={(process) => askIfStarves(Number(process))}
        />
      )}
    </>
  );
}

function Questions({ program }: { program: Program }) {
  const chosen = starvation.value;
  const others = placesOf(chosen?.process);
  return (
    <section class="card liveness-questions" aria-label="Questions">
      <div class="ready-made">
        <Button
          label={RUNS_FOR_EVER}
          pressed={objective.value === FOR_EVER && !isChoosing.value}
          onClick={() => ask(FOR_EVER)}
        />
        <Starvations program={program} chosen={(chosen ?? placesToChoose.value[0])?.process} />
        {chosen && others.length > 1 && (
          <Select
            label="Kept from"
            options={others.map((other) => ({ value: other.objective, label: other.place }))}
            value={chosen.objective}
            onChange={ask}
          />
        )}
      </div>
      {places.value.length === 0 && (
        <p class="soft">
          To ask whether a process can starve, give it a label such as <code>cs:</code>.
        </p>
      )}
      {!isChoosing.value && (
        <FormulaField label="Or any formula" value={objective.value} onChange={ask} />
      )}
    </section>
  );
}

export function FairnessChoice() {
  return <FairnessSelect label="Fairness" value={fairness.value} onChange={fairness.set} />;
}

function Steps() {
  const { match, loop } = lassoPilot;
  const run = found.value?.moves ?? [];
  if (run.length === 0) return null;
  return (
    <section class="card moves-card" aria-label="Steps of the run">
      {!loop.value && !sameMoves(run, match.moves.value) && (
        <Button icon={RotateCcw} label="Back to the run found" onClick={() => match.load(run)} />
      )}
      <RunList pilot={lassoPilot} stem={loop.value && found.value?.stem.length} />
    </section>
  );
}

/** Whether the program can run for ever, or starve a process: a lasso, played round and round. */
export function Liveness() {
  const program = drawn.value?.program;
  useRun(lassoPilot, isChoosing.value ? [] : found.value?.moves);
  useStepper(stepsOf(lassoPilot));
  return (
    <div class="play check liveness">
      {display.value === 'page' && program && <Questions program={program} />}
      <Board captions pilot={lassoPilot} label="Run" />
      <div class="play-side">
        {isChoosing.value && program && !error.value ? (
          <WhichPlace program={program} />
        ) : (
          <LivenessAnswer program={program} />
        )}
        {display.value === 'page' && <Steps />}
      </div>
    </div>
  );
}
