import type { Player, Program, Settings } from '../../../pkg/tso_games.js';
import { dutiesOf, isFormula } from '../../core/state/games.ts';
import { modelOf } from '../../core/state/models.ts';
import { visitorPlays, type Pilot } from '../../core/state/pilot.ts';
import { side } from '../../core/state/state.ts';
import { aim } from '../typeset/phrases.ts';
import { Prose } from '../typeset/Prose.tsx';
import { PLAYER_NAME, PlayerMark } from '../ui/PlayerMark.tsx';
import { Segmented } from '../ui/Segmented.tsx';

function goal(player: Player, program: Program, objective: string): string {
  if (isFormula(objective))
    return player === 'process' ? 'run for ever and meet the formula' : 'make the play miss it';
  return aim(program, (objective === 'reach') === (player === 'process') ? 'into' : 'out of');
}

function role(player: Player, program: Program, settings: Settings): string {
  const hers = goal(player, program, settings.objective);
  if (player === 'process')
    return `Runs one instruction a turn. She must ${hers}, and loses if none is enabled.`;
  const { queues, direction } = modelOf(settings.semantics);
  if (queues === 'none') return 'Has no buffers to control, and can only pass.';
  const power = direction === 'to-memory' ? 'writes reach memory' : 'values reach a process';
  const duty = dutiesOf(settings.fairness).update === 'eventual' ? ', as all must in the end' : '';
  return `Decides when buffered ${power}${duty}. She tries to ${hers}.`;
}

function take(player: Player, taken: boolean): void {
  const other = player === 'process' ? 'update' : 'process';
  if (visitorPlays(other)) side.set(taken ? 'both' : other);
  else side.set(taken ? player : 'neither');
}

/** Who the players are, and which of them the visitor plays. */
export function Players({ pilot }: { pilot: Pilot }) {
  const game = pilot.match.game.value;
  if (!game) return null;
  return (
    <ul class="players">
      {(['process', 'update'] as const).map((player) => (
        <li key={player} data-player={player}>
          <PlayerMark player={player} />
          <strong>{PLAYER_NAME[player]}</strong>
          <Segmented
            hideLabel
            label={`Who plays the ${player} player`}
            segments={[
              { value: 'solver', label: 'Solver' },
              { value: 'you', label: 'You' },
            ]}
            value={visitorPlays(player) ? 'you' : 'solver'}
            onChange={(who) => {
              take(player, who === 'you');
              pilot.answer();
            }}
          />
          <p class="soft">
            <Prose text={role(player, game.program, game.settings)} program={game.program} />
          </p>
        </li>
      ))}
    </ul>
  );
}
