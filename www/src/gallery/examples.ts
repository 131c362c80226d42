/** The examples, grouped as a tour of the paper. */
import { open } from '../state/program.ts';
import fenceAfterWrite from './programs/fence-after-write.tso?raw';
import fenceBeforeWrite from './programs/fence-before-write.tso?raw';
import lastWriteWins from './programs/last-write-wins.tso?raw';
import threeProcesses from './programs/three-processes.tso?raw';
import writesForEver from './programs/writes-for-ever.tso?raw';

export interface Example {
  title: string;
  /** Two sentences on what to look for. */
  about: string;
  program: string;
  view?: string;
  options?: Record<string, string>;
}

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

export const GALLERY: { heading: string; examples: Example[] }[] = [
  {
    heading: 'Plain games',
    examples: [
      {
        title: 'A fence before a write',
        about:
          'The fence meets an empty buffer. The read then finds its value in the process’s own buffer, whatever the update player does.',
        program: fenceBeforeWrite,
      },
      {
        title: 'A fence after a write',
        about:
          'The fence needs the buffer to be flushed. See what the update player gains by doing nothing, and then switch on update fairness.',
        program: fenceAfterWrite,
      },
      {
        title: 'Writing for ever',
        about:
          'One process fills its buffer without end. The verdict still holds for buffers of any length.',
        program: writesForEver,
      },
    ],
  },
  { heading: 'Store against load', examples: [THREE_PROCESSES, LAST_WRITE_WINS] },
];

export function openExample({ title, program, view, options = {} }: Example): void {
  open({ title, program, options, ...(view && { view }) });
}
