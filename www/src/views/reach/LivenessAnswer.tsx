import { CircleOff, Infinity as ForEver, OctagonPause } from 'lucide-preact';
import type { FairRun, Program, Starvation } from '../../../pkg/tso_games.js';
import { fairnessHint, fairnessName } from '../../core/state/games.ts';
import { modelOf } from '../../core/state/models.ts';
import { error, parsed } from '../../core/state/program.ts';
import { Prose } from '../../drawing/typeset/Prose.tsx';
import { withFormula } from '../../drawing/typeset/phrases.ts';
import { Vacuity } from '../../drawing/verdict/Vacuity.tsx';
import { Fault } from '../../drawing/verdict/VerdictCard.tsx';
import { WarningList } from '../../drawing/verdict/Warnings.tsx';
import { ByModel } from './ByModel.tsx';
import { Certified } from './Certified.tsx';
import {
  fairness,
  fairRunUnder,
  FOR_EVER,
  objective,
  restsOnFairness,
  searching,
  starvation,
} from './liveness.ts';
import { semantics } from './questions.ts';
import { Search } from './Search.tsx';

export const RUNS_FOR_EVER = 'Can it run for ever?';

export const canStarve = (program: Program, process: number, where = '') =>
  `Can ${program.processes[process]?.name ?? ''} starve${where}?`;

/** A plain “no” would read as good news. */
const STUCK = { word: 'stuck', Icon: OctagonPause };

const quoted = ({ place }: Starvation) => `\`${place.replaceAll(' or ', '` or `')}\``;

/** The answer to a ready-made question in its own words. */
function headline(program: Program, { exists, stuck, summary, settings }: FairRun): string {
  if (exists === undefined || (!starvation.value && settings.objective !== FOR_EVER))
    return withFormula(summary, settings.objective);
  if (!starvation.value) {
    if (exists) return 'Yes, it can.';
    if (stuck) return 'No: every fair run ends, and some get stuck.';
    return `No: every fair run ends${stuck === false ? ', with all processes finished' : ''}.`;
  }
  const name = program.processes[starvation.value.process]?.name ?? '';
  const place = quoted(starvation.value);
  if (exists) return `Yes: ${name} can be kept from ${place} for ever.`;
  if (stuck !== false) return 'Not in a run that goes on for ever.';
  if (restsOnFairness.value) return `No, but only fairness gets ${name} to ${place}.`;
  return `No: no fair run keeps ${name} waiting for ${place} for ever.`;
}

/** Why a “no” on starvation may promise less than it seems to. */
function doubts(program: Program, { exists }: FairRun): string[] {
  const asked = starvation.value;
  if (!asked || exists !== false) return [];
  const name = program.processes[asked.process]?.name ?? '';
  const luck = `This fairness promises ${name} a step that is possible only now and then. A real scheduler only lets it try: if each try comes at the wrong moment, ${name} starves.`;
  const stays = `If ${name} stays at ${quoted(asked)} for ever, it is not kept from there.`;
  return [...(restsOnFairness.value ? [luck] : []), ...(asked.critical ? [] : [stays])];
}

/** The question, with the fairness that its answer is for. */
function asked(program: Program | undefined): string {
  const fair = fairnessName(fairness.value);
  if (program && starvation.value) {
    const { process, place } = starvation.value;
    return `With ${fair}: ${canStarve(program, process, ` on its way to ${place}`)}`;
  }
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
  const { exists, reason, stuck, deadlockSummary, caveat, certificate, settings } = answer;
  const note = caveat ?? (stuck === false ? undefined : deadlockSummary);
  const notes = [...(note ? [note] : []), ...doubts(program, answer)];
  return (
    <>
      {notes.map((text) => (
        <p key={text} class="answer-note">
          <Prose text={text} program={program} />
        </p>
      ))}
      <div class="verdict-details">
        {exists === false && settings.fairness !== 'none' && (
          <p>The answer assumes fairness. {fairnessHint(settings.fairness)}</p>
        )}
        <p>
          <Prose text={`${reason} ${stuck === false ? (deadlockSummary ?? '') : ''}`} />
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
      data-doubted={restsOnFairness.value ? '' : undefined}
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
            const { exists, stuck } = other?.answer ?? {};
            return {
              searching: other,
              answer: exists ?? undefined,
              instead: stuck ? STUCK : undefined,
            };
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
