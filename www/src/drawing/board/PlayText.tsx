import { Copy } from 'lucide-preact';
import { useState } from 'preact/hooks';
import type { Diagnostic } from '../../../pkg/tso_games.js';
import type { Match } from '../../core/state/match.ts';
import { readingOf } from '../../core/state/program.ts';
import { Quoting } from '../typeset/Quoting.tsx';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';

/** The play's text, with the source of each move in a comment where it has one. */
function annotated({ game, moves }: Match): string {
  if (!game.value) return '';
  const { machine, program } = game.value;
  const remarks = moves.value.map((move) => {
    if (move.kind !== 'run') return '';
    const source = readingOf(program)?.source[move.process];
    const statement = source?.statements[source.transitions[move.transition] ?? -1];
    return statement ? `  # line ${statement.line}: ${statement.text}` : '';
  });
  const lines = machine.printPlay(moves.value).split('\n');
  return lines.map((line, index) => line + (remarks[index] ?? '')).join('\n');
}

/** A play as text, to copy or to replace. */
export function PlayText({ match, onClose }: { match: Match; onClose: () => void }) {
  const [text, setText] = useState(() => annotated(match));
  const [fault, setFault] = useState<Diagnostic>();
  const [copyLabel, setCopyLabel] = useState('Copy');
  const copy = async () => {
    try {
      await navigator.clipboard.writeText(text);
      setCopyLabel('Copied');
    } catch {
      setCopyLabel('Not allowed here: select the text');
    }
  };
  const load = () => {
    const found = match.paste(text);
    setFault(found);
    if (!found) onClose();
  };
  return (
    <Dialog title="The play as text" onClose={onClose}>
      <textarea
        class="field play-text"
        aria-label="Moves, one to a line"
        placeholder={'P1: q1 -> q2 : wr(x, 1)\nupdate P1\npass'}
        spellcheck={false}
        rows={12}
        value={text}
        onInput={(event) => setText(event.currentTarget.value)}
      />
      {fault && (
        <p class="fault" role="alert">
          Line {fault.line}:{' '}
          <Quoting text={[fault.message, fault.help].filter(Boolean).join('; ')} />.
        </p>
      )}
      <div class="dialog-actions">
        <Button icon={Copy} label={copyLabel} onClick={() => void copy()} />
        <Button look="primary" label="Load this play" onClick={load} />
      </div>
    </Dialog>
  );
}
