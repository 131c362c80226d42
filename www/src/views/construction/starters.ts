/** What the view opens with when the program was not made by a construction. */
import type { Construction } from '../../../pkg/tso_games.js';
import FORMULA from '../../core/gallery/programs/differs.qdimacs?raw';
import OVERTAKING from '../../core/gallery/programs/overtaking.pcs?raw';
import CHANNEL from '../../core/gallery/programs/send-receive.pcs?raw';
import { update } from '../../core/state/state.ts';
import { changeSource, openConstruction, source } from '../../core/state/source.ts';

function openStarter(kind: Construction): void {
  if (kind === 'qbf') openConstruction({ kind, title: 'A quantified formula', text: FORMULA });
  else openConstruction({ kind, title: 'A buffer as a channel', text: CHANNEL });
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
  openConstruction({ kind: 'pcs-update', title: 'A small gap', text: OVERTAKING, asPrinted: true });
}
