/** Syntax colours, and the mark on the line of the edge that was clicked on the stage. */
import { RangeSetBuilder, StateEffect, StateField } from '@codemirror/state';
import { Decoration, EditorView, type DecorationSet } from '@codemirror/view';
import { statements } from './tokens.ts';

/** The editor draws only part of a longer line, so colouring all of it would be wasted. */
const LONGEST_LINE = 2000;

export const colours = EditorView.decorations.of(({ state: { doc }, viewport }) => {
  const marks = new RangeSetBuilder<Decoration>();
  const last = doc.lineAt(viewport.to).number;
  for (let number = doc.lineAt(viewport.from).number; number <= last; number++) {
    const line = doc.line(number);
    for (const { from, text, role } of statements(line.text.slice(0, LONGEST_LINE)).flat()) {
      const start = line.from + from;
      marks.add(start, start + text.length, Decoration.mark({ class: `code-${role}` }));
    }
  }
  return marks.finish();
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
