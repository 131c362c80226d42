import { CircleHelp } from 'lucide-preact';
import { useState } from 'preact/hooks';
import { Prose } from '../drawing/typeset/Prose.tsx';
import { Button } from '../drawing/ui/Button.tsx';
import { Dialog } from '../drawing/ui/Dialog.tsx';
import './help.css';

const RULES = [
  'Under total store order (TSO), a write does not go straight to memory. It waits as a message such as ⟨x, 1⟩ in its process’s buffer, where only that process can read it.',
  'The process player runs one enabled instruction. Then the update player moves any number of messages on, oldest first, or none. They take turns.',
  'In a reachability game the process player wins by entering a target, drawn with a double ring. In a safety game she loses there. She also loses when no instruction is enabled.',
  'Update fairness forbids the update player to leave a deadlock while a message waits. Process fairness forbids the process player to pass over an enabled process for ever.',
  'Eventual fairness makes every message leave its buffer at some time, as hardware does. An objective may also be a formula on what happens again and again, such as `inf(P1.cs)`.',
];

const KEYS: [keys: string[], action: string][] = [
  [['→', 'Space', 'PageDown'], 'Step forward'],
  [['←', 'PageUp'], 'Step back'],
  [['Home', 'End'], 'Go to the start or the end'],
  [['↑', '↓', 'B', '.'], 'Mark another choice in a story'],
  [['1', '…', '9'], 'Make that move or choice'],
  [['D'], 'Show the stage, or a diagram of the play'],
  [['F'], 'Present'],
  [['Esc'], 'Stop presenting, or close a dialog'],
  [['Tab'], 'Reach every control and every move'],
];

export function HelpButton() {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <Button look="icon" icon={CircleHelp} label="Help" onClick={() => setOpen(true)} />
      {isOpen && (
        <Dialog wide title="How the game goes" onClose={() => setOpen(false)}>
          <div class="help">
            <div class="help-rules">
              {RULES.map((rule) => (
                <p>
                  <Prose text={rule} />
                </p>
              ))}
            </div>
            <div>
              <h3 class="eyebrow">Keys</h3>
              <dl>
                {KEYS.map(([keys, action]) => (
                  <div>
                    <dt>{keys.map((key) => (key === '…' ? key : <kbd>{key}</kbd>))}</dt>
                    <dd>{action}</dd>
                  </div>
                ))}
              </dl>
            </div>
          </div>
          <p class="soft">
            The games are those of S. Spengler,{' '}
            <cite>Reachability and Safety Games under TSO Semantics</cite>, GandALF 2024. The game
            on load buffers is our own completion of the paper’s sketch.
          </p>
        </Dialog>
      )}
    </>
  );
}
