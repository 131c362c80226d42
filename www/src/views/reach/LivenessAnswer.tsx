import { CircleOff, Infinity as ForEver } from 'lucide-preact';
import type { FairRun, Program } from '../../../pkg/tso_games.js';
import { fairnessName } from '../../core/state/games.ts';
import { modelOf } from '../../core/state/models.ts';
import { error, parsed } from '../../core/state/program.ts';
import { Prose } from '../../drawing/typeset/Prose.tsx';
import { withFormula } from '../../drawing/typeset/phrases.ts';
import { Vacuity } from '../../drawing/verdict/Vacuity.tsx';
import { Fault } from '../../drawing/verdict/VerdictCard.tsx';
import { WarningList } from '../../drawing/verdict/Warnings.tsx';
import { ByModel } from './ByModel.tsx';
import { Certified } from './Certified.tsx';
import { fairness, fairRunUnder, FOR_EVER, objective, searching, starvation } from './liveness.ts';
import { semantics } from './questions.ts';
import { Search } from './Search.tsx';

export const RUNS_FOR_EVER = 'Can it run for ever?';

export const canStarve = (program: Program, process: number) =>
  `Can ${program.processes[process]?.name ?? ''} starve?`;

/** The answer to a ready-made question in its own words. */
function headline(program: Program, { exists, deadlock, summary, settings }: FairRun): string {
  if (exists === undefined || (!starvation.value && settings.objective !== FOR_EVER))
    return withFormula(summary, settings.objective);
  if (!starvation.value) return exists ? 'Yes, it can.' : 'No: every fair run ends.';
  const name = program.processes[starvation.value.process]?.name ?? '';
  const place = `\`${starvation.value.place.replaceAll(' or ', '` or `')}\``;
  if (exists) return `Yes: ${name} can be kept from ${place} for ever.`;
  return deadlock === false
    ? `No: no fair run keeps ${name} from ${place} for ever.`
    : 'Not in a run that goes on for ever.';
}

/** The question, with the fairness that its answer is for. */
function asked(program: Program | undefined): string {
  const fair = fairnessName(fairness.value);
  if (program && starvation.value)
    return `With ${fair}: ${canStarve(program, starvation.value.process)}`;
  return objective.value === FOR_EVER
    ? `With ${fair}: ${RUNS_FOR_EVER}`
    : 'Does a fair run meet the formula?';
}

function Details({
  answer,
  program,
}: {
  answer: FairRun & { certificate?: string };
  program: Program;
}) {
  const { exists, reason, deadlock, deadlockSummary, caveat, certificate, settings } = answer;
  const note = caveat ?? (deadlock === false ? undefined : deadlockSummary);
  return (
    <>
      {note && (
        <p class="liveness-note">
          <Prose text={note} program={program} />
        </p>
      )}
      <div class="verdict-details">
        <p>
          <Prose text={`${reason} ${deadlock === false ? (deadlockSummary ?? '') : ''}`} />
        </p>
        {exists === false && <Certified certificate={certificate} />}
      </div>
      <Vacuity settings={settings} />
    </>
  );
}

export function LivenessAnswer({ program }: { program: Program | undefined }) {
  const search = searching.value;
  const answer = search?.answer;
  const obstacle = modelOf(semantics.value).hasGame
    ? 'The formula does not fit this program.'
    : 'Fairness is not defined for these rules. Choose another memory model.';
  return (
    <section
      class="verdict answer card"
      aria-label="Answer"
      aria-live="polite"
      data-exists={answer && String(answer.exists ?? 'unknown')}
      data-failure={starvation.value && ''}
    >
      <h2 class="eyebrow">{error.value ? 'Error' : asked(program)}</h2>
      <Fault />
      {answer && program && (
        <p class="verdict-summary">
          <Prose text={headline(program, answer)} program={program} />
        </p>
      )}
      {search ? <Search searching={search} /> : !error.value && <p>{obstacle}</p>}
      {search && (
        <ByModel
          under={(model) => {
            const other = fairRunUnder(model);
            return { searching: other, answer: other?.answer?.exists ?? undefined };
          }}
          yes={{ word: 'yes', Icon: ForEver }}
          no={{ word: 'no', Icon: CircleOff }}
        />
      )}
      {answer && program && <Details answer={answer} program={program} />}
      {!error.value && (
        <WarningList
          warnings={parsed.value.diagnostics.filter(({ onlyForReach }) => !onlyForReach)}
        />
      )}
    </section>
  );
}
