import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Choice, Move, Outlook, Player } from '../../../pkg/tso_games.js';
import { moveKey, mover, type Match } from '../../core/state/match.ts';
import type { Pilot } from '../../core/state/pilot.ts';
import { error, readingOf } from '../../core/state/program.ts';
import { Prose } from '../typeset/Prose.tsx';
import { Button } from '../ui/Button.tsx';
import './moves.css';
import { choiceLabel } from './TurnBar.tsx';

const PAGE = 30;

/** The moves of whoever is to move, the legal ones first. */
export function movesOnOffer(match: Match): Choice[] {
  const frame = match.frame.value;
  if (!frame || frame.ending || error.value) return [];
  const { turn } = frame.position;
  const hers = match.choices.value.filter(({ move }) => turn === undefined || mover(move) === turn);
  const legal = hers.filter(({ disabled }) => !disabled);
  // A line has a transition for each value that it might read, and one of them says enough.
  const program = match.game.value?.program;
  const lineOf = ({ move }: Choice) => {
    if (move.kind !== 'run' || !program) return undefined;
    const source = readingOf(program)?.source[move.process];
    const statement = source?.transitions[move.transition];
    return statement === undefined ? undefined : `${move.process} ${statement}`;
  };
  const listed = new Set(legal.map(lineOf));
  const blocked = hers.filter((choice) => {
    const line = lineOf(choice);
    const isNew = line === undefined || !listed.has(line);
    listed.add(line);
    return choice.disabled && isNew;
  });
  return [...legal, ...blocked];
}

function Rating({ outlook, by, unfair }: { outlook: Outlook; by: Player; unfair: boolean }) {
  const { winner, distance } = outlook;
  if (winner === 'unknown') return <span class="rating">unknown</span>;
  const when = distance === undefined ? '' : distance === 0 ? ' now' : ` in ${distance}`;
  const title = distance
    ? `After this move the ${winner} player wins within ${distance} turns.`
    : undefined;
  return (
    <span class={winner === by ? 'rating wins' : 'rating'} data-player={winner} title={title}>
      {unfair && 'unfair: '}
      {winner === by ? 'wins' : 'loses'}
      {when}
    </span>
  );
}

interface Props {
  pilot: Pilot;
  onPoint?: (move: Move | undefined) => void;
}

/** Every move, for the keyboard, with what it leads to. */
export function MoveList({ pilot, onPoint }: Props) {
  const [frame, program] = [pilot.match.frame.value, pilot.match.game.value?.program];
  const choices = movesOnOffer(pilot.match);
  const ratings = new Map(
    pilot.advice.value?.moves.map(({ move, outlook }) => [moveKey(move), outlook]),
  );
  const [shown, setShown] = useState(PAGE);

  // The button that made a move may be gone after it, and the focus must not go with it.
  const [list, hadFocus] = [useRef<HTMLDivElement>(null), useRef(false)];
  hadFocus.current =
    list.current?.querySelector(':focus-visible') !== null && list.current !== null;
  useLayoutEffect(() => {
    onPoint?.(undefined);
    if (hadFocus.current) list.current?.querySelector<HTMLElement>('button, p[tabindex]')?.focus();
  }, [frame]);

  if (!frame) return null;
  return (
    <div ref={list} class="moves">
      {choices.length === 0 && (
        <p class="soft" tabIndex={-1}>
          {frame.ending ? 'The play is over.' : 'There is no move.'}
        </p>
      )}
      {pilot.thinking.value && <p class="soft thinking late">The solver is weighing the moves…</p>}
      <ol>
        {choices.slice(0, shown).map((choice, index) => {
          const { move, disabled, unfair } = choice;
          const outlook = ratings.get(moveKey(move));
          const point = () => onPoint?.(disabled ? undefined : move);
          return (
            <li key={index} data-player={mover(move)}>
              <button
                type="button"
                aria-disabled={disabled !== undefined}
                onClick={() => {
                  if (!disabled) pilot.move(move);
                }}
                onPointerMove={point}
                onPointerLeave={() => onPoint?.(undefined)}
                onFocus={point}
                onBlur={() => onPoint?.(undefined)}
              >
                <span class="move-number" aria-hidden="true">
                  {!disabled && index < 9 && index + 1}
                </span>
                <Prose text={choiceLabel(choice, frame)} program={program} />
                {disabled && (
                  <span class="why">
                    <Prose text={disabled} program={program} />
                  </span>
                )}
                {outlook && <Rating outlook={outlook} by={mover(move)} unfair={unfair} />}
              </button>
            </li>
          );
        })}
      </ol>
      {choices.length > shown && (
        <Button
          look="quiet"
          label={`${choices.length - shown} more`}
          onClick={() => setShown(shown * 2)}
        />
      )}
    </div>
  );
}
