import { batch } from '@preact/signals';
import { Play } from 'lucide-preact';
import type { FinalState, Semantics } from '../../../pkg/tso_games.js';
import { changeSettings } from '../../core/state/program.ts';
import { display } from '../../core/state/state.ts';
import './final-states.css';
import { checkedModels, outcomesUnder, semantics } from './questions.ts';
import { finalState, stateOnStage, witness } from './runs.ts';
import { Search } from './Search.tsx';

/** So many rows can be read from the back of a room. */
const MOST_PRESENTED = 10;
/** A longer table starts with the rows that meet the condition. */
const MOST_IN_ORDER = 16;
/** With more places, their names stand upright, and the foot has no room for its words. */
const MOST_PLACES = 4;
/** A longer condition is left to the text. */
const MOST_LETTERS = 80;

function play(model: Semantics, { text, run }: FinalState): void {
  batch(() => {
    changeSettings({ semantics: model });
    finalState.set(text);
    witness.match.load(run);
    witness.match.seek(0);
  });
  witness.play();
}

function Cell({ model, text }: { model: Semantics; text: string }) {
  const table = outcomesUnder(model)?.answer;
  const state = table?.states.find((other) => other.text === text);
  if (!table || table.exhausted) return <td class="model soft">?</td>;
  if (!state) return <td class="model soft">no</td>;
  return (
    <td class="model">
      <button
        type="button"
        aria-label={`Play a run to ${text} under ${model}`}
        aria-pressed={model === semantics.value && text === stateOnStage.value?.text}
        onClick={() => play(model, state)}
      >
        <Play aria-hidden="true" />
      </button>
    </td>
  );
}

/** A litmus test's final states against the models. Each that can occur has a run to play. */
export function FinalStates() {
  const models = checkedModels().map(({ name }) => name);
  const searches = models.flatMap((model) => outcomesUnder(model) ?? []);
  const tables = searches.map(({ answer }) => (answer?.exhausted ? undefined : answer));
  // A weaker model has every final state of a stronger one.
  const states = tables.toReversed().flatMap((table) => table?.states ?? []);
  if (new Set(states.map(({ text }) => text)).size > MOST_IN_ORDER)
    states.sort((a, b) => Number(b.meets) - Number(a.meets));
  const rows = new Map(states.map((state) => [state.text, state]));
  const places = states[0]?.values.map(([place]) => place) ?? [];
  const width = Math.max(places.length, 1);
  const isWide = width > MOST_PLACES;
  // What is picked, meets the condition or tells the models apart is the last to be left out.
  const isTelling = (text: string) =>
    text === stateOnStage.value?.text ||
    rows.get(text)?.meets === true ||
    tables.some((table) => table?.states.every((state) => state.text !== text));
  const most = display.value === 'present' ? MOST_PRESENTED : rows.size;
  const kept = new Set(
    rows.size <= most
      ? rows.keys()
      : [...rows.keys()].sort((a, b) => Number(isTelling(b)) - Number(isTelling(a))).slice(0, most),
  );
  const open = searches.find((_, index) => !tables[index]);
  const condition = tables.find((table) => table)?.condition;
  return (
    <div
      class={isWide ? 'final-states wide' : 'final-states'}
      tabIndex={0}
      role="group"
      aria-label="Table of final states"
    >
      <table>
        <thead>
          <tr>
            {places.length === 0 && <th scope="col">Final state</th>}
            {places.map((place) => (
              <th scope="col" class="place">
                <code>
                  {isWide ? place : place.split(/(?<=:)/).flatMap((part) => [part, <wbr />])}
                </code>
              </th>
            ))}
            {models.map((model) => (
              <th scope="col" class="model">
                {model}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {[...rows.values()]
            .filter(({ text }) => kept.has(text))
            .map(({ text, values, meets }) => (
              <tr key={text} class={meets ? 'meets' : undefined}>
                {Array.from({ length: width }, (_, index) => (
                  <th scope="row" class="place">
                    <code>{values[index]?.[1]}</code>
                    {meets && index === 0 && (
                      <span class="visually-hidden"> (this row meets the condition)</span>
                    )}
                  </th>
                ))}
                {models.map((model) => (
                  <Cell model={model} text={text} />
                ))}
              </tr>
            ))}
          {kept.size < rows.size && (
            <tr>
              <td class="soft" colSpan={width + models.length}>
                and {rows.size - kept.size} more, which <kbd>Esc</kbd> shows
              </td>
            </tr>
          )}
        </tbody>
        {condition && (
          <tfoot>
            <tr>
              <th colSpan={width + models.length}>
                {isWide || condition.length > MOST_LETTERS ? (
                  <>
                    <mark>Marked rows</mark> meet the condition.
                  </>
                ) : (
                  <mark>
                    <code>{condition}</code>
                  </mark>
                )}
              </th>
            </tr>
            {!isWide && (
              <tr>
                <th scope="row" colSpan={width}>
                  It is met
                </th>
                {tables.map((table) => (
                  <td>{table?.observation?.toLowerCase() ?? '?'}</td>
                ))}
              </tr>
            )}
          </tfoot>
        )}
      </table>
      {open && <Search searching={open} />}
    </div>
  );
}
