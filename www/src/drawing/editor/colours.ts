/** Syntax colours, the line that was clicked on the stage, and the places for fences. */
import { RangeSetBuilder, StateEffect, StateField } from '@codemirror/state';
import { Decoration, EditorView, type DecorationSet } from '@codemirror/view';
import type { Span } from '../../../pkg/tso_games.js';
import { tokensOf } from './contexts.ts';

export const colours = EditorView.decorations.of(({ state, viewport }) => {
  const { doc } = state;
  const marks = new RangeSetBuilder<Decoration>();
  const last = doc.lineAt(viewport.to).number;
  for (let number = doc.lineAt(viewport.from).number; number <= last; number++) {
    for (const { from, text, role } of tokensOf(state, number)) {
      const start = doc.line(number).from + from;
      marks.add(start, start + text.length, Decoration.mark({ class: `code-${role}` }));
    }
  }
  return marks.finish();
});

/** Marks the writes after which a fence is wanted. */
export const markFences = StateEffect.define<Span[]>();

const fenced = Decoration.mark({ class: 'code-fenced' });

export const fenceMarks = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, { effects, docChanged }) {
    const spans = effects.find((other): other is StateEffect<Span[]> =>
      other.is(markFences),
    )?.value;
    if (!spans) return docChanged ? Decoration.none : marks;
    // The copies of a process share their text.
    const ranges = new Map(spans.map(({ from, to }) => [from, fenced.range(from, to)]));
    return Decoration.set([...ranges.values()], true);
  },
  provide: (field) => EditorView.outerDecorations.from(field),
});

/** Marks the line at a position, or none. */
export const markLine = StateEffect.define<number | undefined>();

const marked = Decoration.line({ class: 'code-marked' });

export const markedLine = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, { effects, docChanged, selection, newDoc }) {
    const effect = effects.find((other): other is StateEffect<number | undefined> =>
      other.is(markLine),
    );
    if (effect?.value !== undefined)
      return Decoration.set(marked.range(newDoc.lineAt(effect.value).from));
    return effect || docChanged || selection ? Decoration.none : marks;
  },
  provide: (field) => EditorView.decorations.from(field),
});
