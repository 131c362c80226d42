/** The language and the editor's keys, on one screen. */
import { useState } from 'preact/hooks';
import { AT_TOP, scan } from '../typeset/tokens.ts';
import { Dialog } from '../ui/Dialog.tsx';
import { Segmented } from '../ui/Segmented.tsx';
import './guide.css';

const CODE = `const N = 2
var flag[N] = 0          # shared cells
var inside in 0..N = 0   # with a range

process P(i in 0..N - 1) {   # P0 and P1
  local others = 0
  loop {
    flag[i] = 1
    fence
    if flag[1 - i] == 0 {
      cs: others = faa(inside, 1)
      assert others == 0
      faa(inside, -1)
    }
    flag[i] = 0
  }
}

target P0.cs & P1.cs     # both at once`;

const AUTOMATA = `objective safety   # reach, inf(P1.q2), …
fairness process   # update, eventual, …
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

const STATEMENTS: [string, string][] = [
  ['if while for', 'Also loop, break, continue and goto'],
  ['either or', 'Take any one of several blocks'],
  ['await c', 'Block until c holds; while spins'],
  ['assert c', 'A target, if c does not hold'],
  ['fence', 'Wait until the buffer is empty'],
  ['cas xchg faa', 'Fence, read and write at once'],
];

const INSTRUCTIONS: [string, string][] = [
  ['wr(x, d)', 'Write d to x, through the buffer'],
  ['rd(x, d)', 'Go on only if x reads as d'],
  ['mf', 'Wait until the buffer is empty'],
  ['arw(x, d, e)', 'Fence, and change x from d to e at once'],
  ['skip', 'Do nothing'],
];

const NOTATIONS = {
  Code: {
    sample: CODE,
    heading: 'Statements',
    forms: STATEMENTS,
    note: 'Each mention of a shared cell is one read, and an assignment to it one write.',
  },
  Automata: {
    sample: AUTOMATA,
    heading: 'Instructions',
    forms: INSTRUCTIONS,
    note: 'States and values need no declaration, and indentation means nothing.',
  },
};

const MODIFIER = navigator.userAgent.includes('Mac') ? '⌘' : 'Ctrl';

const KEYS: [string[], string][] = [
  [['Ctrl', 'Space'], 'Offer the words that fit'],
  [['Tab'], 'Take the offer, or leave the editor'],
  [['F8'], 'Go to the next problem'],
  [[MODIFIER, '/'], 'Comment lines out, or in'],
  [[MODIFIER, 'F'], 'Find and replace'],
  [[MODIFIER, 'Z'], 'Undo'],
];

function coloured(text: string) {
  let context = AT_TOP;
  return text.split('\n').map((line) => {
    const { tokens, after } = scan(line, 'tso', context);
    context = after;
    const words = tokens.map(({ from, text, role }, at) => (
      <>
        <span class={`code-${role}`}>{text}</span>
        {line.slice(from + text.length, tokens[at + 1]?.from)}
      </>
    ));
    return [line.slice(0, tokens[0]?.from), words, '\n'];
  });
}

export function Guide({ onClose }: { onClose: () => void }) {
  const [notation, setNotation] = useState<keyof typeof NOTATIONS>('Code');
  const { sample, heading, forms, note } = NOTATIONS[notation];
  return (
    <Dialog wide title="Writing a program" onClose={onClose}>
      <div class="guide">
        <div class="guide-sample">
          <Segmented
            label="Processes as"
            segments={[{ value: 'Code' }, { value: 'Automata' }]}
            value={notation}
            onChange={setNotation}
          />
          <pre>{coloured(sample)}</pre>
        </div>
        <div>
          <h3 class="eyebrow">{heading}</h3>
          <dl>
            {forms.map(([form, meaning]) => (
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
        {note} Both kinds of process may stand in one file. You can also open, drop or paste a herd{' '}
        <code>.litmus</code> test or a Memorax <code>.rmm</code> file.
      </p>
    </Dialog>
  );
}
