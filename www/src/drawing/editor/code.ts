/** CodeMirror, set up for programs. It is fetched when the editor first opens. */
import {
  acceptCompletion,
  autocompletion,
  completionStatus,
  moveCompletionSelection,
  selectedCompletion,
} from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { bracketMatching } from '@codemirror/language';
import { lintKeymap, setDiagnostics } from '@codemirror/lint';
import { search, searchKeymap } from '@codemirror/search';
import { Compartment, EditorState, Prec, Transaction, type ChangeSpec } from '@codemirror/state';
import { EditorView, highlightActiveLineGutter, keymap, lineNumbers } from '@codemirror/view';
import type { Diagnostic, Format, Span } from '../../../pkg/tso_games.js';
import { colours, fenceMarks, markedLine, markFences, markLine } from './colours.ts';
import { complete } from './completion.ts';
import { textFormat } from './contexts.ts';
import { indentation } from './indentation.ts';
import './code.css';

export interface Language {
  /** The name of the field. */
  label: string;
  /** Channel systems are written like programs, and share their colours. */
  format: Format;
}

export interface Listeners {
  change: (text: string) => void;
  /** The cursor and the line that it is on; nothing once the editor has lost the focus. */
  cursor?: (place?: { at: number; from: number; to: number }) => void;
  /** Returns whether it has dealt with the pasted text, which may be meant to replace all. */
  paste: (text: string, replacesAll: boolean) => boolean;
}

/** Tab completes while words are offered. Else it leaves the editor, as it leaves any field. */
function completeWithTab(view: EditorView): boolean {
  if (completionStatus(view.state) !== 'active') return false;
  if (!selectedCompletion(view.state)) moveCompletionSelection(true)(view);
  return acceptCompletion(view);
}

/** The one replacement that turns `before` into `after`, so that a cursor outside it stays put. */
function difference(before: string, after: string): ChangeSpec {
  const shorter = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shorter && before[head] === after[head]) head++;
  while (head + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return { from: head, to: before.length - tail, insert: after.slice(head, after.length - tail) };
}

const COMMENTS: Record<Format, object> = {
  tso: { line: '#' },
  pcs: { line: '#' },
  qdimacs: { line: 'c' },
  litmus: { block: { open: '(*', close: '*)' } },
  rmm: { block: { open: '/*', close: '*/' } },
};

function inFormat(format: Format) {
  return [
    textFormat.of(format),
    format === 'qdimacs' ? [] : colours,
    // The threads of a litmus test are columns, which wrapping would break up.
    format === 'litmus' ? [] : EditorView.lineWrapping,
    EditorState.languageData.of(() => [{ commentTokens: COMMENTS[format] }]),
  ];
}

export class Code {
  readonly #format = new Compartment();
  readonly #view: EditorView;

  constructor(parent: Element, text: string, { label, format }: Language, on: Listeners) {
    const extensions = [
      lineNumbers(),
      highlightActiveLineGutter(),
      history(),
      search({ top: true }),
      this.#format.of(inFormat(format)),
      markedLine,
      fenceMarks,
      indentation,
      bracketMatching(),
      // Nothing is selected at first, so that Enter at the end of a word starts a line.
      autocompletion({
        override: [complete],
        selectOnOpen: false,
        icons: false,
        interactionDelay: 0,
      }),
      Prec.highest(keymap.of([{ key: 'Tab', run: completeWithTab }])),
      keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap, ...lintKeymap]),
      EditorView.contentAttributes.of({ 'aria-label': label, tabindex: '0' }),
      EditorView.domEventHandlers({
        paste: ({ clipboardData }, { state }) => {
          const { from, to } = state.selection.main;
          const kept = state.sliceDoc(0, from) + state.sliceDoc(to);
          return on.paste(clipboardData?.getData('text/plain') ?? '', kept.trim() === '');
        },
        // The page opens a dropped file; CodeMirror would insert it, as UTF-8 whatever it is.
        drop: ({ dataTransfer }) => Boolean(dataTransfer?.files.length),
      }),
      EditorView.updateListener.of(({ view, state, transactions, selectionSet, focusChanged }) => {
        const typed = transactions.some((t) => t.docChanged && !t.annotation(Transaction.remote));
        if (typed) on.change(state.doc.toString());
        if (!typed && !selectionSet && !focusChanged) return;
        const at = state.selection.main.head;
        const { from, to } = state.doc.lineAt(at);
        on.cursor?.(view.hasFocus ? { at, from, to } : undefined);
      }),
    ];
    this.#view = new EditorView({ parent, doc: text, extensions });
  }

  show(text: string, format: Format, diagnostics: readonly Diagnostic[]): void {
    const view = this.#view;
    if (view.state.facet(textFormat) !== format)
      view.dispatch({ effects: this.#format.reconfigure(inFormat(format)) });
    const shown = view.state.doc.toString();
    if (shown !== text) {
      view.dispatch({ changes: difference(shown, text), annotations: Transaction.remote.of(true) });
    }
    const marks = diagnostics.map(({ from, to, severity, message, help }) => ({
      from: this.#within(from),
      to: this.#within(to),
      severity,
      message: help ? `${message}\n${help}` : message,
    }));
    // The list of problems may have grown over the line that is being typed.
    view.dispatch(setDiagnostics(view.state, marks), { scrollIntoView: view.hasFocus });
  }

  mark(position: number | undefined): void {
    const at = position === undefined ? undefined : this.#within(position);
    const scroll = at === undefined ? [] : [EditorView.scrollIntoView(at, { yMargin: 40 })];
    this.#view.dispatch({ effects: [markLine.of(at), ...scroll] });
  }

  markFences(spans: readonly Span[]): void {
    const { length } = this.#view.state.doc;
    this.#view.dispatch({
      effects: markFences.of(spans.filter(({ from, to }) => from < to && to <= length)),
    });
  }

  select(from: number, to: number): void {
    const selection = { anchor: this.#within(from), head: this.#within(to) };
    this.#view.dispatch({ selection, scrollIntoView: true });
    this.#view.focus();
  }

  destroy(): void {
    this.#view.destroy();
  }

  #within(position: number): number {
    return Math.min(position, this.#view.state.doc.length);
  }
}
