import { ShieldAlert, ShieldCheck } from 'lucide-preact';
import type { ComponentChildren } from 'preact';
import { drawn, error, hasTargets, parsed } from '../../core/state/program.ts';
import { reachUnder } from '../../core/state/searching.ts';
import { Prose } from '../../drawing/typeset/Prose.tsx';
import { Fault } from '../../drawing/verdict/VerdictCard.tsx';
import { Warnings } from '../../drawing/verdict/Warnings.tsx';
import { ByModel } from './ByModel.tsx';
import { Certified } from './Certified.tsx';
import { certificateUnder, semantics } from './questions.ts';
import { stateOnStage } from './runs.ts';
import { Search } from './Search.tsx';
import { StateOnStage } from './StateOnStage.tsx';

/** A litmus test's condition is no failure, so there nothing is called safe. */
function wordFor(reachable: boolean): string {
  if (parsed.value.format === 'litmus') return reachable ? 'reachable' : 'unreachable';
  return reachable ? 'unsafe' : 'safe';
}

/** Whether some run enters a target, under the chosen model and under those beside it. */
export function Answer({ children }: { children?: ComponentChildren }) {
  const searching = reachUnder(semantics.value);
  const answer = searching?.answer;
  const program = drawn.value?.program;
  const isOfAnotherRun = answer?.reachable === true && stateOnStage.value !== undefined;
  return (
    <section
      class="verdict answer card"
      aria-label="Answer"
      aria-live="polite"
      data-reachable={answer && String(answer.reachable ?? 'unknown')}
    >
      <h2 class="eyebrow">{error.value ? 'Error' : 'Is a target reachable?'}</h2>
      <Fault />
      {answer && (
        <p class="verdict-summary">
          <Prose text={answer.summary} program={program} />
        </p>
      )}
      {searching && <Search searching={searching} />}
      {searching && program && hasTargets(program) && (
        <ByModel
          under={(model) => {
            const other = reachUnder(model);
            return { searching: other, answer: other?.answer?.reachable ?? undefined };
          }}
          yes={{ word: wordFor(true), Icon: ShieldAlert }}
          no={{ word: wordFor(false), Icon: ShieldCheck }}
        />
      )}
      {answer && !isOfAnotherRun && (
        <div class="verdict-details">
          <p class={answer.reachable === undefined ? undefined : 'verdict-method'}>
            <Prose text={answer.reason} program={program} />
          </p>
          {answer.reachable === false && (
            <Certified certificate={certificateUnder(semantics.value)?.answer?.certificate} />
          )}
        </div>
      )}
      <StateOnStage />
      <Warnings />
      {children}
    </section>
  );
}
