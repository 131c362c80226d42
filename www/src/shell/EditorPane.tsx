import { edit, text } from '../state/program.ts';

export function EditorPane() {
  return (
    <aside class="editor-pane card" aria-label="Program">
      <textarea
        aria-label="Program text"
        spellcheck={false}
        value={text.value}
        onInput={(event) => edit(event.currentTarget.value)}
      />
    </aside>
  );
}
