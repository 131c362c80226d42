import { batch } from '@preact/signals';
import { Play, Square } from 'lucide-preact';
import { useEffect, useMemo } from 'preact/hooks';
import type { Program, Settings } from '../../../pkg/tso_games.js';
import { compared, HANDS, type Hand } from '../../core/state/compared.ts';
import { modelOf } from '../../core/state/models.ts';
import { afterTyping, changeSettings, drawn, error, type Drawn } from '../../core/state/program.ts';
import { FIRST_VIEW, update } from '../../core/state/state.ts';
import { capitalised, list } from '../../drawing/typeset/phrases.ts';
import { Prose } from '../../drawing/typeset/Prose.tsx';
import { Button } from '../../drawing/ui/Button.tsx';
import { PlayerMark } from '../../drawing/ui/PlayerMark.tsx';
import { VerdictCard } from '../../drawing/verdict/VerdictCard.tsx';
import { AllGames, FAIRNESSES, gameKey, OBJECTIVES, PAIRS } from './games.ts';
import { Warnings } from '../../drawing/verdict/Warnings.tsx';
import { Runs } from './Runs.tsx';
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

function winners(games: AllGames, game: Omit<Settings, 'semantics'>) {
  return games.models.map(({ name }) => winner(games, { ...game, semantics: name }));
}

function differs(games: AllGames, game: Omit<Settings, 'semantics'>): boolean {
  const both = winners(games, game);
  return both.includes('process') && both.includes('update');
}

interface CellProps {
  games: AllGames;
  game: Settings;
  program: Program;
  hand: Hand;
}

function Cell({ games, game, program, hand }: CellProps) {
  const key = gameKey(game);
  const [result, won] = [games.results.value[key], winner(games, game)];
  const open = () =>
    batch(() => {
      changeSettings(game);
      update({ view: FIRST_VIEW });
    });
  const waiting = !modelOf(game.semantics).hasGame
    ? 'No game'
    : games.current.value === key
      ? 'Solving…'
      : games.current.value
        ? 'Waiting'
        : 'Not solved';
  const reason = result && ('failure' in result ? result.failure : result.verdict.reason);
  const different = differs(games, game);
  return (
    <td class={hand} data-game={key} data-result={won} data-differs={different ? '' : undefined}>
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
        {different && <span class="visually-hidden">The two models differ here.</span>}
      </button>
    </td>
  );
}

function finding(games: AllGames): string {
  const isDecided = (game: (typeof PAIRS)[number]) =>
    winners(games, game).every((won) => won === 'process' || won === 'update');
  const decided = PAIRS.filter(isDecided).length;
  const different = PAIRS.filter((game) => differs(games, game)).length;
  const both = capitalised(list(games.models.map(({ name }) => name)));
  if (decided === 0) return 'No pair of games was decided under both models.';
  const isAll = decided === PAIRS.length;
  const pairs = isAll
    ? `${decided} pairs`
    : `${decided} of ${PAIRS.length} pairs that were decided`;
  return different
    ? `${both} give different winners in ${different} ${isAll ? 'of' : 'among'} the ${pairs}.`
    : `${both} give the same winner in ${isAll ? 'all' : 'the'} ${pairs}.`;
}

function Summary({ games }: { games: AllGames }) {
  const left = games.open.length;
  const { length } = games.all;
  return (
    <div class="table-head">
      <p role="status">{left ? `Solved ${length - left} of ${length} games.` : finding(games)}</p>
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
  const models = HANDS.map((hand) => compared[hand].value);
  const games = useMemo(() => new AllGames(text, models), [text, ...models]);
  useEffect(() => {
    const callOff = afterTyping(() => void games.run());
    return () => {
      callOff();
      games.stop();
    };
  }, [games]);
  return (
    <section class="games card" aria-label="All games">
      <Summary games={games} />
      <Runs program={program} models={models.map(({ name }) => name)} />
      <Warnings />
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
              HANDS.map((hand) => (
                <th scope="col" class={`eyebrow ${hand}`}>
                  {compared[hand].value.name}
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
                HANDS.map((hand) => (
                  <Cell
                    {...{ games, program, hand }}
                    game={{ objective, fairness, semantics: compared[hand].value.name }}
                  />
                )),
              )}
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}

/** Who wins each of the program's games, under two models. */
export function TableView() {
  return drawn.value && !error.value ? (
    <Table {...drawn.value} />
  ) : (
    <VerdictCard solving={undefined} />
  );
}
