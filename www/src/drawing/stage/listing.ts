/** A process as the lines of its source, measured and wrapped. */
import type { Format, ProcessSource, Program, Span } from '../../../pkg/tso_games.js';
import type { Size } from '../../core/layout/curves.ts';
import type { Token } from '../typeset/roles.ts';
import { scan, type Context } from '../typeset/tokens.ts';
import { FONT } from './figure.ts';

/** The width of a letter of the code font. */
export const LETTER = 0.6 * FONT;
export const LINE = 25;
/** The room for a row of locals. */
export const LOCALS_ROW = 30;
export const MARGIN = 10;
/** The room for a target's ring and for the pointer, to the left of the line numbers. */
export const POINTER = 29;
const HANGING = 2;
const LONGEST_WORD = 20;

/** The most letters on a line, from the usual form to the narrowest. Only the first keeps comments. */
export const WRAPS = [52, 42, 30, 22, 16] as const;

export interface Row {
  kind: 'source' | 'fence' | 'end';
  /** Its index among the source's rows; for a fence, that of the row above. */
  index: number;
  number?: number;
  /** The tokens of each line into which it is wrapped; `from` counts columns. */
  lines: Token[][];
  top: number;
  /** Whether to be here is a target, or only a part of one. */
  target?: 'local' | 'joint';
}

export interface Script {
  source: ProcessSource;
  format: Format;
  /** By row of the source, or -1 for the end. */
  targets: Map<number, Row['target']>;
  /** The rows after which a fence is wanted. */
  fences: Set<number>;
  /** Every local, with the most letters that it and its value take. */
  locals: Map<string, number>;
}

export interface Listing {
  script: Script;
  rows: Row[];
  /** Where the text starts. */
  gutter: number;
  /** Of the rows alone. */
  layout: Size;
  /** The place of each local below the rows, and the height of them all. */
  locals: { places: { name: string; x: number; row: number; width: number }[]; height: number };
}

export const END = -1;

/** The row at which a process stands in a state. */
export function rowAt({ states, statements }: ProcessSource, state: number): number {
  return statements[states[state]?.statement ?? -1]?.row ?? END;
}

function targetRows(program: Program, process: number, source: ProcessSource): Script['targets'] {
  const local = new Set(program.processes[process]?.targets);
  const joint = program.jointTargets.flat().filter((at) => at.process === process);
  const isPlace = (state: number) => {
    const { labels = [], fault } = source.states[state] ?? {};
    return labels.length > 0 && fault === undefined;
  };
  const targets: Script['targets'] = new Map();
  for (const { state } of joint) if (isPlace(state)) targets.set(rowAt(source, state), 'joint');
  for (const state of local) if (isPlace(state)) targets.set(rowAt(source, state), 'local');
  // A place that is a target only for some values of the locals is a part of one.
  for (const state of source.states.keys()) {
    const row = rowAt(source, state);
    if (targets.has(row) && isPlace(state) && !local.has(state)) targets.set(row, 'joint');
  }
  return targets;
}

export function scriptOf(
  program: Program,
  process: number,
  source: ProcessSource,
  format: Format,
  fences: readonly Span[],
): Script {
  const locals = new Map<string, number>();
  for (const { name, value } of source.states.flatMap((state) => state.locals))
    locals.set(name, Math.max(locals.get(name) ?? 0, name.length + value.length + 3));
  const lastRow = ({ to }: Span) => source.rows.findLastIndex(({ span }) => span.from < to);
  const targets = targetRows(program, process, source);
  return { source, format, targets, fences: new Set(fences.map(lastRow)), locals };
}

/** The rows worth showing: not the head of the process, its last brace, or empty ones. */
function bodyOf({ source, format }: Script, withComments: boolean) {
  const used = new Set(source.statements.map(({ row }) => row));
  const isHead = ({ text }: { text: string }) => /^\s*(process|text)\b/.test(text);
  const head = source.rows.findLastIndex(isHead);
  const first = source.rows.findIndex(isHead);
  let context: Context = { depth: 1, inComment: false };
  const rows = source.rows.map(({ text, line }, index) => {
    const scanned = scan(text.replaceAll('\t', '    '), format, context);
    context = { ...scanned.after, depth: 1 };
    const tokens = scanned.tokens.filter(({ role }) => withComments || role !== 'comment');
    return { index, number: line, tokens };
  });
  return rows.filter(({ index, tokens }) => {
    const isBrace = format === 'tso' && tokens.length === 1 && tokens[0]?.role === 'sign';
    const isFrame =
      (first <= index && index <= head) ||
      (isBrace && (index === rows.length - 1 || index === head + 1));
    return tokens.length > 0 && (used.has(index) || !isFrame);
  });
}

/** Breaks a row at spaces, and between the tokens of a very long word. */
function wrapped(tokens: Token[], indent: number, most: number): Token[][] {
  const pieces = tokens.flatMap(({ from, text, role }) =>
    [...text.matchAll(/\S{1,40}/gu)].map((word) => ({
      from: from + word.index,
      text: word[0],
      role,
    })),
  );
  const words: Token[][] = [];
  let end = -1;
  for (const piece of pieces) {
    const word = words.at(-1);
    const fits = word && piece.from + piece.text.length - (word[0]?.from ?? 0) <= LONGEST_WORD;
    if (piece.from === end && fits) word.push(piece);
    else words.push([piece]);
    end = piece.from + piece.text.length;
  }
  const lines: Token[][] = [];
  let column = Infinity;
  for (const word of words) {
    const start = word[0]?.from ?? 0;
    const width = word.reduce((sum, { text }) => sum + text.length, 0);
    if (column + 1 + width > most) column = indent + (lines.push([]) > 1 ? HANGING : 0);
    else if (start > end) column++;
    for (const piece of word) {
      lines.at(-1)?.push({ ...piece, from: column });
      column += piece.text.length;
      end = piece.from + piece.text.length;
    }
  }
  return lines;
}

