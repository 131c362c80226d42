import { RotateCcw } from 'lucide-preact';
import type { Program } from '../../../pkg/tso_games.js';
import { firstPlaces, places } from '../../core/state/formulas.ts';
import { sameMoves } from '../../core/state/match.ts';
import { drawn } from '../../core/state/program.ts';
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
import { fairness, FOR_EVER, objective, starvation } from './liveness.ts';
import { canStarve, LivenessAnswer, RUNS_FOR_EVER } from './LivenessAnswer.tsx';
import { RunList } from './RunList.tsx';
import { useRun } from './runs.ts';

/** Of more processes than this, one is picked from a list. */
const MOST_BUTTONS = 4;

function Starvations({ program }: { program: Program }) {
  const [firsts, chosen] = [firstPlaces.value, starvation.value];
  const shown = firsts.length > MOST_BUTTONS ? firsts.slice(0, 1) : firsts;
  return (
    <>
      {shown.map((first) => {
        const { process, objective: formula } = shown === firsts ? first : (chosen ?? first);
        return (
          <Button
            key={first.process}
            label={canStarve(program, process)}
            pressed={process === chosen?.process}
            onClick={() => objective.set(formula)}
          />
        );
      })}
      {shown !== firsts && chosen && (
        <Select
          label="Process"
          options={firsts.map(({ process, objective: value }) => ({
            value: process === chosen.process ? chosen.objective : value,
            label: program.processes[process]?.name,
          }))}
          value={chosen.objective}
          onChange={objective.set}
        />
      )}
    </>
  );
}

function Questions({ program }: { program: Program }) {
  const chosen = starvation.value;
  const others = places.value.filter(({ process }) => process === chosen?.process);
  return (
    <section class="card liveness-questions" aria-label="Questions">
      <div class="ready-made">
        <Button
          label={RUNS_FOR_EVER}
          pressed={objective.value === FOR_EVER}
          onClick={() => objective.set(FOR_EVER)}
        />
        <Starvations program={program} />
      </div>
      {chosen && others.length > 1 && (
        <Select
          label="Kept from"
          options={others.map((other) => ({ value: other.objective, label: other.place }))}
          value={chosen.objective}
          onChange={objective.set}
        />
      )}
      {places.value.length === 0 && (
        <p class="soft">
          To ask whether a process can starve, give it a label such as <code>cs:</code>.
        </p>
      )}
      <FormulaField label="Or any formula" value={objective.value} onChange={objective.set} />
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
  useRun(lassoPilot, found.value?.moves);
  useStepper(stepsOf(lassoPilot));
  return (
    <div class="play check liveness">
      {display.value === 'page' && program && <Questions program={program} />}
      <Board captions pilot={lassoPilot} label="Run" />
      <div class="play-side">
        <LivenessAnswer program={program} />
        {display.value === 'page' && <Steps />}
      </div>
    </div>
  );
}
