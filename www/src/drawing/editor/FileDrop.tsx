/** Takes files that are dropped or pasted anywhere on the page, with or without the editor open. */
import { FileUp } from 'lucide-preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { openFiles, openIfProgram, refused } from './files.ts';
import { ImportDialog } from './ImportDialog.tsx';

const hasFiles = (event: DragEvent) => event.dataTransfer?.types.includes('Files') ?? false;

function onPaste({ target, clipboardData }: ClipboardEvent): void {
  const ownPaste = 'dialog, input, textarea, [contenteditable]';
  if (!clipboardData || (target instanceof Element && target.closest(ownPaste))) return;
  if (clipboardData.files.length > 0) void openFiles([...clipboardData.files]);
  else openIfProgram(clipboardData.getData('text/plain'));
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
      const files = [...(event.dataTransfer?.files ?? [])];
      if (files.length === 0) return;
      event.preventDefault();
      void openFiles(files);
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
