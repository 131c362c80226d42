import { X } from 'lucide-preact';
import { dismiss, notices } from '../core/state/notices.ts';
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
