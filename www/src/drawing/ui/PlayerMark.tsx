import type { Player } from '../../../pkg/tso_games.js';
import './player-mark.css';

export const PLAYER_NAME: Record<Player, string> = {
  process: 'Process player',
  update: 'Update player',
};

/** A player's sign, with her letter in the paper: A on a disc, B on a square. */
export function PlayerMark({ player }: { player: Player }) {
  return <span class="player-mark" data-player={player} aria-hidden="true" />;
}