/** A programmer breaks a line beside `&&` or `||`, and not within an index. */
function meritOf(lines: Token[][]): number {
  const joins = (token: Token | undefined) => /^([&|]|and|or)$/.test(token?.text ?? '');
  const count = (line: Token[], sign: string) => line.filter(({ text }) => text === sign).length;
  const good = lines.filter(
    (line, at) => at > 0 && (joins(line[0]) || joins(lines[at - 1]?.at(-1))),
  );
  return good.length - lines.filter((line) => count(line, '[') > count(line, ']')).length;
}

/** In as few lines as `most` letters allow, with the best breaks, and else as even as can be. */
function balanced(tokens: Token[], indent: number, most: number): Token[][] {
  let lines = wrapped(tokens, indent, most);
  for (let fewer = most - 1; lines.length > 1 && fewer > most / 2; fewer--) {
    const other = wrapped(tokens, indent, fewer);
    if (other.length > lines.length) break;
    if (meritOf(other) >= meritOf(lines)) lines = other;
  }
  return lines;
}

function placeLocals({ locals }: Script, width: number): Listing['locals'] {
  let x = MARGIN;
  let row = 0;
  const places = [...locals].map(([name, letters]) => {
    const chip = letters * LETTER + 14;
    if (x > MARGIN && x + chip > width - MARGIN) {
      x = MARGIN;
      row++;
    }
    const place = { name, x, row, width: chip };
    x += chip + 6;
    return place;
  });
  return { places, height: places.length > 0 ? (row + 1) * LOCALS_ROW + 4 : 0 };
}

function listed(script: Script, form: number): Listing {
  const { source, targets, fences } = script;
  const body = bodyOf(script, form === 0);
  // Each level of indentation becomes two letters, or one where room is short.
  const levels = [...new Set(body.map(({ tokens }) => tokens[0]?.from ?? 0))].sort((a, b) => a - b);
  const rows: Row[] = [];
  let top = 6;
  const add = (row: Omit<Row, 'top'>) => {
    rows.push({ ...row, top });
    top += row.lines.length * LINE;
  };
  for (const { index, number, tokens } of body) {
    const indent = Math.min(levels.indexOf(tokens[0]?.from ?? 0), 6) * (form < 2 ? 2 : 1);
    const lines = balanced(tokens, indent, WRAPS[form] ?? WRAPS[0]);
    add({ kind: 'source', index, number, lines, target: targets.get(index) });
    const fence = [[{ from: indent, text: 'needs a fence', role: 'instruction' as const }]];
    if (fences.has(index)) add({ kind: 'fence', index, lines: fence });
  }
  if (source.states.some(({ statement }) => statement === undefined)) {
    const lines = [[{ from: 0, text: 'end', role: 'comment' as const }]];
    add({ kind: 'end', index: END, lines, target: targets.get(END) });
  }
  const ends = rows.flatMap(({ lines }) =>
    lines.flat().map(({ from, text }) => from + text.length),
  );
  const gutter = POINTER + String(body.at(-1)?.number ?? 0).length * LETTER + 14;
  const letters = ends.reduce((most, end) => Math.max(most, end), 8);
  const widestLocal = Math.max(0, ...script.locals.values()) * LETTER + 14 + MARGIN;
  const width = Math.max(gutter + letters * LETTER, widestLocal) + MARGIN;
  return {
    script,
    rows,
    gutter,
    layout: { width, height: top + 4 },
    locals: placeLocals(script, width),
  };
}

const listings = new WeakMap<Script, Listing[]>();

/** In one of the forms of `WRAPS`. */
export function listingOf(script: Script, form = 0): Listing {
  const known = listings.get(script) ?? [];
  listings.set(script, known);
  return (known[form] ??= listed(script, form));
}

export function rowWith({ rows }: Listing, index: number): Row | undefined {
  return rows.find((row) => row.index === index && row.kind !== 'fence');
}

export function middleOf(row: Row | undefined): number {
  return row ? row.top + (row.lines.length * LINE) / 2 : 0;
}

/** The row of the statement that a transition runs. */
export function rowOfTransition({ script: { source } }: Listing, transition: number) {
  return source.statements[source.transitions[transition] ?? -1]?.row;
}

/** The longest stretch of rows around one that fits a height: its start, and the index after it. */
export function rowsAround(rows: Row[], middle: number, height: number): [number, number] {
  let from = Math.max(0, middle);
  let to = from + 1;
  let left = height;
  const take = (row: Row | undefined) => {
    const needs = row ? row.lines.length * LINE : Infinity;
    if (needs > left) return false;
    left -= needs;
    return true;
  };
  take(rows[from]);
  for (let before = Infinity; left < before;) {
    before = left;
    if (take(rows[to])) to++;
    if (take(rows[from - 1])) from--;
  }
  return [from, to];
}
