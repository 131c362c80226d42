/** What an example is, how it opens, and the two that the stories tell. */
import { importProgram } from '../../../pkg/tso_games.js';
import { openConstruction, type Source } from '../state/source.ts';
import { open } from '../state/program.ts';
import lastWriteWins from './programs/last-write-wins.tso?raw';
import threeProcesses from './programs/three-processes.tso?raw';

interface Card {
  title: string;
  /** Two sentences on what to look for. */
  about: string;
}

export interface Example extends Card {
  program: string;
  view?: string;
}

/** A litmus test, which opens as the program that it is imported as. */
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

export function openExample(entry: Entry): void {
  const { title } = entry;
  if ('source' in entry) {
    openConstruction({ title, ...entry.source });
  } else if ('litmus' in entry) {
    const quoted = entry.litmus.trimEnd().replace(/^/gm, '# ');
    const program = `${quoted}\n\n${importProgram(entry.litmus, 'litmus').text ?? ''}`;
    open({ title, program, view: 'reach' });
  } else {
    open({ title, program: entry.program, ...(entry.view && { view: entry.view }) });
  }
}
