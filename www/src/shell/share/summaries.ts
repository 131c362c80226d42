/** What tells one row of Recent work from the next. */
import { exampleCalled } from '../../core/gallery/shown.ts';
import type { State } from '../../core/state/state.ts';
import { captionsOf } from '../../core/storage/made.ts';
import { unpack } from '../../core/storage/packing.ts';
import type { Stored } from '../../core/storage/storage.ts';

export interface Summary {
  autosave: Stored;
  title: string;
  /** A line of its text, or a caption, that the rows of the same title do not have. */
  excerpt: string | undefined;
  /** Such as “24 lines”. */
  sizes: string[];
}

const LONGEST_TITLE = 48;
const LONGEST_EXCERPT = 200;

/** The text that the visitor sees in an editor. A construction's program follows from its source. */
const textOf = ({ program, options }: State) => options.source ?? program;

function linesOf(text: string): string[] {
  const lines = text.split('\n').map((line) => line.trim().replaceAll(/\s+/g, ' '));
  return lines.filter((line) => line !== '');
}

function beginning(state: State | undefined): string {
  if (!state) return 'Untitled program';
  const words = linesOf(textOf(state).trim().slice(0, LONGEST_EXCERPT)).join(' ');
  if (words.length > LONGEST_TITLE) return `${words.slice(0, LONGEST_TITLE - 1)}…`;
  return words || 'Empty program';
}

function sizesOf(state: State): string[] {
  const plays = Object.values(state.plays);
  const counts = [
    [textOf(state).trimEnd().split('\n').length, 'line', 'lines'],
    [Math.max(0, ...plays.map(({ text }) => linesOf(text).length)), 'move', 'moves'],
    [plays.flatMap(({ branches }) => branches).length, 'branch', 'branches'],
    [captionsOf(state).length, 'caption', 'captions'],
  ] as const;
  return counts
    .filter(([count]) => count > 0)
    .map(([count, one, many]) => `${count.toLocaleString('en')} ${count === 1 ? one : many}`);
}

function wordsOf(state: State): Set<string> {
  return new Set([...linesOf(textOf(state)), ...captionsOf(state).map((words) => `“${words}”`)]);
}

/** The first of `own` that the fewest of the others have, unless all of them have it. */
function rarest(own: Iterable<string>, others: Set<string>[]): string | undefined {
  let [found, fewest] = [undefined as string | undefined, Math.max(1, others.length)];
  for (const line of own) {
    const count = others.filter((other) => other.has(line)).length;
    if (count < fewest) [found, fewest] = [line, count];
  }
  return found;
}

export function summaries(autosaves: readonly Stored[]): Summary[] {
  const rows = autosaves.map((autosave) => {
    const state = unpack(autosave.link);
    const words = state ? wordsOf(state) : new Set<string>();
    return { autosave, state, words, title: autosave.title || beginning(state) };
  });
  return rows.map(({ autosave, state, words, title }) => {
    const namesakes = rows.filter((row) => row.title === title && row.autosave !== autosave);
    const original = new Set(linesOf(exampleCalled(title) ?? ''));
    const written = [...words].filter((line) => !original.has(line) && !title.includes(line));
    const others = namesakes.map((row) => row.words);
    const excerpt = rarest(written, others) ?? written[0];
    const sizes = state ? sizesOf(state) : [];
    return { autosave, title, excerpt: excerpt?.slice(0, LONGEST_EXCERPT), sizes };
  });
}
