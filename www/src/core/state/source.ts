/** The channel system or formula that the program was made from. It travels in links with it. */
import { batch, computed } from '@preact/signals';
import { reduce, type Construction } from '../../../pkg/tso_games.js';
import { editorIsOpen } from './editing.ts';
import { edit, open, type Opening, text as programText } from './program.ts';
import { option, state, textOption } from './state.ts';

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

/** Starts afresh with the program that a source becomes. */
export function openConstruction(
  { title, ...opened }: Source & { title: string },
  how?: Opening,
): void {
  const program = reduce(opened.kind, opened.text, opened.asPrinted ?? false).text ?? '';
  batch(() => {
    open({ title, program, view: 'construction' }, how);
    setSource(opened);
    editorIsOpen.value = false;
  });
}
