import { compared, type Hand } from '../../core/state/compared.ts';
import { Match } from '../../core/state/match.ts';
import { Pilot } from '../../core/state/pilot.ts';

const pilotAt = (hand: Hand, play: string) =>
  new Pilot(
    new Match(play, () => ({ settings: { semantics: compared[hand].value.name }, turns: true })),
  );

/** The two plays that are compared. Links name them after the usual models, whichever are chosen. */
export const sides = { left: pilotAt('left', 'store'), right: pilotAt('right', 'load') };
