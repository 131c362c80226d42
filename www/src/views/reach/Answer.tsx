import { BadgeCheck, FastForward, RotateCcw, Square } from 'lucide-preact';
import { drawn, error } from '../../core/state/program.ts';
import { Prose } from '../../drawing/typeset/Prose.tsx';
import { Button } from '../../drawing/ui/Button.tsx';
import { Fault } from '../../drawing/verdict/VerdictCard.tsx';
import type { Reachability } from '../../../pkg/tso_games.js';
import type { Bounded, Searching } from '../../core/state/searching.ts';
import { Warnings } from '../../drawing/verdict/Warnings.tsx';

/** What the search is doing, or why it gave no answer. */
export function Search({ searching }: { searching: Searching<Bounded> }) {
  const status = searching.status.value;
  switch (status.kind) {
    case 'searching': {
      const { stage, vertices = 0, seconds = 0 } = status.progress ?? {};
      return (
        <div class="verdict-search">
          <p class="verdict-summary soft">Searching…</p>
          <p class="verdict-details" aria-live="off">
            {stage && `${stage}: ${vertices.toLocaleString('en')} stored, ${seconds.toFixed(1)} s`}
          </p>
          <Button icon={Square} label="Stop" onClick={() => searching.stop()} />
        </div>
      );
    }
    case 'answered':
      return status.answer.exhausted === 'time' ? (
        <div class="verdict-actions">
          <Button
            icon={FastForward}
            label={`Search for ${searching.longerSeconds} s`}
            onClick={() => searching.searchLonger()}
          />
        </div>
      ) : null;
    default:
      return (
        <>
          <p class={status.kind === 'failed' ? 'verdict-summary fault' : 'verdict-summary'}>
            {status.kind === 'failed' ? status.message : 'Stopped before there was an answer.'}
          </p>
          <div class="verdict-actions">
            <Button icon={RotateCcw} label="Search again" onClick={() => searching.start()} />
          </div>
        </>
      );
  }
}

/** Whether some run enters a target. */
export function Answer({ searching }: { searching: Searching<Reachability> | undefined }) {
  const [answer, program] = [searching?.answer, drawn.value?.program];
  return (
    <section
      class="verdict card"
      aria-label="Answer"
      aria-live="polite"
      data-reachable={answer && String(answer.reachable ?? 'unknown')}
    >
      <h2 class="eyebrow">{error.value ? 'Error' : 'State reachability'}</h2>
      <Fault />
      {answer && (
        <>
          <p class="verdict-summary">
            <Prose text={answer.summary} program={program} />
          </p>
          <div class="verdict-details">
            <p>
              <Prose text={answer.reason} program={program} />
            </p>
            {answer.reachable !== undefined && (
              <p class="verdict-checked">
                <BadgeCheck aria-hidden="true" />
                Holds for unbounded buffers.
              </p>
            )}
          </div>
        </>
      )}
      {searching && <Search searching={searching} />}
      <Warnings />
    </section>
  );
}
