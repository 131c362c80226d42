import type { Player, Program, Settings } from '../../../pkg/tso_games.js';
import { modelOf } from '../../core/state/models.ts';
import { visitorPlays, type Pilot } from '../../core/state/pilot.ts';
import { side } from '../../core/state/state.ts';
import { aim } from '../typeset/phrases.ts';
import { Prose } from '../typeset/Prose.tsx';
import { PLAYER_NAME, PlayerMark } from '../ui/PlayerMark.tsx';
import { Segmented } from '../ui/Segmented.tsx';

function role(player: Player, program: Program, { objective, semantics }: Settings): string {
  const [hers, opposite] =
    objective === 'reach' ? (['into', 'out of'] as const) : (['out of', 'into'] as const);
  if (player === 'process') {
    return `Runs one instruction a turn. She must ${aim(program, hers)}, and loses if none is enabled.`;
  }
  const { queues, direction } = modelOf(semantics);
  if (queues === 'none') return 'Has no buffers to control, and can only pass.';
  const power = direction === 'to-memory' ? 'writes reach memory' : 'values reach a process';
  return `Decides when buffered ${power}. She tries to ${aim(program, opposite)}.`;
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
