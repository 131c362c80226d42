/** What the view opens with when the program was not made by a construction. */
import type { Construction } from '../../pkg/tso_games.js';
import { update } from '../state/state.ts';
import { changeSource, openConstruction, source } from './source.ts';

const CHANNEL = `# Sends a, and receives it.
init s0
final s2

s0 -> s1 : !a
s1 -> s2 : ?a
`;

const FORMULA = `c For every x1 there is an x2
c that differs from it.
p cnf 2 2
a 1 0
e 2 0
1 2 0
-1 -2 0
`;

const OVERTAKING = `# a is first in the channel,
# so b cannot be received.
init s0
final s3

s0 -> s1 : !a
s1 -> s2 : !b
s2 -> s3 : ?b
`;

function openStarter(kind: Construction): void {
  if (kind === 'qbf') openConstruction({ kind, title: 'A quantified formula', text: FORMULA });
  else openConstruction({ kind, title: 'A channel system', text: CHANNEL });
}

export function showConstructions(): void {
  if (source.peek().text === '') openStarter('pcs-update');
  else update({ view: 'construction' });
}

/** The two channel constructions share a source. A formula is another piece of work. */
export function chooseConstruction(kind: Construction): void {
  const { kind: before, text } = source.peek();
  if (text !== '' && (kind === 'qbf') === (before === 'qbf')) changeSource({ kind });
  else openStarter(kind);
}

/** The system on which the construction as printed and its repair have different winners. */
export function openGap(): void {
  openConstruction({ kind: 'pcs-update', title: '!a !b ?b', text: OVERTAKING, asPrinted: true });
}
