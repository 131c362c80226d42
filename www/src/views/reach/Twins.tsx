import type { ComponentChildren } from 'preact';
import type { Reachability, Settings } from '../../../pkg/tso_games.js';
import { Board } from '../../drawing/board/Board.tsx';
import { stepsOf } from '../../drawing/board/steps.ts';
import { fairnessName, isFormula } from '../../core/state/games.ts';
import { sameMoves } from '../../core/state/match.ts';
import { drawn, error } from '../../core/state/program.ts';
import { solvingOf } from '../../core/state/solving.ts';
import { display, update } from '../../core/state/state.ts';
import { PLAYER_NAME, PlayerMark } from '../../drawing/ui/PlayerMark.tsx';
import { useStepper } from '../../drawing/ui/stepper.ts';
import { Warnings } from '../../drawing/verdict/Warnings.tsx';
import { Answer } from './Answer.tsx';
import { Search } from './Search.tsx';
import { twins, useRun } from './runs.ts';
import { reachUnder } from '../../core/state/searching.ts';

const SIDES = ['store', 'load'] as const;
type Side = (typeof SIDES)[number];

function gameName({ objective, fairness }: Settings): string {
  if (isFormula(objective)) return `game of the formula, with ${fairnessName(fairness)}`;
  const game = objective === 'reach' ? 'reachability game' : 'safety game';
  return fairness === 'none' ? `plain ${game}` : `${game} with ${fairnessName(fairness)}`;
}

interface RowProps {
  question: string;
  /** Whether the two answers are the same, once both are known. */
  same: boolean | undefined;
  answer: (side: Side) => ComponentChildren;
}

function Row({ question, same, answer }: RowProps) {
  return (
    <tr>
      <th scope="row">{question}</th>
      <td>{answer('store')}</td>
      <td>
        {same !== undefined && (
          <span
            class={same ? 'twins-sign' : 'twins-sign differ'}
            role="img"
            aria-label={same ? 'equal' : 'unequal'}
          >
            {same ? '=' : '≠'}
          </span>
        )}
      </td>
      <td>{answer('load')}</td>
    </tr>
  );
}

function moral(answer: Reachability | undefined, sameWinner: boolean | undefined): string {
  if (!answer) return '';
  const isShown = (side: Side) =>
    sameMoves(answer.twins?.[side] ?? [], twins[side].match.moves.value);
  const reached =
    answer.twins && SIDES.every(isShown)
      ? 'Both runs end in the same states, with the same memory.'
      : 'Some run enters a target under both.';
  const states = answer.reachable ? reached : 'No run enters a target under either.';
  if (sameWinner === undefined) return states;
  return sameWinner
    ? `${states} This game has one winner under both, but another game need not.`
    : `${states} Yet the winners differ: in a game it matters who chooses, and when.`;
}

/** The two questions under the two memory models. Every cell is computed, the equal ones too. */
function Comparison({ text, settings }: { text: string; settings: Settings }) {
  const reachable = (side: Side) => reachUnder(side)?.answer?.reachable;
  const solving = (semantics: Side) => solvingOf(text, { ...settings, semantics });
  const winner = (side: Side) => {
    const found = solving(side).verdict?.winner;
    return found === 'unknown' ? undefined : found;
  };
  const agree = (of: (side: Side) => unknown) =>
    SIDES.every((side) => of(side) !== undefined) ? of('store') === of('load') : undefined;
  return (
    <section class="twins-head card" aria-label="Comparison" aria-live="polite">
      <table>
        <thead>
          <tr>
            <td />
            <th scope="col">Store buffers</th>
            <td />
            <th scope="col">Load buffers</th>
          </tr>
        </thead>
        <tbody>
          <Row
            question="Can some run enter a target?"
            same={agree(reachable)}
            answer={(side) => {
              const searching = reachUnder(side);
              if (reachable(side) !== undefined) return reachable(side) ? 'Yes' : 'No';
              return (
                <>
                  {searching?.answer && 'Unknown'}
                  {searching && <Search searching={searching} />}
                </>
              );
            }}
          />
          <Row
            question={`Who wins the ${gameName(settings)}?`}
            same={agree(winner)}
            answer={(side) => {
              const player = winner(side);
              if (!player)
                return solving(side).status.value.kind === 'solving' ? 'Solving…' : 'Unknown';
              return (
                <span class="player-name" data-player={player}>
                  <PlayerMark player={player} /> {PLAYER_NAME[player]}
                </span>
              );
            }}
          />
        </tbody>
      </table>
      <p>
        {moral(agree(reachable) ? reachUnder('store')?.answer : undefined, agree(winner))}
        {agree(winner) && display.value === 'page' && (
          <button type="button" class="link" onClick={() => update({ view: 'table' })}>
            See all 16 games
          </button>
        )}
      </p>
      <Warnings />
    </section>
  );
}

/** One behaviour under store and under load buffers: equal for reachability, not for games. */
export function Twins() {
  const answer = reachUnder('store')?.answer;
  useRun(twins.store, answer && (answer.twins?.store ?? []));
  useRun(twins.load, answer && (answer.twins?.load ?? []));
  useStepper(stepsOf(twins.store, twins.load));
  return (
    <div class="twins">
      {drawn.value && !error.value ? (
        <Comparison text={drawn.value.text} settings={drawn.value.program.settings} />
      ) : (
        <Answer />
      )}
      {SIDES.map((side) => (
        <Board
          key={side}
          twin={SIDES.find((other) => other !== side)}
          pilot={twins[side]}
          label={`Run with ${side} buffers`}
        />
      ))}
    </div>
  );
}
