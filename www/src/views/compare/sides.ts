import { Match } from '../../core/state/match.ts';
import { Pilot } from '../../core/state/pilot.ts';

const pilotUnder = (semantics: 'store' | 'load') =>
  new Pilot(new Match(semantics, () => ({ settings: { semantics }, turns: true })));

/** The two plays that are compared. */
export const sides = { store: pilotUnder('store'), load: pilotUnder('load') };
