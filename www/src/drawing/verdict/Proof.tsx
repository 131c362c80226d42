import { Download } from 'lucide-preact';
import type { Program, Verdict } from '../../../pkg/tso_games.js';
import { messageOf, notice } from '../../core/state/notices.ts';
import type { Solving } from '../../core/state/solving.ts';
import { title } from '../../core/state/state.ts';
import { Prose } from '../typeset/Prose.tsx';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { download, fileName } from '../ui/download.ts';

interface Props {
  solving: Solving;
  verdict: Verdict;
  program: Program | undefined;
  onClose: () => void;
}

export function Proof({ solving, verdict, program, onClose }: Props) {
  const save = () =>
    solving.ask('certificate').then(
      (text = '') => download(fileName(title.value, 'certificate.json'), new Blob([text])),
      (error: unknown) => notice(messageOf(error)),
    );
  return (
    <Dialog title={verdict.certified ? 'How it was proved' : 'What was tried'} onClose={onClose}>
      <p class="proof">
        <Prose text={[verdict.summary, ...verdict.proof].join(' ')} program={program} />
      </p>
      <h3 class="eyebrow">
        {verdict.attempts.length > 0 ? 'Finite games that were tried' : 'No finite game'};{' '}
        {verdict.vertices.toLocaleString('en')} vertices in all, in{' '}
        {verdict.seconds.toFixed(verdict.seconds < 1 ? 3 : 1)} s
      </h3>
      <ol class="attempts">
        {verdict.attempts.map(({ text }) => (
          <li>
            <Prose text={text} program={program} />
          </li>
        ))}
      </ol>
      {verdict.attempts.some(({ game }) => game === 'weak' || game === 'strong') && (
        <p class="soft">
          Both kinds keep the first k messages of a buffer and a summary of the rest. In weak(k) the
          update player can never move the rest, so her wins are real. In strong(k) she can do more
          with it than the rules allow, so her losses are real.
        </p>
      )}
      {verdict.certified && (
        <div class="dialog-actions">
          <Button icon={Download} label="Save the certificate" onClick={() => void save()} />
        </div>
      )}
    </Dialog>
  );
}
