import { Fence as FenceIcon, Undo2 } from 'lucide-preact';
import type { Fence, FenceAdvice } from '../../../pkg/tso_games.js';
import { showInEditor } from '../../core/state/editing.ts';
import { drawn } from '../../core/state/program.ts';
import { update } from '../../core/state/state.ts';
import { Prose } from '../../drawing/typeset/Prose.tsx';
import { Button } from '../../drawing/ui/Button.tsx';
import { WarningList } from '../../drawing/verdict/Warnings.tsx';
import { addFences, claim, fenceSearch, unmended } from './mending.ts';
import { semantics } from './questions.ts';
import { Search } from './Search.tsx';

/** The fences by statement, since the copies of a process share their text. */
function Places({ advice: { answer, spans } }: { advice: FenceAdvice }) {
  const program = drawn.value?.program;
  const isAt = (from: number) => (_: Fence, index: number) => spans[index]?.from === from;
  const statements = new Map(spans.map((span) => [span.from, span]));
  return (
    <ul class="fence-places" aria-label="Places of the fences">
      {[...statements.values()].map((span) => {
        const fences = answer.fences.filter(isAt(span.from));
        return (
          <li key={span.from}>
            <button type="button" title="Show it in the editor" onClick={() => showInEditor(span)}>
              <Prose text={fences.map(({ process }) => process).join(', ')} program={program} />,
              after line {fences[0]?.line}: <code>{fences[0]?.after}</code>
            </button>
          </li>
        );
      })}
    </ul>
  );
}

function Advice({ advice }: { advice: FenceAdvice }) {
  const { count, summary, reason } = advice.answer;
  return (
    <>
      <p title={reason}>
        <strong>{summary}</strong>{' '}
        <span class="fences-reason">
          {count ? count > 1 && 'They are the fewest after writes.' : reason}
        </span>
      </p>
      {!!count && <Places advice={advice} />}
      {!!count && advice.applied !== undefined && (
        <Button
          look="primary"
          icon={FenceIcon}
          label={count === 1 ? 'Add the fence' : 'Add the fences'}
          onClick={() => addFences(advice)}
        />
      )}
      <WarningList warnings={advice.diagnostics} />
    </>
  );
}

function Claim() {
  const { observation, states = [] } = claim.value ?? {};
  if (!observation || states.length === 0) return null;
  const holds = observation === 'Always';
  return (
    <div class="fences">
      <p>
        <strong>
          The test claims that every final state meets the condition, which{' '}
          {holds ? 'holds' : 'fails'} under {semantics.value}.
        </strong>{' '}
        {!holds && (
          <span class="fences-reason">
            For the fences that mend it, write <code>exists ~</code> in place of <code>forall</code>
            .
          </span>
        )}
      </p>
    </div>
  );
}

/** The fewest fences after writes that mend the program, with a click to add them, and one back. */
export function Fences() {
  const searching = fenceSearch.value;
  const advice = searching?.answer;
  const before = unmended.value;
  return (
    <>
      {before !== undefined && (
        <div class="fences added">
          <p>The fences are in your text.</p>
          <Button icon={Undo2} label="Take them out" onClick={() => update({ program: before })} />
        </div>
      )}
      <Claim />
      {searching && (
        <div
          class="fences"
          role="group"
          aria-label="Fences"
          data-fences={
            advice && (advice.answer.count ?? (advice.answer.hopeless ? 'hopeless' : 'unknown'))
          }
        >
          {advice && <Advice advice={advice} />}
          <Search searching={searching} doing="Looking for the fewest fences after writes…" />
        </div>
      )}
    </>
  );
}
