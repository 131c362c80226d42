/** The ground of the picture: a band for each rank, under the attractor as far as it has grown. */
import type { ComponentChildren } from 'preact';
import type { ArenaSummary, Program } from '../../../pkg/tso_games.js';
import { Rect } from '../../drawing/stage/shapes.tsx';
import { measure } from '../../drawing/typeset/measure.ts';
import { nameRuns } from '../../drawing/typeset/runs.ts';
import { SvgText } from '../../drawing/typeset/SvgText.tsx';
import { classes } from '../../drawing/ui/classes.ts';
import { canExpand } from './excerpt.ts';
import { expansions } from './place.ts';
import { HEADER, NOTE_FONT, type Plan } from './plan.ts';
import { RegionFrames } from './RegionFrames.tsx';
import { number, opponent, rankName } from './words.ts';

interface Props {
  arena: ArenaSummary;
  plan: Plan;
  round: number;
}

export function Bands({ arena, plan, round }: Props) {
  const [top, height] = [HEADER - 4, plan.height - HEADER + 3];
  const grown = plan.bands.findLast(({ rank }) => rank !== undefined && rank <= round);
  const isDone = round === arena.ranks;
  const hasRegions = arena.regions !== undefined;
  const ranks = plan.bands.flatMap(({ rank }) => rank ?? []);
  const isRoomy = plan.bands.every(
    ({ rank, left, right }) => right - left > 9 + 7 * rankName(rank).length,
  );
  const outsider = hasRegions ? 'unknown' : opponent(arena.attracting);
  const meaning =
    ranks.length < arena.ranks
      ? `ranks ${number(ranks[0] ?? 0)} to ${number(ranks.at(-1) ?? 0)}, of ${number(arena.ranks)} in all`
      : !arena.complete
        ? 'in the part that was explored'
        : `from here she can force a win${arena.game === 'exact' ? '' : ' in this game'}`;
  return (
    <g data-player={arena.attracting}>
      {arena.ranks > 0 && !hasRegions && (
        <text class="heading" x={2} y={13}>
          <tspan class="whose">The {arena.attracting} player’s attractor</tspan>
          {plan.width > 520 && `: ${meaning}`}
        </text>
      )}
      {plan.bands.map(({ rank, region, left, right }, index) => {
        const [x, width] = [(left + right) / 2, right - left];
        const isIn = rank === undefined ? isDone : rank <= round;
        return (
          <g
            key={rank}
            class={classes({
              band: true,
              in: isIn,
              newest: rank === round,
              odd: index % 2,
              outside: rank === undefined,
            })}
            data-player={rank === undefined ? outsider : region?.winner}
          >
            {rank === undefined && grown ? (
              <rect x={left + 6} y={top} width={width - 6} height={height} rx={8} />
            ) : (
              <rect
                x={left}
                y={top}
                width={width}
                height={height}
                rx={rank === undefined ? 8 : 0}
              />
            )}
            <text x={x} y={HEADER - 11} text-anchor="middle">
              {rank === undefined
                ? hasRegions
                  ? 'undecided'
                  : `${arena.complete ? 'never' : 'not'} attracted`
                : isRoomy || index === 0
                  ? rankName(rank)
                  : number(rank)}
            </text>
          </g>
        );
      })}
      {hasRegions && <RegionFrames plan={plan} round={round} />}
      {grown && !hasRegions && (
        <rect class="frontier" x={1} y={top} width={grown.right - 1} height={height} rx={3} />
      )}
    </g>
  );
}

/** The traps that have fallen, around their edges, which pass under their titles. */
export function Traps({
  program,
  plan,
  round,
  children,
}: Omit<Props, 'arena'> & { program: Program; children: ComponentChildren }) {
  const traps = plan.traps.filter(({ rank }) => rank <= round);
  return (
    <>
      {traps.map(({ box }) => (
        <Rect class="trap" box={box} round={9} />
      ))}
      {children}
      {traps.map(({ box, title, starving }) => {
        const name = nameRuns(program.processes[starving]?.name ?? '');
        const whole = [{ text: 'starves ' }, ...name];
        // Of a long name, the frame has room for the name alone.
        const runs = measure(whole, NOTE_FONT) <= box.width ? whole : name;
        return <SvgText class="starves" runs={runs} size={NOTE_FONT} x={box.x} y={title.y} />;
      })}
    </>
  );
}

/** Under each band that is drawn in part: how much is left out, and a way to see more of it. */
export function Remainders({ arena, plan }: Omit<Props, 'round'>) {
  const short = new Intl.NumberFormat('en', { notation: 'compact' });
  return (
    <>
      {plan.bands.map(({ rank, total, drawn, left, right }) => {
        if (drawn >= total) return null;
        const [x, y] = [(left + right) / 2, plan.height - 15];
        const text = `+${short.format(total - drawn)}`;
        const expand = () => canExpand(drawn) && expansions.add(arena, rank);
        return (
          <g
            key={rank}
            class="remainder"
            role="button"
            tabindex={0}
            aria-label={`${text} more vertices, ${rankName(rank)}`}
            aria-disabled={!canExpand(drawn)}
            onClick={expand}
            onKeyDown={(event) => {
              if (event.key !== 'Enter' && event.key !== ' ') return;
              event.preventDefault();
              expand();
            }}
          >
            <title>
              {canExpand(drawn) ? 'Draw more of them' : 'Follow a move to reach the others'}
            </title>
            <Rect class="" box={{ x, y, width: 12 + 7.6 * text.length, height: 20 }} round={10} />
            <text x={x} y={y + 4.5} text-anchor="middle">
              {text}
            </text>
          </g>
        );
      })}
    </>
  );
}
