/** The files for other tools. All their text is written by the core, which escapes the names. */
import { exportPlay, exportProgram } from '../../core/wasm/solver.ts';
import { arenaIndex } from '../../views/attractor/place.ts';
import { sideAt } from '../../views/compare/sides.ts';
import { mainMatch, mainPilot } from '../../core/state/main.ts';
import { lassoPilot } from '../../views/reach/lasso.ts';
import { runsShown, twins, witness } from '../../views/reach/runs.ts';
import { compared, fairnessAt, HANDS, varied } from '../../core/state/compared.ts';
import { capitalised } from '../../drawing/typeset/phrases.ts';
import type { Match } from '../../core/state/match.ts';
import { parsed, type Drawn } from '../../core/state/program.ts';
import { view } from '../../core/state/state.ts';

export interface File {
  name: string;
  about: string;
  extension: string;
  /** Why it cannot be made now. */
  missing?: string;
  make: () => string | Promise<string>;
}

/** The plays that the view shows, by name. */
function playsInView(): [string, Match][] {
  if (view.value === 'reach' && runsShown.value === 'one') return [['Run', witness.match]];
  if (view.value === 'reach' && runsShown.value === 'forever') return [['Run', lassoPilot.match]];
  if (view.value === 'compare')
    return HANDS.map((hand) => [
      `${capitalised(varied.value === 'fairness' ? fairnessAt(hand) : compared[hand].value.name)} play`,
      sideAt(hand).pilot.match,
    ]);
  if (view.value !== 'reach') return [['Play', mainMatch]];
  return [
    ['Store run', twins.store.match],
    ['Load run', twins.load.match],
  ];
}

function slides([name, match]: [string, Match]): File {
  const [game, moves, { captions }] = [match.game.value, match.moves.value, match.play.value];
  const told = Array.from({ length: moves.length + 1 }, (_, position) => captions[position] ?? '');
  return {
    name: `${name} for Beamer`,
    about: 'A slide with an overlay for each move, and its caption.',
    extension: `${name.toLowerCase().replace(' ', '-')}.tex`,
    missing: moves.length > 0 ? undefined : 'No move has been made yet.',
    make: () => (game ? exportPlay(game.text, game.settings, game.turns, moves, told) : ''),
  };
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
    {
      name: 'Automata in TikZ',
      about: 'A LaTeX figure in the style of the paper.',
      extension: 'tex',
      make: () => exportProgram(text, 'tikz'),
    },
    {
      name: 'Automata in DOT',
      about: 'For Graphviz.',
      extension: 'dot',
      make: () => exportProgram(text, 'dot'),
    },
    ...playsInView().map(slides),
    ...solverFiles(),
    {
      name: 'Program',
      about: 'Its text, for the command line.',
      extension: parsed.value.format,
      make: () => text,
    },
  ];
}
