import { batch } from '@preact/signals';
import { useMemo, useState } from 'preact/hooks';
import type { Advice, ArenaSummary, Machine, Program, Settings } from '../../../pkg/tso_games.js';
import { mainMatch, mainPilot } from '../../core/state/main.ts';
import { report } from '../../core/state/async.ts';
import { notice } from '../../core/state/notices.ts';
import type { Solving } from '../../core/state/solving.ts';
import { display, FIRST_VIEW, stepping, update } from '../../core/state/state.ts';
import { Prose } from '../../drawing/typeset/Prose.tsx';
import { VerdictCard } from '../../drawing/verdict/VerdictCard.tsx';
import { ArenaBar } from './ArenaBar.tsx';
import { ArenaPicture } from './ArenaPicture.tsx';
import './attractor.css';
import { bandsOf } from './columns.ts';
import { excerptOf, hasFew, isWhole, pageOf, vertexOf } from './excerpt.ts';
import { Inspector } from './Inspector.tsx';
import { Legend } from './Legend.tsx';
import { arenaIndex, centre, detail, expansions, round, selected } from './place.ts';
import { Rounds } from './Rounds.tsx';
import { useAnswer } from './useAnswer.ts';
import { aboutResult, aboutRound, number } from './words.ts';

/** So many of the play's last vertices are kept in sight in a big arena. */
const TRAIL_IN_SIGHT = 6;

interface Props {
  program: Program;
  settings: Settings;
  machine: Machine;
  solving: Solving;
  arenas: ArenaSummary[];
  arena: ArenaSummary;
}

function playIn(advice: Advice | undefined, index: number) {
  const own = (visits: Advice['trail'] = []) =>
    visits.filter(({ arena }) => arena === index).map(({ vertex }) => vertex);
  return { trail: own(advice?.trail), current: own(advice?.at)[0] };
}

async function playFrom(solving: Solving, index: number, vertex: number): Promise<void> {
  const moves = await solving.ask('playTo', index, vertex);
  if (!moves) {
    notice(
      'No real play was found that leads to this vertex: it may be only in the finite game.',
      'news',
    );
    return;
  }
  batch(() => {
    stepping.set('turns');
    mainMatch.load(moves);
    mainMatch.seek(moves.length);
    update({ view: FIRST_VIEW });
  });
}

/** On a phone, a step or a choice of a vertex brings the picture and the stage into sight. */
function showAll({ currentTarget, target }: MouseEvent & { currentTarget: HTMLElement }): void {
  if (getComputedStyle(currentTarget).display === 'contents') return;
  if (target instanceof Element && target.closest('.transport, .vertex'))
    currentTarget.querySelector('.caption')?.scrollIntoView({ block: 'nearest' });
}

function Attractor({ program, settings, machine, solving, arenas, arena }: Props) {
  const queues = useMemo(() => machine.queues(), [machine]);
  const index = arenas.indexOf(arena);
  const now = round.in(arena);
  const chosen = selected.in(arena);
  // A link's vertex is drawn, however far it is from the play.
  const linked = useMemo(() => (chosen === undefined ? [] : [chosen]), [arena, detail.value]);
  const isDone = now === arena.ranks;
  const { trail, current } = playIn(mainPilot.advice.value, index);

  const recent = trail.slice(-TRAIL_IN_SIGHT).reverse();
  const request = {
    page: isDone && pageOf(arena, now) > 0 ? undefined : pageOf(arena, now),
    around: [
      centre.in(arena) ?? recent[0] ?? arena.start,
      ...recent.filter((id) => id !== arena.start),
      ...linked,
    ],
    expanded: expansions.in(arena),
  };
  const excerpt = useAnswer(arena, async () => {
    const found = await excerptOf(solving, index, arena, request);
    return { ...found, bands: await bandsOf(found) };
  }, [isWhole(arena) || JSON.stringify([request, detail.value])]);
  // While the attractor grows, the stage shows why one vertex of the round fell.
  const newest = excerpt?.vertices.find(({ rank }) => rank === now)?.id;
  const inHand = chosen ?? newest ?? current ?? arena.start;
  const vertex = useAnswer(
    arena,
    async () => (await vertexOf(solving, index, inHand)) ?? vertexOf(solving, index, arena.start),
    [inHand],
  );
  const follow = (id: number) =>
    batch(() => {
      selected.set(arena, id);
      if (excerpt?.vertices.some((drawn) => drawn.id === id)) return;
      centre.set(arena, id);
      round.set(arena, arena.ranks);
    });

  const [labelled, setLabelled] = useState(false);
  const layer = excerpt?.layers.find(({ rank }) => rank === now);
  const isPage = display.value === 'page';
  const isOn = (id: number | undefined) => vertex !== undefined && vertex.id === id;
  return (
    <div class="arena-pair card" onClick={showAll}>
      <section class="board card arena-board" aria-label="Attractor" aria-busy={!excerpt}>
        {isPage && <ArenaBar {...{ program, arenas, arena, labelled }} />}
        {excerpt ? (
          <ArenaPicture
            {...{ program, settings, queues, excerpt }}
            marks={{
              round: now,
              isDone,
              start: arena.start,
              trail,
              current,
              selected: chosen,
              staged: inHand,
            }}
            onSelect={(id) => selected.set(arena, id)}
            onLabelled={setLabelled}
          />
        ) : (
          <div class="arena" />
        )}
        {excerpt && <Legend excerpt={excerpt} hasPlay={trail.length > 1} />}
        <p class="caption" aria-live="polite" aria-atomic="true">
          <span>
            {!isDone && <b>Round {number(now)} </b>}
            <Prose
              text={
                isDone
                  ? aboutResult(arena, solving.verdict?.certified ?? false)
                  : layer
                    ? aboutRound(program, arena, layer)
                    : ''
              }
              program={program}
            />
          </span>
        </p>
        <Rounds
          arena={arena}
          attracted={isDone ? arena.vertices - arena.outside : layer?.attracted}
        />
      </section>
      {vertex && (
        <Inspector
          {...{ program, settings, queues, arena, vertex }}
          heading={
            isOn(arena.start)
              ? 'The start'
              : isOn(current)
                ? 'The play is here'
                : isOn(chosen)
                  ? 'Selected'
                  : 'Falls now'
          }
          onFollow={follow}
          onPlay={() => {
            if (isOn(current)) update({ view: FIRST_VIEW });
            else void playFrom(solving, index, vertex.id).catch(report);
          }}
        />
      )}
    </div>
  );
}

const NO_VERDICT = {};

/** The finite games behind the verdict, in layers by rank. */
export function AttractorView() {
  const [game, solving] = [mainMatch.game.value, mainPilot.solving.value];
  const verdict = solving?.verdict;
  const arenas = useAnswer(verdict ?? NO_VERDICT, async () => verdict && solving.ask('arenas'));
  const arena = arenas?.[arenaIndex(arenas)];
  return (
    <div class="attractor" data-detail={arena && !hasFew(arena) ? detail.value : 'few'}>
      <VerdictCard solving={solving} />
      {game && solving && arenas && arena ? (
        <Attractor {...game} {...{ solving, arenas, arena }} />
      ) : (
        <section
          class="board card arena-board"
          aria-label="Attractor"
          aria-busy={verdict !== undefined && !arenas}
        >
          <p class="arena-absent soft">
            {arenas
              ? 'No finite game that was tried was small enough to keep.'
              : verdict
                ? 'Looking for a finite game to draw…'
                : 'The attractor is drawn once the game is solved.'}
          </p>
        </section>
      )}
    </div>
  );
}
