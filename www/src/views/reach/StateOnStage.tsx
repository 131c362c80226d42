import { sameMoves } from '../../core/state/match.ts';
import { reachUnder } from '../../core/state/searching.ts';
import { display } from '../../core/state/state.ts';
import { claim } from './mending.ts';
import { semantics } from './questions.ts';
import { finalState, stateOnStage, witness } from './runs.ts';

/** Where the run on the stage ends, if it is not the one that the answer speaks of. */
export function StateOnStage() {
  const state = stateOnStage.value;
  if (!state || !sameMoves(state.run, witness.match.moves.value)) return null;
  const hasOther = !state.meets && !claim.value && reachUnder(semantics.value)?.answer?.reachable;
  return (
    <p class="answer-note" data-meets={state.meets}>
      The run on the stage ends in <code>{state.text}</code> which{' '}
      <strong>{state.meets ? 'meets' : 'does not meet'}</strong> the condition.{' '}
      {hasOther && display.value === 'page' && (
        <button type="button" class="link" onClick={() => finalState.set('')}>
          Show one that does
        </button>
      )}
    </p>
  );
}
