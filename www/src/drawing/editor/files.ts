/** Programs that come from files and the clipboard, in any format, and go to files. */
import { batch, signal } from '@preact/signals';
import { decode, detectFormat, importProgram, parse, reduce } from '../../core/wasm/solver.ts';
import type { Construction, Diagnostic, Format } from '../../../pkg/tso_games.js';
import { constructed } from '../../core/state/source.ts';
import { keepAsWritten } from '../../core/storage/session.ts';
import { workFor } from '../../core/storage/works.ts';
import { editorIsOpen } from '../../core/state/editing.ts';
import { messageOf, notice } from '../../core/state/notices.ts';
import { firstView, open, parsed, text } from '../../core/state/program.ts';
import { FIRST_VIEW, title, type State } from '../../core/state/state.ts';
import { isWhole, needWhole } from '../../core/wasm/load.ts';
import { download, fileName } from '../ui/download.ts';

/** The parsers' own limit, checked here before a file is read into memory. */
const MOST_MEGABYTES = 32;

export const FORMAT_NAMES: Record<Format, string> = {
  tso: 'program',
  litmus: 'litmus test',
  rmm: 'Memorax program',
  pcs: 'channel system',
  qdimacs: 'QDIMACS formula',
};

export interface Source {
  text: string;
  format: Format;
  title: string;
}

/** A text in another format that has errors. It waits here to be mended; the program stays. */
export const refused = signal<(Source & { diagnostics: Diagnostic[] }) | undefined>(undefined);

const CONSTRUCTIONS: Partial<Record<Format, Construction>> = { pcs: 'pcs-update', qdimacs: 'qbf' };

function faultsOf({ text, format }: Source): Diagnostic[] {
  const kind = CONSTRUCTIONS[format];
  if (kind) return reduce(kind, text, false).diagnostics;
  // Without the whole solver the text is opened as it is, and so is saved.
  return format === 'tso' || !isWhole.peek() ? [] : importProgram(text, format).diagnostics;
}

const isError = ({ severity }: Diagnostic) => severity === 'error';

function stateOf({ text, format, title }: Source): State {
  const kind = CONSTRUCTIONS[format];
  if (kind) return constructed({ title, kind, text });
  return { program: text, title, view: firstView(text), plays: {}, options: {} };
}

export function openSource(source: Source): void {
  const diagnostics = faultsOf(source);
  refused.value = diagnostics.some(isError) ? { ...source, diagnostics } : undefined;
  if (refused.value) return;
  batch(() => {
    open(stateOf(source), { isChosen: true });
    editorIsOpen.value = !CONSTRUCTIONS[source.format];
  });
  keepAsWritten();
}

/** A single line is a piece of something, and no whole file. */
const hasLines = (text: string) => /[\r\n]/.test(text.trim());

/** Only the whole solver finds the errors in some formats. If it cannot be had, this goes on without. */
async function openOnceChecked(source: Source): Promise<void> {
  if (!isWhole.peek() && ['litmus', 'rmm'].includes(source.format)) await needWhole();
  openSource(source);
}

function openPasted(text: string, format: Format): true {
  const title = `Pasted ${FORMAT_NAMES[format]}`;
  void openOnceChecked({ text: decode(new TextEncoder().encode(text)), format, title });
  return true;
}

/** Opens a text if it is a whole file in another format than ours, and says whether it is. */
export function openIfForeign(text: string): boolean {
  const format = detectFormat(text);
  return format !== 'tso' && hasLines(text) && openPasted(text, format);
}

/** For a text pasted on the page: opens it if it is meant as a program, be it a faulty one. */
export function openIfProgram(text: string): void {
  if (openIfForeign(text)) return;
  if (parse(text).program || /^\s*process\s+\S+\s*[({\r\n]/m.test(text)) openPasted(text, 'tso');
}

/**
 * For a text pasted into the editor: opens it if it is another program rather than an edit of this
 * one, being of another format or asking another question. Says whether it is.
 */
export function openIfAnother(pasted: string, replacesAll: boolean): boolean {
  const format = detectFormat(pasted);
  if (!replacesAll) return format !== parsed.peek().format && openIfForeign(pasted);
  if (format !== 'tso') return openIfForeign(pasted);
  const asked = firstView(pasted);
  const isAnother = asked !== FIRST_VIEW && asked !== firstView(text.peek());
  return isAnother && openPasted(pasted, format);
}

async function readFile(file: File): Promise<Source> {
  if (file.size > MOST_MEGABYTES << 20) {
    throw new Error(`it is longer than ${MOST_MEGABYTES} MB, which is the limit`);
  }
  const text = decode(new Uint8Array(await file.arrayBuffer()));
  if (text.includes('\0')) throw new Error('it is not a text file');
  return { text, format: detectFormat(text, file.name), title: file.name.replace(/\.\w+$/, '') };
}

function keepAside(source: Source): void {
  const error = faultsOf(source).find(isError);
  if (error) throw new Error(`line ${error.line}: ${error.message}`);
  const work = workFor(stateOf(source));
  keepAsWritten(work);
  if (!work.isKept) throw new Error('only one file is shown, and this one could not be autosaved');
}

/** Says whether the file could be read and used, and tells the visitor if not. */
async function withFile(file: File, use: (source: Source) => void): Promise<boolean> {
  try {
    use(await readFile(file));
    return true;
  } catch (error) {
    notice(`Cannot open ${file.name}: ${messageOf(error).replace(/\.$/, '')}.`);
    return false;
  }
}

/** Opens the first file, and puts the others under Recent work. */
export async function openFiles([first, ...others]: readonly File[]): Promise<void> {
  await needWhole();
  const kept: string[] = [];
  for (const file of others) if (await withFile(file, keepAside)) kept.push(file.name);
  if (first) await withFile(first, openSource);
  if (kept.length === 0) return;
  const names = `${new Intl.ListFormat('en-GB').format(kept)} ${kept.length > 1 ? 'are' : 'is'}`;
  notice(`The page shows one program at a time. ${names} under Recent work.`, 'note');
}

export function chooseFile(): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple: true });
  input.onchange = () => void openFiles([...(input.files ?? [])]);
  input.click();
}

export function saveFile(text: string, format: Format): void {
  download(fileName(title.peek(), format), new Blob([text], { type: 'text/plain' }));
}
