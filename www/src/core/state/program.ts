/** The program as the page knows it, and the ways to change it. */
import { batch, computed, signal } from '@preact/signals';
import { parse, withSettings, type Program, type Settings } from '../../../pkg/tso_games.js';
import { clickedEdge } from './editing.ts';
import { FIRST_VIEW, isCaptioned, state, update, type State } from './state.ts';

export interface Drawn {
  readonly text: string;
  readonly program: Program;
}

export const text = computed(() => state.value.program);
export const parsed = computed(() => parse(text.value));

/** While this is set, the drawing is out of date and there is no verdict. */
export const error = computed(() =>
  parsed.value.diagnostics.find(({ severity }) => severity === 'error'),
);

let lastGood: Drawn | undefined;

/** The program on the stage: the last one that had no error. */
export const drawn = computed(() => {
  const { program } = parsed.value;
  if (program) lastGood = { text: text.value, program };
  return lastGood;
});

let lastTyped = -Infinity;

/**
 * Starts a search: after a pause if a key was just typed, since the next is likely on its way, and
 * else before the next frame is drawn. The result calls it off.
 */
export function afterTyping(start: () => void): () => void {
  let wanted = true;
  const run = () => {
    if (wanted) start();
  };
  const pause = lastTyped + 120 - performance.now();
  if (pause > 0) setTimeout(run, pause);
  else queueMicrotask(run);
  return () => (wanted = false);
}

/**
 * Replaces the text as one types. Plays of the old program go, since the solver would now choose
 * otherwise; a captioned play is someone's work, and stays as far as it is legal.
 */
export function edit(program: string): void {
  lastTyped = performance.now();
  replaceText(program);
}

function replaceText(program: string): void {
  const before = drawn.peek();
  const captioned = Object.entries(state.peek().plays).filter(([, play]) => isCaptioned(play));
  batch(() => {
    update({ program });
    if (drawn.peek() !== before) update({ plays: Object.fromEntries(captioned) });
  });
}

export function changeSettings(change: Partial<Settings>): void {
  const { program } = parsed.peek();
  if (program) replaceText(withSettings(text.peek(), { ...program.settings, ...change }));
}

/** Counts the calls of `open`, by which history and autosave tell them from edits. */
export const openings = signal(0);

/** Starts afresh with another program: an example, a file or a link. */
export function open(start: Pick<State, 'program'> & Partial<State>): void {
  // The drawing of an unrelated program would mislead, even marked as out of date.
  if (start.program !== text.peek()) lastGood = undefined;
  batch(() => {
    openings.value = openings.peek() + 1;
    clickedEdge.value = undefined;
    update({ title: '', view: FIRST_VIEW, plays: {}, options: {}, ...start });
  });
}
