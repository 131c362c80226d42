import { ArrowRight } from 'lucide-preact';
import type { Program, Verdict } from '../../../pkg/tso_games.js';
import { isFormula } from '../../core/state/games.ts';
import { changeSettings, hasTargets } from '../../core/state/program.ts';
import { reachUnder } from '../../core/state/searching.ts';
import { display, update } from '../../core/state/state.ts';
import { Prose } from '../typeset/Prose.tsx';

/** Why the winner does not tell whether a target is reachable, where she seems to. */
function difference({ winner, settings }: Verdict, reachable: boolean): string | undefined {
  const objective = isFormula(settings.objective) ? 'formula' : settings.objective;
  const game = `${objective} ${winner} ${reachable ? 'reachable' : 'unreachable'}`;
  return {
    'safety process reachable':
      'The process player wins only because she picks every instruction; a real run need not follow her.',
    'formula process reachable':
      'In the game the process player picks every instruction; a real run need not follow her.',
    'reach update reachable':
      'That takes the help of the update player, who is free to refuse it in the game.',
    'safety update unreachable':
      'The update player wins by a deadlock alone, which a game counts against the process player.',
  }[game];
}

/** Whether any run enters a target. A winner alone can read as "safe" for a program that is not. */
export function Reachable({ verdict, program }: { verdict: Verdict; program: Program }) {
  const { semantics } = verdict.settings;
  const searching = hasTargets(program) ? reachUnder(semantics) : undefined;
  if (!searching) return null;
  const { answer } = searching;
  const reachable = answer?.reachable ?? undefined;
  const why = reachable === undefined ? undefined : difference(verdict, reachable);
  const waiting =
    searching.status.value.kind === 'searching'
      ? 'Looking for a run into a target…'
      : 'It is unknown whether a target is reachable.';
  const show = () => {
    changeSettings({ semantics });
    update({ view: 'reach' });
  };
  return (
    <p
      class="verdict-reach"
      data-target={
        answer && (reachable === undefined ? 'unknown' : reachable ? 'reachable' : 'unreachable')
      }
      data-differs={why && ''}
    >
      <strong>
        <Prose text={answer?.summary ?? waiting} program={program} />
      </strong>{' '}
      {why && <Prose text={why} />}{' '}
      {reachable && display.value === 'page' && (
        <button type="button" class="link" onClick={show}>
          See the run
          <ArrowRight aria-hidden="true" />
        </button>
      )}
    </p>
  );
}
