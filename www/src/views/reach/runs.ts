/** The stages on which the runs that were found are played. They have no players and no turns. */
import { useLayoutEffect } from 'preact/hooks';
import type { Move, Semantics } from '../../../pkg/tso_games.js';
import { Match } from '../../core/state/match.ts';
import { Pilot } from '../../core/state/pilot.ts';
import { option } from '../../core/state/state.ts';

export const runsShown = option('runs', ['one', 'both']);

const pilot = (name: string, semantics?: Semantics) =>
  new Pilot(new Match(name, () => ({ turns: false, settings: semantics && { semantics } })));

export const witness = pilot('run');
export const twins = { store: pilot('storeRun', 'store'), load: pilot('loadRun', 'load') };

/** Puts a run on an empty stage. One that came in a link, or that the visitor made, stays. */
export function useRun({ match }: Pilot, run: Move[] | undefined): void {
  const isEmpty = match.moves.value.length === 0;
  useLayoutEffect(() => {
    if (run?.length && isEmpty) match.load(run);
  }, [run, match.game.value]);
}
