/** Programs that come from files and the clipboard, in any format, and go to files. */
import { signal } from '@preact/signals';
import { decode, detectFormat, importProgram, parse, reduce } from '../../../pkg/tso_games.js';
import type { Construction, Diagnostic, Format } from '../../../pkg/tso_games.js';
import { openConstruction } from '../../core/state/source.ts';
import { keepAsWritten } from '../../core/storage/session.ts';
import { editorIsOpen } from '../../core/state/editing.ts';
import { messageOf, notice } from '../../core/state/notices.ts';
import { firstView, open, parsed, text } from '../../core/state/program.ts';
import { FIRST_VIEW, title } from '../../core/state/state.ts';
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
  return format === 'tso' ? [] : importProgram(text, format).diagnostics;
}

export function openSource(source: Source): void {
  const { text, format, title } = source;
  const diagnostics = faultsOf(source);
  const isFaulty = diagnostics.some(({ severity }) => severity === 'error');
  refused.value = isFaulty ? { ...source, diagnostics } : undefined;
  if (isFaulty) return;
  const kind = CONSTRUCTIONS[format];
  if (kind) {
    openConstruction({ title, kind, text }, { isChosen: true });
  } else {
    open({ program: text, title, view: firstView(text) }, { isChosen: true });
    editorIsOpen.value = true;
  }
  keepAsWritten();
}

/** A single line is a piece of something, and no whole file. */
const hasLines = (text: string) => /[\r\n]/.test(text.trim());

function openPasted(text: string, format: Format): true {
  const title = `Pasted ${FORMAT_NAMES[format]}`;
  openSource({ text: decode(new TextEncoder().encode(text)), format, title });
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

export async function openFile(file: File): Promise<void> {
  try {
    if (file.size > MOST_MEGABYTES << 20) {
      throw new Error(`it is longer than ${MOST_MEGABYTES} MB, which is the limit`);
    }
    const text = decode(new Uint8Array(await file.arrayBuffer()));
    if (text.includes('\0')) throw new Error('it is not a text file');
    openSource({
      text,
      format: detectFormat(text, file.name),
      title: file.name.replace(/\.\w+$/, ''),
    });
  } catch (error) {
    notice(`Cannot open ${file.name}: ${messageOf(error).replace(/\.$/, '')}.`);
  }
}

export function chooseFile(): void {
  const input = Object.assign(document.createElement('input'), { type: 'file' });
  input.onchange = () => {
    if (input.files?.[0]) void openFile(input.files[0]);
  };
  input.click();
}

export function saveFile(text: string, format: Format): void {
  download(fileName(title.peek(), format), new Blob([text], { type: 'text/plain' }));
}
