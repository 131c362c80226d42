/** The one value that a link holds. Every view is a function of it. */
import { computed, signal, type ReadonlySignal } from '@preact/signals';

/** Moves from the start. They are kept as text, which outlives changes to the program. */
export interface Line {
  readonly text: string;
  /** A speaker's words, by position. */
  readonly captions: Readonly<Record<number, string>>;
}

/** The line that a stage shows, and those that were left for it. */
export interface Play extends Line {
  /** How many of its moves the stage has made. */
  readonly position: number;
  readonly branches: readonly Line[];
  /** Whether a visitor made or brought any of its moves. The solver can make its own again. */
  readonly isOwn: boolean;
}

export interface State {
  /** The `.tso` text, which also holds the game's three settings. */
  readonly program: string;
  readonly title: string;
  readonly view: string;
  /** By the name of the stage that shows them. */
  readonly plays: Readonly<Record<string, Play>>;
  /** All else that differs from its default: see `option`. */
  readonly options: Readonly<Record<string, string>>;
}

export const NO_PLAY: Play = { text: '', captions: {}, position: 0, branches: [], isOwn: false };

/** Whether a speaker has written for the line, or for its part after position `after`. */
export function isCaptioned({ captions }: Line, after = -1): boolean {
  return Object.keys(captions).some((step) => Number(step) > after);
}

export const FIRST_VIEW = 'play';

const current = signal<State>({ program: '', title: '', view: FIRST_VIEW, plays: {}, options: {} });

export const state: ReadonlySignal<State> = current;
export const title = computed(() => state.value.title);
export const view = computed(() => state.value.view);

export function update(change: Partial<State>): void {
  current.value = { ...current.peek(), ...change };
}

export interface Option<Value extends string> {
  readonly value: Value;
  readonly set: (value: Value) => void;
}

/** A text in the state. Links are saved for ever, so a name must never change its meaning. */
export function textOption(name: string, fallback = ''): Option<string> {
  const read = computed(() => state.value.options[name] ?? fallback);
  return {
    get value() {
      return read.value;
    },
    set(value) {
      const others = Object.entries(state.peek().options).filter(([key]) => key !== name);
      const entries = value === fallback ? others : [...others, [name, value] as const];
      update({ options: Object.fromEntries(entries) });
    },
  };
}

/** One of a few words in the state. The first is the default, and stands in for unknown ones. */
export function option<const Value extends string>(
  name: string,
  values: readonly [Value, ...Value[]],
): Option<Value> {
  const text = textOption(name, values[0]);
  return {
    get value() {
      return values.find((value) => value === text.value) ?? values[0];
    },
    set: text.set,
  };
}

/** With all controls, on a projector, or in a frame of someone's slides. */
export const display = option('display', ['page', 'present', 'embed']);

/** The moves that the visitor makes; the solver makes the others. */
export const side = option('side', ['neither', 'process', 'update', 'both']);

/** Whether the players take turns, or any step may follow any other. */
export const stepping = option('stepping', ['turns', 'free']);

/** How the stage draws a process that was not written as an automaton. */
export const processesAs = option('processes', ['source', 'automata']);

/** Whether a play is shown on the stage, or as one of its diagrams. */
export const picture = option('picture', ['stage', 'spacetime', 'execution']);
