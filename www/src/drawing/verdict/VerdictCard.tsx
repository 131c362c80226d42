import { FastForward, RotateCcw, Square } from 'lucide-preact';
import { useState } from 'preact/hooks';
import type { Program, Verdict } from '../../../pkg/tso_games.js';
import { editorIsOpen } from '../../core/state/editing.ts';
import { changeSettings, drawn, error, isUnread } from '../../core/state/program.ts';
import { GO_ON_SECONDS, type Solving } from '../../core/state/solving.ts';
import { openStory } from '../../core/gallery/stories.ts';
import { isMissing } from '../../core/wasm/load.ts';
import { withFormula } from '../typeset/phrases.ts';
import { Prose } from '../typeset/Prose.tsx';
import { Quoting } from '../typeset/Quoting.tsx';
import { Button } from '../ui/Button.tsx';
import { Proof } from './Proof.tsx';
import { Reachable } from './Reachable.tsx';
import { Scope } from './Scope.tsx';
import { Vacuity } from './Vacuity.tsx';
import './verdict.css';
import { Warnings } from './Warnings.tsx';

const whyUnread = () =>
  isMissing.value ? 'There is no verdict without the rest of the solver.' : 'Reading the program…';

export function Fault() {
  if (!error.value) return null;
  if (isUnread.value) return <p class="verdict-summary soft unread">{whyUnread()}</p>;
  const { line, column, message, help } = error.value;
  return (
    <>
      <p class="verdict-summary fault">
        Line {line}, column {column}: <Quoting text={message} />.
      </p>
      <div class="verdict-details">
        {help && (
          <p class="fault-help">
            <Quoting text={help} />.
          </p>
        )}
        <p>There is no verdict until the program is mended.</p>
        {!editorIsOpen.value && (
          <Button label="Open the editor" onClick={() => (editorIsOpen.value = true)} />
        )}
      </div>
    </>
  );
}

function NoGame() {
  return (
    <>
      <p class="verdict-summary">
        <Prose text="There is no game under dual: the update player never has to propagate, so she could starve every read." />
      </p>
      <div class="verdict-details">
        <p>
          Under load every write is propagated, and she controls only the delay. That definition is
          ours.
        </p>
        <div class="verdict-actions">
          <Button label="Use load" onClick={() => changeSettings({ semantics: 'load' })} />
          <Button look="quiet" label="Watch it starve" onClick={() => openStory('dual')} />
        </div>
      </div>
    </>
  );
}

function Answer(props: { solving: Solving; verdict: Verdict; program: Program | undefined }) {
  const { solving, verdict, program } = props;
  const [proofIsOpen, setProofOpen] = useState(false);
  const unknown = verdict.winner === 'unknown';
  const method = unknown ? verdict.proof : verdict.method;
  return (
    <>
      <p class="verdict-summary">
        <Prose text={withFormula(verdict.summary, verdict.settings.objective)} program={program} />
      </p>
      <div class="verdict-details">
        <p class="verdict-method">
          <Prose text={method.join(' ')} program={program} />
        </p>
        {verdict.certified && (
          <Scope semantics={verdict.settings.semantics} isCertified>
            <button type="button" class="verdict-proof" onClick={() => setProofOpen(true)}>
              How it was proved
            </button>
          </Scope>
        )}
        {verdict.exhausted && (
          <div class="verdict-actions">
            <Button
              icon={FastForward}
              label={`Go on for ${GO_ON_SECONDS} s`}
              onClick={() => solving.goOn()}
            />
            <Button look="quiet" label="What was tried" onClick={() => setProofOpen(true)} />
          </div>
        )}
      </div>
      {/* The certificate above is the winner's, and does not cover this answer. */}
      {program && <Reachable verdict={verdict} program={program} />}
      <Vacuity settings={verdict.settings} />
      {proofIsOpen && <Proof {...props} onClose={() => setProofOpen(false)} />}
    </>
  );
}

/** What the solver is doing, or why it gave no answer. */
export function Search({ solving }: { solving: Solving }) {
  const status = solving.status.value;
  if (status.kind === 'solved') return null;
  if (status.kind === 'solving') {
    const { progress } = status;
    return (
      <div class="verdict-search late">
        <p class="verdict-summary soft">Solving…</p>
        <p class="verdict-details" aria-live="off">
          {progress &&
            `${progress.stage}: ${progress.vertices.toLocaleString('en')} vertices, ${progress.seconds.toFixed(1)} s`}
        </p>
        <Button icon={Square} label="Stop" onClick={() => solving.stop()} />
      </div>
    );
  }
  return (
    <>
      <p class={status.kind === 'failed' ? 'verdict-summary fault' : 'verdict-summary'}>
        {status.kind === 'failed' ? status.message : 'Stopped before there was a verdict.'}
      </p>
      <div class="verdict-details">
        <Button icon={RotateCcw} label="Solve again" onClick={() => solving.start()} />
      </div>
    </>
  );
}

/** Who wins the game of `solving`, which is absent if the text has an error or there is no game. */
export function VerdictCard({
  solving,
  label = 'Verdict',
}: {
  solving: Solving | undefined;
  label?: string;
}) {
  const verdict = solving?.verdict;
  return (
    <section
      class="verdict card"
      aria-label={label}
      aria-live="polite"
      data-winner={verdict?.winner}
      data-player={verdict?.winner}
    >
      <h2 class="eyebrow">{error.value ? 'Error' : label}</h2>
      {error.value ? <Fault /> : solving ? <Search solving={solving} /> : <NoGame />}
      {verdict && <Answer solving={solving} verdict={verdict} program={drawn.value?.program} />}
      <Warnings />
    </section>
  );
}
