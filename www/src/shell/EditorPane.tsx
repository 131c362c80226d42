import { Editor } from '../drawing/editor/Editor.tsx';
import { clickedEdge, edgeAtCursor } from '../core/state/editing.ts';
import { edit, parsed, text } from '../core/state/program.ts';

export function EditorPane() {
  const clicked = clickedEdge.value;
  return (
    <aside class="editor-pane card" aria-label="Program">
      <Editor
        text={text.value}
        parsed={parsed.value}
        highlighted={clicked && parsed.value.transitionSpans[clicked.process]?.[clicked.transition]}
        onChange={(typed) => {
          clickedEdge.value = undefined;
          edit(typed);
        }}
        onCursor={(edge) => (edgeAtCursor.value = edge)}
      />
    </aside>
  );
}
