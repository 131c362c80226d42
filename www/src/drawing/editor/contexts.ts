/** The tokens of the editor's lines, each in the context of those above it. */
import { Facet, type EditorState, type Text } from '@codemirror/state';
import type { Format } from '../../../pkg/tso_games.js';
import { AT_TOP, scan, type Context } from '../typeset/tokens.ts';

/** The editor draws only part of a longer line, so reading all of it would be wasted. */
const LONGEST_LINE = 2000;

export const textFormat = Facet.define<Format, Format>({ combine: ([format = 'tso']) => format });

const known = new WeakMap<Text, { format: Format; contexts: Context[] }>();

export function contextOf(state: EditorState, line: number): Context {
  const { doc } = state;
  const format = state.facet(textFormat);
  let entry = known.get(doc);
  if (entry?.format !== format) known.set(doc, (entry = { format, contexts: [AT_TOP] }));
  const { contexts } = entry;
  if (contexts.length < line) {
    for (const text of doc.iterLines(contexts.length, line)) {
      const context = contexts.at(-1) ?? AT_TOP;
      const mayChange = /[{}*]/.test(text);
      contexts.push(mayChange ? scan(text.slice(0, LONGEST_LINE), format, context).after : context);
    }
  }
  return contexts[line - 1] ?? AT_TOP;
}

export function tokensOf(state: EditorState, line: number) {
  const text = state.doc.line(line).text.slice(0, LONGEST_LINE);
  return scan(text, state.facet(textFormat), contextOf(state, line)).tokens;
}
