/** The files for other tools. All their text is written by the core, which escapes the names. */
import { arenaIndex } from '../attractor/place.ts';
import { mainPilot } from '../play/main.ts';
import type { Drawn } from '../state/program.ts';

export interface File {
  name: string;
  about: string;
  extension: string;
  /** Why it cannot be made now. */
  missing?: string;
  make: () => string | Promise<string>;
}

function solverFiles(): File[] {
  const solving = mainPilot.solving.value;
  const verdict = solving?.verdict;
  const unsolved = solving ? 'The game has not been solved yet.' : 'There is no game under dual.';
  const missing = verdict ? undefined : unsolved;
  return [
    {
      name: 'Arena for PGSolver',
      about: 'The finite game of the attractor view, as a parity game. Oink reads it too.',
      extension: 'pg',
      missing,
      make: async () => solving?.ask('exportArena', arenaIndex(await solving.ask('arenas'))) ?? '',
    },
    {
      name: 'Certificate',
      about: 'The winner’s strategy, for tso-games check.',
      extension: 'certificate.json',
      missing: missing ?? (verdict?.certified ? undefined : 'The winner is unknown.'),
      make: async () => (await solving?.ask('certificate')) ?? '',
    },
  ];
}

export function files({ text }: Drawn): File[] {
  return [
    ...solverFiles(),
    {
      name: 'Program',
      about: 'Its text, for the command line.',
      extension: 'tso',
      make: () => text,
    },
  ];
}
