import { X } from 'lucide-preact';
import { useState } from 'preact/hooks';
import { drawn } from '../../core/state/program.ts';
import { Prose } from '../../drawing/typeset/Prose.tsx';
import { Button } from '../../drawing/ui/Button.tsx';
import { LAST_WRITE_WINS, THREE_PROCESSES } from '../../core/gallery/examples.ts';
import './picker.css';
import { shownExample } from '../../core/gallery/shown.ts';

/** What to look for in the example that is open. Those with a story have its door instead. */
export function About() {
  const [dismissed, dismiss] = useState<string>();
  const { entry, inOwnGame } = shownExample.value ?? {};
  if (!entry || entry.title === dismissed || entry === THREE_PROCESSES || entry === LAST_WRITE_WINS)
    return null;
  if (!inOwnGame && !entry.anyGame) return null;
  return (
    <div class="about">
      <p>
        <Prose text={entry.about} program={drawn.value?.program} />
      </p>
      <Button look="icon" icon={X} label="Hide this note" onClick={() => dismiss(entry.title)} />
    </div>
  );
}
