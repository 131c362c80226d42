/** The way back to autosaved work. */
import { History, Trash2, TriangleAlert } from 'lucide-preact';
import { useState } from 'preact/hooks';
import { decodeLink } from '../../../pkg/tso_games.js';
import { Button } from '../../drawing/ui/Button.tsx';
import { Dialog } from '../../drawing/ui/Dialog.tsx';
import { currentAutosave, flush, hasUnsaved, openLink } from '../../core/storage/session.ts';
import { autosaves, BLOCKED, forget, type Stored } from '../../core/storage/storage.ts';
import './share.css';

/** Tells one untitled program from another. */
function beginning({ link }: Stored): string {
  try {
    const words = decodeLink(link).program.trim().slice(0, 200).replaceAll(/\s+/g, ' ');
    return words.length > 48 ? `${words.slice(0, 47)}…` : words || 'Empty program';
  } catch {
    return 'Untitled program';
  }
}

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
  const title = autosave.title || beginning(autosave);
  const time = new Date(autosave.time).toLocaleString(undefined, {
    dateStyle: 'medium',
    timeStyle: 'short',
  });
  return (
    <li>
      <button type="button" class="recent-open" onClick={onOpen}>
        <b>{title}</b>
        <span class="soft">
          {autosave.edited ? 'Edited' : 'Opened'} {time}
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
      {hasUnsaved.value && (
        <p class="fault">
          Some work of this visit could not be saved here. Keep it with Share, or save it as a file.
          The browser’s Back button leads to what was open before.
        </p>
      )}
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
