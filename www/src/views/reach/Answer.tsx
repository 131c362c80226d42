import { CircleHelp, ShieldAlert, ShieldCheck } from 'lucide-preact';
import type { ComponentChildren } from 'preact';
import type { Model } from '../../core/state/models.ts';
import { changeSettings, drawn, error, hasTargets, parsed } from '../../core/state/program.ts';
import { reachUnder } from '../../core/state/searching.ts';
import { title } from '../../core/state/state.ts';
import { Prose } from '../../drawing/typeset/Prose.tsx';
import { download, fileName } from '../../drawing/ui/download.ts';
import { Scope } from '../../drawing/verdict/Scope.tsx';
import { Fault } from '../../drawing/verdict/VerdictCard.tsx';
import { Warnings } from '../../drawing/verdict/Warnings.tsx';
import { certificateUnder, checkedModels, semantics } from './questions.ts';
import { Search } from './Search.tsx';

/** A litmus test's condition is no failure, so there nothing is called safe. */
function wordFor(reachable: boolean): string {
  if (parsed.value.format === 'litmus') return reachable ? 'reachable' : 'unreachable';
  return reachable ? 'unsafe' : 'safe';
}

/** The answer under one model, which a click makes the model of the stage. */
function Under({ model: { name, hint } }: { model: Model }) {
  const searching = reachUnder(name);
  const reachable = searching?.answer?.reachable ?? undefined;
  const Icon = reachable === undefined ? CircleHelp : reachable ? ShieldAlert : ShieldCheck;
  const open = searching?.status.value.kind === 'searching' ? 'searching' : 'unknown';
  return (
    <li>
      <button
        type="button"
        title={hint}
        aria-pressed={name === semantics.value}
        data-model={name}
        data-answer={reachable === undefined ? open : String(reachable)}
        onClick={(event) => {
          // After a click, Space should step the run and not press this again.
          if (event.detail > 0) event.currentTarget.blur();
          changeSettings({ semantics: name });
        }}
      >
        <span class="model-name">{name}</span>{' '}
        <strong>
          <Icon aria-hidden="true" />
          {reachable === undefined ? open : wordFor(reachable)}
        </strong>
      </button>
    </li>
  );
}

function Certified() {
  const certificate = certificateUnder(semantics.value)?.answer?.certificate;
  const save = (text: string) =>
    download(fileName(title.value, 'certificate.json'), new Blob([text]));
  return (
    <Scope semantics={semantics.value} isCertified={certificate !== undefined}>
      {certificate && (
        <button type="button" class="verdict-proof" onClick={() => save(certificate)}>
          Save the certificate
        </button>
      )}
    </Scope>
  );
}

/** Whether some run enters a target, under the chosen model and under those beside it. */
export function Answer({ children }: { children?: ComponentChildren }) {
  const searching = reachUnder(semantics.value);
  const answer = searching?.answer;
  const program = drawn.value?.program;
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
        <ul class="models" aria-label="By memory model">
          {checkedModels().map((model) => (
            <Under key={model.name} model={model} />
          ))}
        </ul>
      )}
      {answer && (
        <div class="verdict-details">
          <p class={answer.reachable === undefined ? undefined : 'verdict-method'}>
            <Prose text={answer.reason} program={program} />
          </p>
          {answer.reachable === false && <Certified />}
        </div>
      )}
      <Warnings />
      {children}
    </section>
  );
}
