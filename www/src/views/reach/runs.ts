/** The stages on which the runs that were found are played. They have no players and no turns. */
import { computed } from '@preact/signals';
import { useLayoutEffect } from 'preact/hooks';
import type { Move, Semantics } from '../../../pkg/tso_games.js';
import { Match, sameMoves } from '../../core/state/match.ts';
import { Pilot } from '../../core/state/pilot.ts';
import { option, textOption } from '../../core/state/state.ts';
import { finalStates } from './questions.ts';

export const runsShown = option('runs', ['one', 'both', 'forever']);

/** The final state of a litmus test to which the run on the stage leads, if one was picked. */
export const finalState = textOption('final');

/** The final state that was picked, or else one that refutes a claim about all of them. */
export const stateOnStage = computed(() => {
  const { states = [], forall = false } = finalStates.value?.answer ?? {};
  const picked = states.find(({ text }) => text === finalState.value);
  return picked ?? states.find(({ meets }) => forall && !meets);
});

const pilot = (name: string, semantics?: Semantics) =>
  new Pilot(new Match(name, () => ({ turns: false, settings: semantics && { semantics } })));

export const witness = pilot('run');
export const twins = { store: pilot('storeRun', 'store'), load: pilot('loadRun', 'load') };

/**
 * Puts the run that was found on the stage, or clears it of an earlier one if none was. A run that
 * came in a link, or that the visitor made, stays as long as any of it fits.
 */
export function useRun({ match }: Pilot, run: Move[] | undefined): void {
  const isFound = run !== undefined;
  useLayoutEffect(() => {
    const moves = match.moves.peek();
    if (!run || (run.length === 0 && match.play.peek().text === '')) return;
    if (!match.isWork || sameMoves(run, moves) || (run.length > 0 && moves.length === 0))
      match.load(run);
  }, [isFound, run?.length ? run : undefined, match.game.value]);
}
