/** The way back to autosaved work. */
import { History, Trash2 } from 'lucide-preact';
import { useState } from 'preact/hooks';
import { Button } from '../../drawing/ui/Button.tsx';
import { Dialog } from '../../drawing/ui/Dialog.tsx';
import { currentAutosave, flush, openLink } from '../../core/storage/session.ts';
import { autosaves, BLOCKED, forget, type Stored } from '../../core/storage/storage.ts';
import './share.css';

function Row({
  autosave,
  onOpen,
  onDelete,
}: {
  autosave: Stored;
  onOpen: () => void;
  onDelete: () => void;
}) {
  const [isAsking, setAsking] = useState(false);
  const title = autosave.title || 'Untitled program';
  const time = new Date(autosave.time).toLocaleString(undefined, {
    dateStyle: 'medium',
    timeStyle: 'short',
  });
  return (
    <li>
      <button type="button" class="recent-open" onClick={onOpen}>
        <b>{title}</b>
        <span class="soft">
          {autosave.edited ? 'Edited' : 'Played'} {time}
          {autosave.key === currentAutosave() && ' · open now'}
        </span>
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
  const [stored, setStored] = useState(autosaves);
  return (
    <Dialog title="Recent work" onClose={onClose}>
      <p class="soft">
        {stored
          ? 'What you edit or play is saved in this browser as you go. Opening an example or a link never replaces it.'
          : BLOCKED}
      </p>
      {stored?.length === 0 && <p class="recent-empty soft">Nothing yet</p>}
      {stored?.[0] && (
        <ul class="recent">
          {stored.map((autosave) => (
            <Row
              key={autosave.key}
              autosave={autosave}
              onOpen={() => {
                openLink(autosave.link);
                onClose();
              }}
              onDelete={() => {
                forget(autosave);
                setStored(autosaves());
              }}
            />
          ))}
        </ul>
      )}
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
      <Button look="icon" icon={History} label="Recent work" onClick={show} />
      {isOpen && <RecentDialog onClose={() => setOpen(false)} />}
    </>
  );
}
