/** The way back to autosaved work. */
import { History, Trash2, TriangleAlert } from 'lucide-preact';
import { useState } from 'preact/hooks';
import { Button } from '../../drawing/ui/Button.tsx';
import { Dialog } from '../../drawing/ui/Dialog.tsx';
import { currentWork, flush, openAutosave } from '../../core/storage/session.ts';
import { autosaves, BLOCKED, followAutosaves, forget } from '../../core/storage/storage.ts';
import { hasUnsaved, rescueWorks } from '../../core/storage/works.ts';
import './share.css';
import { summaries, type Summary } from './summaries.ts';

function when(time: number): string {
  const date = new Date(time);
  const clock = date.toLocaleTimeString(undefined, { timeStyle: 'short' });
  const isToday = date.toDateString() === new Date().toDateString();
  return `${isToday ? 'today' : date.toLocaleDateString(undefined, { dateStyle: 'medium' })}, ${clock}`;
}

function Row({ autosave, title, excerpt, sizes, onOpened }: Summary & { onOpened: () => void }) {
  const [isAsking, setAsking] = useState(false);
  const onOpen = () => {
    openAutosave(autosave);
    onOpened();
  };
  const onDelete = () => {
    forget(autosave);
    rescueWorks();
  };
  const work = currentWork();
  const changed = `${autosave.edited ? 'Edited' : 'Opened'} ${when(autosave.time)}`;
  return (
    <li>
      <button type="button" class="recent-open" onClick={onOpen}>
        <span class="recent-title">
          <b>{title}</b>
          {autosave.key === work.key && work.isKept && <span class="recent-now">open now</span>}
        </span>
        {excerpt && <code>{excerpt}</code>}
        <span class="soft">{[changed, ...sizes].join(' · ')}</span>
      </button>
      {isAsking ? (
        <Button label="Delete for good" onClick={onDelete} />
      ) : (
        <Button
          look="icon"
          icon={Trash2}
          label={`Delete ${title}`}
          onClick={() => setAsking(true)}
        />
      )}
    </li>
  );
}

function RecentDialog({ onClose }: { onClose: () => void }) {
  followAutosaves();
  const stored = autosaves();
  return (
    <Dialog title="Recent work" onClose={onClose}>
      <p class="soft">
        {stored
          ? 'What you edit or play is saved in this browser as you go. Opening an example or a link never replaces it.'
          : BLOCKED}
      </p>
      {hasUnsaved.value && (
        <p class="fault">
          Some work of this visit could not be saved here. Keep it with Share, or save it as a file.
          The browser’s Back button leads to what was open before.
        </p>
      )}
      {currentWork().isDeleted && (
        <p role="status">
          What is open now was deleted here. It is saved again only if you change it.
        </p>
      )}
      {stored?.length === 0 && <p class="recent-empty soft">Nothing yet</p>}
      {stored?.[0] && (
        <ul class="recent">
          {summaries(stored).map((summary) => (
            <Row key={summary.autosave.key} {...summary} onOpened={onClose} />
          ))}
        </ul>
      )}
      <p class="soft">
        A link or a file is the lasting copy. A browser may clear what is saved here, and Safari
        does after seven days of use without a visit.
      </p>
    </Dialog>
  );
}

export function RecentButton() {
  const [isOpen, setOpen] = useState(false);
  const show = () => {
    flush();
    setOpen(true);
  };
  return (
    <>
      {hasUnsaved.value && (
        <span class="unsaved">
          <Button look="quiet" icon={TriangleAlert} label="Not saved" onClick={show} />
        </span>
      )}
      <Button look="icon" icon={History} label="Recent work" onClick={show} />
      {isOpen && <RecentDialog onClose={() => setOpen(false)} />}
    </>
  );
}
