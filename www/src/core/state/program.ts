/** The program as the page knows it, and the ways to change it. */
import { batch, computed, signal } from '@preact/signals';
import type { Diagnostic, Parsed, Program, Settings } from '../../../pkg/tso_games.js';
import { parse, withSettings } from '../wasm/solver.ts';
import { isWhole } from '../wasm/load.ts';
import { clickedEdge } from './editing.ts';
import { changeGame } from './lines.ts';
import { notice } from './notices.ts';
import { isPending, read, readAsideIfSlow } from './reading.ts';
import { FIRST_VIEW, state, stepping, update, type State } from './state.ts';

export interface Drawn {
  readonly text: string;
  readonly program: Program;
}

const readings = new WeakMap<Program, Parsed>();

export function remembered(reading: Parsed): Parsed {
  if (reading.program) readings.set(reading.program, reading);
  return reading;
}

/** Where the parts of a program stand in its text. */
export function readingOf(program: Program): Parsed | undefined {
  return readings.get(program);
}

export const text = computed(() => state.value.program);
export const parsed = computed(() => remembered(read(text.value)));
export const isUnread = computed(() => isPending(parsed.value));

const UNREAD: Diagnostic = {
  severity: 'error',
  message: 'the program is still being read',
  from: 0,
  to: 0,
  line: 1,
  column: 1,
};

/** While this is set, the drawing is out of date and there is no verdict. */
export const error = computed(() =>
  isUnread.value ? UNREAD : parsed.value.diagnostics.find(({ severity }) => severity === 'error'),
);

let lastGood: Drawn | undefined;

/** The program on the stage: the last one that had no error. */
export const drawn = computed(() => {
  const { program } = parsed.value;
  if (program) lastGood = { text: text.value, program };
  return lastGood;
});

export function hasTargets({ jointTargets, processes }: Program): boolean {
  return jointTargets.length > 0 || processes.some(({ targets }) => targets.length > 0);
}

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

/** Replaces the text as one types. The plays stay, and are shown as far as they fit. */
export function edit(program: string): void {
  lastTyped = performance.now();
  batch(() => {
    readAsideIfSlow(program);
    update({ program });
  });
}

/** The lines that state no setting, without the empty ones. */
function withoutSettings(program: string): string {
  const one = withSettings(program, { objective: 'safety', fairness: 'both', semantics: 'load' });
  const other = withSettings(one, { objective: 'reach', fairness: 'update', semantics: 'pso' });
  const others = other.split('\n');
  return one
    .split('\n')
    .filter((line, at) => line !== '' && line === others[at])
    .join('\n');
}

export function differInSettingsOnly(a: string, b: string): boolean {
  return a === b || withoutSettings(a) === withoutSettings(b);
}

const gameKey = (settings: Settings | undefined, steps = stepping.value) =>
  [settings?.objective, settings?.fairness, settings?.semantics, steps].join('/');

/**
 * In another game the solver would play otherwise, and under other buffers so would the visitor.
 * A change that would give the text an error is refused, since an error locks the settings.
 */
export function changeSettings(change: Partial<Settings>): void {
  const before = parsed.peek().program?.settings;
  if (!before) return;
  const after = { ...before, ...change };
  if (gameKey(after) === gameKey(before)) return;
  const program = withSettings(text.peek(), after);
  const fault = parse(program).diagnostics.find(({ severity }) => severity === 'error');
  if (fault) {
    const wanted = Object.values(change).join(' and ');
    const why = fault.message.replace(/`(.*?)`/g, '“$1”');
    notice(`This program has no answers with ${wanted}. Line ${fault.line}: ${why}.`);
    return;
  }
  batch(() => {
    update({ program });
    const sameBuffers = after.semantics === before.semantics;
    changeGame(gameKey(before), gameKey(after), (play) => play.isOwn && sameBuffers);
  });
}

/** Turns are a matter of the main stage alone. */
export function changeStepping(steps: typeof stepping.value): void {
  const settings = drawn.peek()?.program.settings;
  const { main } = state.peek().plays;
  batch(() => {
    changeGame(gameKey(settings), gameKey(settings, steps), (play) => play !== main);
    stepping.set(steps);
  });
}

/**
 * The view that answers a text's own question. A litmus test, a Memorax file and code ask whether
 * something can happen, unless they name a game.
 */
export function firstView(program: string): string {
  const { program: automata, source } = parse(program);
  const mayBeWritten = !automata && !isWhole.peek();
  const isWritten = mayBeWritten || source.some(({ notation }) => notation !== 'automaton');
  return isWritten && !/^\s*(objective|fairness)\s/im.test(program) ? 'reach' : FIRST_VIEW;
}

export interface Opening {
  /** Whether the visitor chose this very program, and so knows that it takes the other's place. */
  readonly isChosen: boolean;
  readonly isExample?: boolean;
}

/** The last call of `open`, by which history and autosave tell it from an edit. */
export const opening = signal<Opening>({ isChosen: true });

/** Starts afresh with another program: an example, a file or a link. The visitor can undo it. */
export function open(
  start: Pick<State, 'program'> & Partial<State>,
  how: Opening = { isChosen: false },
): void {
  // The drawing of an unrelated program would mislead, even marked as out of date.
  if (start.program !== text.peek()) lastGood = undefined;
  batch(() => {
    opening.value = { ...how };
    clickedEdge.value = undefined;
    update({ title: '', view: FIRST_VIEW, plays: {}, options: {}, ...start });
  });
}
