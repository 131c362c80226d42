import { RotateCcw, Undo2, X } from 'lucide-preact';
import { dismiss, notices, undoable } from '../core/state/notices.ts';
import { isAwaited, isMissing, tryAgain } from '../core/wasm/load.ts';
import { capitalised } from '../drawing/typeset/phrases.ts';
import { Button } from '../drawing/ui/Button.tsx';

const reload = () => location.reload();

/** In place of the page. */
export function FailedStart({ cause }: { cause: string }) {
  return (
    <div class="notices">
      <div class="notice problem" role="alert">
        <p>TSO games could not start. {capitalised(cause.replace(/\.$/, ''))}.</p>
        <Button icon={RotateCcw} label="Try again" onClick={reload} />
      </div>
    </div>
  );
}

/** It stands in the flow of the page, since it stays until the solver has come. */
export function MissingSolver() {
  if (!isMissing.value) return null;
  return (
    <div class="notice problem" role="alert">
      <p>
        A part of the solver could not be fetched, so some answers are missing. If the network is
        fine, the site has probably been updated: reload the page, which keeps your work.
      </p>
      <Button icon={RotateCcw} label="Try again" onClick={() => void tryAgain()} />
      <Button look="quiet" label="Reload" onClick={reload} />
    </div>
  );
}

export function Notices() {
  return (
    <div class="notices" aria-live="polite">
      {isAwaited.value && <p class="notice awaited late">Fetching the rest of the solver…</p>}
      {notices.value.map((notice) => (
        <div
          key={notice.text}
          class={`notice ${notice.kind}`}
          role={['problem', 'missing'].includes(notice.kind) ? 'alert' : undefined}
        >
          <p>{notice.text}</p>
          {notice.kind === 'missing' && <Button icon={RotateCcw} label="Reload" onClick={reload} />}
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
