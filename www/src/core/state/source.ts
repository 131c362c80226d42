/** The channel system or formula that the program was made from. It travels in links with it. */
import { batch, computed } from '@preact/signals';
import type { Construction } from '../../../pkg/tso_games.js';
import { reduce } from '../wasm/solver.ts';
import { editorIsOpen } from './editing.ts';
import { edit, open, type Opening, text as programText } from './program.ts';
import { option, state, textOption, type State } from './state.ts';

export interface Source {
  kind: Construction;
  text: string;
  /** Without the repair of the update-fair construction. */
  asPrinted?: boolean;
}

const text = textOption('source');
const kind = option('construction', ['pcs-update', 'pcs-process', 'qbf']);
const form = option('form', ['repaired', 'printed']);

export const source = computed<Required<Source>>(() => ({
  kind: kind.value,
  text: text.value,
  asPrinted: form.value === 'printed',
}));

export const reduced = computed(() => reduce(kind.value, text.value, form.value === 'printed'));

/** Whether the program is still what the source becomes, in the construction's own game. */
export const isFaithful = computed(() => reduced.value.text === programText.value);

/** What the source became when it last had no error. */
let lastMade: string | undefined;

function setSource(next: Source): void {
  text.set(next.text);
  kind.set(next.kind);
  form.set(next.asPrinted ? 'printed' : 'repaired');
}

/** Changes the source, and the program with it. While the source has an error the program stays. */
export function changeSource(change: Partial<Source>): void {
  lastMade = reduced.peek().text ?? lastMade;
  batch(() => {
    setSource({ ...source.peek(), ...change });
    const program = reduced.peek().text;
    if (program === undefined || program === programText.peek()) return;
    // A program that was changed by hand is not written over.
    if (programText.peek() === lastMade) edit(program);
    else open({ ...state.peek(), program });
  });
}

/** The state that shows a source beside the program that it becomes. */
export function constructed({ title, kind, text, asPrinted }: Source & { title: string }): State {
  const program = reduce(kind, text, asPrinted ?? false).text ?? '';
  const options = {
    source: text,
    ...(kind !== 'pcs-update' && { construction: kind }),
    ...(asPrinted && { form: 'printed' }),
  };
  return { title, program, view: 'construction', plays: {}, options };
}

/** Starts afresh with the program that a source becomes. */
export function openConstruction(opened: Source & { title: string }, how?: Opening): void {
  batch(() => {
    open(constructed(opened), how);
    editorIsOpen.value = false;
  });
}
