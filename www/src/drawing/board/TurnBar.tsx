import { Infinity as ForEver, Flag } from 'lucide-preact';
import type { Choice, Frame, Move } from '../../../pkg/tso_games.js';
import { taking } from '../../core/state/models.ts';
import { PLAYER_NAME, PlayerMark } from '../ui/PlayerMark.tsx';

interface Props {
  frame: Frame;
  choices?: readonly Choice[];
  onMove?: (move: Move) => void;
  /** Whether the play has come round to where it was. */
  looping?: boolean;
}

/** A pass means "do nothing" at the start of the update player's turn, and "done" later in it. */
export function choiceLabel({ move, label }: Choice, frame: Frame): string {
  return move.kind === 'pass' && frame.move && frame.move.kind !== 'run' ? 'End the turn' : label;
}

/** Whose turn it is, with the one move that has no place on the stage: the pass. */
export function TurnBar({ frame, choices, onMove, looping }: Props) {
  const { turn } = frame.position;
  const pass = choices?.find(({ move, disabled }) => move.kind === 'pass' && !disabled);
  if (frame.ending) {
    return (
      <div class="turn-bar" data-player={frame.ending.winner}>
        <p class="turn ended">
          <Flag aria-hidden="true" />
          {PLAYER_NAME[frame.ending.winner]} wins
        </p>
      </div>
    );
  }
  const hint = { process: 'Click a blue instruction', update: 'Click a message, or' };
  const legal = choices?.filter(({ disabled }) => !disabled).map(({ move }) => move) ?? [];
  const clickable = [
    legal.some(({ kind }) => kind === 'run') && 'a blue instruction',
    legal.some(taking) && 'a message',
  ].filter(Boolean);
  const freeHint = clickable.length > 0 && `Click ${clickable.join(' or ')}`;
  return (
    <div class="turn-bar" data-player={turn}>
      {turn && (
        <p class="turn">
          <PlayerMark player={turn} />
          <span class="turn-name">{PLAYER_NAME[turn]}’s turn</span>
        </p>
      )}
      {looping && (
        <p class="turn looping">
          <ForEver aria-hidden="true" />
          Repeats for ever
        </p>
      )}
      {onMove && (
        <p class="turn-hint soft">
          {turn === undefined && freeHint}
          {turn && (turn === 'process' || choices?.some(({ move }) => taking(move))) && hint[turn]}
        </p>
      )}
      {pass && onMove && (
        <button type="button" class="button pass" onClick={() => onMove(pass.move)}>
          {choiceLabel(pass, frame)}
          {pass.unfair && ' (unfair: loses)'}
        </button>
      )}
    </div>
  );
}
