/** What the view opens with when the program was not made by a construction. */
import type { Construction } from '../../../pkg/tso_games.js';
import { detectFormat } from '../../core/wasm/solver.ts';
import FORMULA from '../../core/gallery/programs/differs.qdimacs?raw';
import OVERTAKING from '../../core/gallery/programs/overtaking.pcs?raw';
import CHANNEL from '../../core/gallery/programs/send-receive.pcs?raw';
import { update, type State } from '../../core/state/state.ts';
import { changeSource, openConstruction, source } from '../../core/state/source.ts';
import { reopen } from '../../core/storage/session.ts';
import { latestWork } from '../../core/storage/works.ts';

function openStarter(kind: Construction): void {
  if (kind === 'qbf') openConstruction({ kind, title: 'A quantified formula', text: FORMULA });
  else openConstruction({ kind, title: 'A buffer as a channel', text: CHANNEL });
}

export function showConstructions(): void {
  if (source.peek().text === '') openStarter('pcs-update');
  else update({ view: 'construction' });
}

/**
 * The two channel constructions share a source. A formula is another piece of work, so a change
 * between the two sorts returns to the last one of its sort.
 */
export function chooseConstruction(kind: Construction): void {
  const { kind: before, text } = source.peek();
  const isSameSort = (other?: string) => (other === 'qbf') === (kind === 'qbf');
  const isMeantForIt = detectFormat(text) === (kind === 'qbf' ? 'qdimacs' : 'pcs');
  if (text !== '' && (isSameSort(before) || isMeantForIt)) {
    changeSource({ kind });
    return;
  }
  const hasSource = ({ options }: State) => 'source' in options && isSameSort(options.construction);
  const earlier = latestWork(hasSource);
  if (earlier) reopen(earlier, { isChosen: false }, 'construction');
  else openStarter(kind);
  if (source.peek().kind !== kind) changeSource({ kind });
}

/** The system on which the construction as printed and its repair have different winners. */
export function openGap(): void {
  openConstruction({ kind: 'pcs-update', title: 'A small gap', text: OVERTAKING, asPrinted: true });
}
