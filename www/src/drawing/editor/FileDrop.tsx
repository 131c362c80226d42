/** Takes files that are dropped or pasted anywhere on the page, with or without the editor open. */
import { FileUp } from 'lucide-preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { openFile, openIfProgram, refused } from './files.ts';
import { ImportDialog } from './ImportDialog.tsx';

const hasFiles = (event: DragEvent) => event.dataTransfer?.types.includes('Files') ?? false;

function onPaste({ target, clipboardData }: ClipboardEvent): void {
  const ownPaste = 'dialog, input, textarea, [contenteditable]';
  if (!clipboardData || (target instanceof Element && target.closest(ownPaste))) return;
  const [file, text] = [clipboardData.files[0], clipboardData.getData('text/plain')];
  if (file) void openFile(file);
  else openIfProgram(text);
}

export function FileDrop() {
  const [isOver, setOver] = useState(false);
  useLayoutEffect(() => {
    const onOver = (event: DragEvent) => {
      if (!hasFiles(event)) return;
      event.preventDefault();
      setOver(true);
    };
    const onDrop = (event: DragEvent) => {
      setOver(false);
      const file = event.dataTransfer?.files[0];
      if (!file) return;
      event.preventDefault();
      void openFile(file);
    };
    const listening = new AbortController();
    const options = { signal: listening.signal };
    addEventListener('dragover', onOver, options);
    addEventListener('dragleave', (event) => event.relatedTarget ?? setOver(false), options);
    addEventListener('drop', onDrop, options);
    // Before the editor's own handler, which may take the target out of the page.
    addEventListener('paste', onPaste, { ...options, capture: true });
    return () => listening.abort();
  }, []);
  return (
    <>
      {isOver && (
        <div class="file-drop">
          <FileUp aria-hidden="true" />
          <p>Drop a file to open it</p>
          <p class="soft">.tso, .litmus, .rmm, .pcs or .qdimacs</p>
        </div>
      )}
      {refused.value && <ImportDialog {...refused.value} />}
    </>
  );
}
