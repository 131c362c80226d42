/** Code is indented by its braces, and an automaton under its `process`. */
import { indentOnInput, indentService, indentUnit } from '@codemirror/language';
import { EditorState } from '@codemirror/state';
import { scan } from '../typeset/tokens.ts';
import { contextOf, textFormat } from './contexts.ts';

const byBraces = indentService.of((indenting, position) => {
  const { state, unit } = indenting;
  const format = state.facet(textFormat);
  // When Enter is pressed, the line is not yet broken in the document.
  const here = indenting.lineAt(position);
  const line = state.doc.lineAt(here.from);
  const head = state.sliceDoc(line.from, here.from);
  const { depth, inComment } = scan(head, format, contextOf(state, line.number)).after;
  if (format !== 'tso' || inComment) return undefined;
  if (depth > 0) return unit * (depth - (/^\s*\}/.test(here.text) ? 1 : 0));
  return /^\s*process\s+[^\s{(]+\s*$/.test(head) ? unit : undefined;
});

export const indentation = [
  indentUnit.of('  '),
  byBraces,
  indentOnInput(),
  EditorState.languageData.of(() => [{ indentOnInput: /^\s*\}$/ }]),
];
