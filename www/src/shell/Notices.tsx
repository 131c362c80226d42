import { Undo2, X } from 'lucide-preact';
import { dismiss, notices, undoable } from '../core/state/notices.ts';
import { Button } from '../drawing/ui/Button.tsx';

export function Notices() {
  return (
    <div class="notices" aria-live="polite">
      {notices.value.map((notice) => (
        <div
          key={notice.text}
          class={`notice ${notice.kind}`}
          role={notice.kind === 'problem' ? 'alert' : undefined}
        >
          <p>{notice.text}</p>
          <Button look="icon" icon={X} label="Dismiss" onClick={() => dismiss(notice)} />
        </div>
      ))}
    </div>
  );
}

/** It stands in the flow of the page, since it stays and must cover no control. */
export function UndoBar() {
  if (!undoable.value) return null;
  const { text, undo } = undoable.value;
  return (
    <div class="undo">
      <p role="status">{text}</p>
      <Button icon={Undo2} label="Undo" onClick={undo} />
      <Button
        look="icon"
        icon={X}
        label="Hide this message"
        onClick={() => (undoable.value = undefined)}
      />
    </div>
  );
}
