/** What an example is, how it opens, and the two that the stories tell. */
import type { Settings } from '../../../pkg/tso_games.js';
import { reduce, withSettings } from '../wasm/solver.ts';
import { openConstruction, type Source } from '../state/source.ts';
import { open, type Opening } from '../state/program.ts';
import lastWriteWins from './programs/last-write-wins.tso?raw';
import threeProcesses from './programs/three-processes.tso?raw';

interface Card {
  title: string;
  /** Two sentences on what to look for. */
  about: string;
  /** Whether they hold in every game of the program, and not only in the one that it opens in. */
  anyGame?: boolean;
}

export interface Example extends Card {
  program: string;
  /** The game that it opens in, if the text does not say. */
  settings?: Settings;
  view?: string;
  options?: Record<string, string>;
}

/** A litmus test, which opens on its final states. */
export interface LitmusExample extends Card {
  litmus: string;
}

/** A channel system or a formula, which opens beside the program that it becomes. */
export interface ConstructionExample extends Card {
  source: Source;
}

export type Entry = Example | LitmusExample | ConstructionExample;

export const THREE_PROCESSES: Example = {
  title: 'Three processes',
  about:
    'Two processes write, and a third picks the order in which it must not see them. Watch who gets to decide that order.',
  program: threeProcesses,
};

export const LAST_WRITE_WINS: Example = {
  title: 'Last write wins',
  about:
    'P3 waits for x = 2 while two writes race. Update fairness makes both arrive, but it does not say in which order.',
  program: lastWriteWins,
};

/** The text that an entry puts in the editor. */
export function programOf(entry: Entry): string {
  if ('program' in entry)
    return entry.settings ? withSettings(entry.program, entry.settings) : entry.program;
  if ('source' in entry) {
    const { kind, text, asPrinted = false } = entry.source;
    return reduce(kind, text, asPrinted).text ?? '';
  }
  return entry.litmus;
}

export function openExample(entry: Entry, how?: Opening): void {
  const { title } = entry;
  if ('source' in entry) {
    openConstruction({ title, ...entry.source }, how);
  } else {
    const view = 'litmus' in entry ? 'reach' : entry.view;
    const options = 'program' in entry ? entry.options : undefined;
    open(
      { title, program: programOf(entry), ...(view && { view }), ...(options && { options }) },
      how,
    );
  }
}
