import { useEffect, useId, useMemo, useState } from 'preact/hooks';
import { faultOf } from '../../core/state/formulas.ts';
import { drawn } from '../../core/state/program.ts';
import { Quoting } from '../typeset/Quoting.tsx';
import './formula.css';

const GRAMMAR = [
  ['inf(c)', 'c holds again and again'],
  ['fin(c)', 'from some time on, c never holds'],
  ['eventually(c)', 'c holds at some time'],
  ['never(c)', 'c holds at no time'],
  ['parity(c0, c1, …)', 'the last of these that recurs has an even number'],
  ['P.cs, P.r == 1, target', 'conditions: a state or label, a local, any target'],
  ['! & | ->', 'not, and, or, implies'],
];

interface Props {
  label: string;
  value: string;
  /** Whether the key to formulas is open at first. */
  explained?: boolean;
  /** Called with each new text that has no error. */
  onChange: (objective: string) => void;
}

/** A field for an objective, which points at what is wrong with it. */
export function FormulaField({ label, value, explained, onChange }: Props) {
  const id = useId();
  const [draft, setDraft] = useState(value);
  useEffect(() => setDraft((typed) => (typed.trim() === value ? typed : value)), [value]);
  const program = drawn.value?.text;
  const fault = useMemo(() => faultOf(draft), [draft, program]);
  const type = (typed: string) => {
    setDraft(typed);
    if (faultOf(typed)?.severity !== 'error') onChange(typed.trim());
  };
  return (
    <div class="formula-field">
      <label for={id} class="soft">
        {label}
      </label>
      <textarea
        id={id}
        class="field"
        rows={Math.min(4, Math.ceil(draft.length / (explained ? 60 : 34))) || 1}
        value={draft}
        spellcheck={false}
        autocapitalize="off"
        autocomplete="off"
        aria-invalid={fault?.severity === 'error'}
        aria-describedby={fault && `${id}-fault`}
        onInput={({ currentTarget }) => type(currentTarget.value)}
        onKeyDown={(event) => event.key === 'Enter' && event.preventDefault()}
      />
      {fault && (
        <p id={`${id}-fault`} class={`formula-fault ${fault.severity}`} role="status">
          <code>
            {fault.from > 20 && '…'}
            {draft.slice(Math.max(0, fault.from - 20), fault.from)}
            <mark>{draft.slice(fault.from, fault.to) || ' '}</mark>
          </code>{' '}
          <Quoting text={fault.help ? `${fault.message}: ${fault.help}` : fault.message} />
        </p>
      )}
      <details open={explained}>
        <summary class="soft">How to write one</summary>
        <dl>
          {GRAMMAR.map(([form, meaning]) => (
            <div>
              <dt>
                <code>{form}</code>
              </dt>
              <dd class="soft">{meaning}</dd>
            </div>
          ))}
        </dl>
      </details>
    </div>
  );
}
