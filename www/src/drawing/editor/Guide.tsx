/** The language and the editor's keys, on one screen. */
import { Dialog } from '../ui/Dialog.tsx';
import { statements } from '../typeset/automata.ts';
import './guide.css';

const SAMPLE = `objective safety   # or reach
fairness process   # or none, update, both
semantics store    # sc, pso, load, dual

var x = 0          # a number or a name
var y = bot        # drawn as ⊥

process P1
  init q1
  target qF        # any number of states
  q1 -> q2 : wr(x, 1)
  q2 -> qF : rd(y, 1)

process P2
  init q1
  q1 -> q2 : wr(y, 1)

target P1.q2 & P2.q2   # both at once`;

const INSTRUCTIONS: [string, string][] = [
  ['wr(x, d)', 'Write d to x, through the buffer'],
  ['rd(x, d)', 'Go on only if x reads as d'],
  ['mf', 'Wait until the buffer is empty'],
  ['arw(x, d, e)', 'Fence, and change x from d to e at once'],
  ['skip', 'Do nothing'],
];

const MODIFIER = navigator.userAgent.includes('Mac') ? '⌘' : 'Ctrl';

const KEYS: [string[], string][] = [
  [['Ctrl', 'Space'], 'Offer states and variables'],
  [['Tab'], 'Take the offer, or leave the editor'],
  [['F8'], 'Go to the next problem'],
  [[MODIFIER, '/'], 'Comment lines out, or in'],
  [[MODIFIER, 'F'], 'Find and replace'],
  [[MODIFIER, 'Z'], 'Undo'],
];

function coloured(line: string) {
  const tokens = statements(line).flat();
  return tokens.map(({ from, text, role }, at) => (
    <>
      <span class={`code-${role}`}>{text}</span>
      {line.slice(from + text.length, tokens[at + 1]?.from)}
    </>
  ));
}

export function Guide({ onClose }: { onClose: () => void }) {
  return (
    <Dialog wide title="Writing a program" onClose={onClose}>
      <div class="guide">
        <pre>{SAMPLE.split('\n').map((line) => [/^ */.exec(line)?.[0], coloured(line), '\n'])}</pre>
        <div>
          <h3 class="eyebrow">Instructions</h3>
          <dl>
            {INSTRUCTIONS.map(([form, meaning]) => (
              <div>
                <dt>
                  <code>{form}</code>
                </dt>
                <dd>{meaning}</dd>
              </div>
            ))}
          </dl>
          <h3 class="eyebrow">Keys</h3>
          <dl>
            {KEYS.map(([keys, action]) => (
              <div>
                <dt>
                  {keys.map((key) => (
                    <kbd>{key}</kbd>
                  ))}
                </dt>
                <dd>{action}</dd>
              </div>
            ))}
          </dl>
        </div>
      </div>
      <p class="soft">
        States and values need no declaration, and indentation means nothing. Open, drop or paste a
        herd <code>.litmus</code> test or a Memorax <code>.rmm</code> file to turn it into a
        program.
      </p>
    </Dialog>
  );
}
