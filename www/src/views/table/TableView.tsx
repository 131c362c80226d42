import { batch } from '@preact/signals';
import { Play, Square } from 'lucide-preact';
import { useEffect, useMemo } from 'preact/hooks';
import type { Program, Settings } from '../../../pkg/tso_games.js';
import { afterTyping, changeSettings, drawn, error, type Drawn } from '../../core/state/program.ts';
import { FIRST_VIEW, update } from '../../core/state/state.ts';
import { Prose } from '../../drawing/typeset/Prose.tsx';
import { Button } from '../../drawing/ui/Button.tsx';
import { PlayerMark } from '../../drawing/ui/PlayerMark.tsx';
import { VerdictCard } from '../../drawing/verdict/VerdictCard.tsx';
import { AllGames, FAIRNESSES, gameKey, OBJECTIVES, SEMANTICS } from './games.ts';
import './table.css';

const FAIRNESS_NAME = {
  none: 'No fairness',
  update: 'Update fairness',
  process: 'Process fairness',
  both: 'Both',
};

function winner(games: AllGames, game: Settings) {
  const result = games.results.value[gameKey(game)];
  return result && 'verdict' in result ? result.verdict.winner : undefined;
}

function differs(games: AllGames, game: Omit<Settings, 'semantics'>): boolean {
  const winners = SEMANTICS.map((semantics) => winner(games, { ...game, semantics }));
  return winners.includes('process') && winners.includes('update');
}

function Cell({ games, game, program }: { games: AllGames; game: Settings; program: Program }) {
  const key = gameKey(game);
  const [result, won] = [games.results.value[key], winner(games, game)];
  const open = () =>
    batch(() => {
      changeSettings(game);
      update({ view: FIRST_VIEW });
    });
  const waiting =
    games.current.value === key ? 'Solving…' : games.current.value ? 'Waiting' : 'Not solved';
  const reason =
    result &&
    ('failure' in result ? result.failure : result.verdict.summary.replace(/^.*?: (she )?/, ''));
  const different = differs(games, game);
  return (
    <td
      class={game.semantics}
      data-game={key}
      data-result={won}
      data-differs={different ? '' : undefined}
    >
      <button type="button" data-player={won} onClick={open}>
        <strong>
          {won && won !== 'unknown' ? (
            <>
              <PlayerMark player={won} />
              <span>
                {won === 'process' ? 'Process' : 'Update'}
                <span class="noun"> player</span>
              </span>
            </>
          ) : (
            <span class="soft">{won ? 'Unknown' : result ? 'Failed' : waiting}</span>
          )}
        </strong>
        <span class="reason">{reason && <Prose text={reason} program={program} />}</span>
        {different && <span class="visually-hidden">Store and load differ here.</span>}
      </button>
    </td>
  );
}

function Summary({ games }: { games: AllGames }) {
  const left = games.open.length;
  const pairs = FAIRNESSES.flatMap((fairness) =>
    OBJECTIVES.map((objective) => ({ objective, fairness })),
  );
  const different = pairs.filter((game) => differs(games, game)).length;
  const undecided = pairs.some((game) =>
    SEMANTICS.some(
      (semantics) => (winner(games, { ...game, semantics }) ?? 'unknown') === 'unknown',
    ),
  );
  const finding = different
    ? `Store and load buffers give different winners in ${different} of the 8 pairs.`
    : `Store and load buffers give the same winner in every pair${undecided ? ' that was decided' : ''}.`;
  return (
    <div class="table-head">
      <p role="status">{left ? `Solved ${16 - left} of 16 games.` : finding}</p>
      {games.current.value ? (
        <Button icon={Square} label="Stop" onClick={() => games.stop()} />
      ) : left ? (
        <Button icon={Play} label="Solve the rest" onClick={() => void games.run()} />
      ) : (
        <span class="soft">Click a game to play it.</span>
      )}
    </div>
  );
}

function Table({ text, program }: Drawn) {
  const games = useMemo(() => new AllGames(text), [text]);
  useEffect(() => {
    const callOff = afterTyping(() => void games.run());
    return () => {
      callOff();
      games.stop();
    };
  }, [games]);
  return (
    <section class="games card" aria-label="All 16 games">
      <Summary games={games} />
      <table>
        <thead>
          <tr>
            <td rowSpan={2} />
            <th colSpan={2} scope="colgroup">
              Reachability
            </th>
            <th colSpan={2} scope="colgroup">
              Safety
            </th>
          </tr>
          <tr>
            {OBJECTIVES.flatMap(() =>
              SEMANTICS.map((semantics) => (
                <th scope="col" class={`eyebrow ${semantics}`}>
                  {semantics}
                </th>
              )),
            )}
          </tr>
        </thead>
        <tbody>
          {FAIRNESSES.map((fairness) => (
            <tr key={fairness}>
              <th scope="row">{FAIRNESS_NAME[fairness]}</th>
              {OBJECTIVES.flatMap((objective) =>
                SEMANTICS.map((semantics) => (
                  <Cell games={games} game={{ objective, fairness, semantics }} program={program} />
                )),
              )}
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}

/** Who wins each of the program's sixteen games. */
export function TableView() {
  return drawn.value && !error.value ? (
    <Table {...drawn.value} />
  ) : (
    <VerdictCard solving={undefined} />
  );
}
