/** The part of an arena that is drawn: all of a small one, or a neighbourhood of the play. */
import type { ArenaSummary, Layer, Vertex } from '../../../pkg/tso_games.js';
import type { Solving } from '../../core/state/solving.ts';
import { detail, expansions } from './place.ts';

/** More would be a hairball. Outside the attractor that comes sooner, with no ranks to order it. */
const WHOLE = { vertices: 110, edges: 200, ranks: 20, outside: 40 };
const RANKS_A_PAGE = 12;
/** So few can be read at first sight. */
const FEW = 20;
/** How many vertices of a rank are drawn at first, how many more on request, and how many at most. */
const QUOTA = { few: 2, many: 5, step: 10, most: 45 };

export interface Excerpt {
  arena: ArenaSummary;
  /** A stretch of ranks without a gap. */
  layers: Layer[];
  vertices: Vertex[];
}

export const hasFew = ({ vertices, ranks }: ArenaSummary) =>
  vertices <= FEW && ranks <= RANKS_A_PAGE;

/** Whether all of it is drawn. */
export const isWhole = (arena: ArenaSummary) =>
  hasFew(arena) || (detail.value === 'many' && isSmall(arena));

export function isSmall(arena: ArenaSummary): boolean {
  return (['vertices', 'edges', 'ranks', 'outside'] as const).every(
    (key) => arena[key] <= WHOLE[key],
  );
}

/** The first of the ranks that are drawn together with this one. */
export function pageOf(arena: ArenaSummary, rank: number): number {
  if (arena.ranks <= RANKS_A_PAGE + 2 || isWhole(arena)) return 0;
  // Pages overlap by a rank, so that a vertex is always seen with those it rests on.
  const start = Math.max(0, Math.ceil(rank / (RANKS_A_PAGE - 1)) - 1) * (RANKS_A_PAGE - 1);
  return Math.min(start, arena.ranks - RANKS_A_PAGE);
}

export function canExpand(drawn: number): boolean {
  return drawn < QUOTA.most;
}

export interface Request {
  /** The first rank to draw. Absent: those below the first of the vertices. */
  page: number | undefined;
  around: number[];
  expanded: string;
}

export async function vertexOf(solving: Solving, index: number, id: number) {
  return (await solving.ask('vertices', index, { kind: 'near', vertices: [id], quotas: [] }))[0];
}

export async function excerptOf(
  solving: Solving,
  index: number,
  arena: ArenaSummary,
  { page, around, expanded }: Request,
): Promise<Excerpt> {
  if (isWhole(arena)) {
    const layers = await solving.ask('layers', index, 0, arena.ranks);
    const vertices = await solving.ask('vertices', index, { kind: 'all', limit: arena.vertices });
    return { arena, layers, vertices };
  }
  const first = await vertexOf(solving, index, around[0] ?? arena.start);
  const isPaged = pageOf(arena, arena.ranks) > 0;
  // A play runs down the ranks, so its vertex stands near the top of them.
  const top = Math.min((first?.rank ?? 0) + 2, arena.ranks);
  const from = page ?? Math.max(0, top - RANKS_A_PAGE);
  const layers = await solving.ask(
    'layers',
    index,
    from,
    isPaged ? from + RANKS_A_PAGE : arena.ranks,
  );
  // A play outside the attractor gets the room that the ranks leave.
  const quota = QUOTA[detail.value];
  const spare = first?.rank === undefined ? Math.max(7, quota * (5 - 0.4 * layers.length)) : 0;
  const quotas = [...layers, { rank: undefined, vertices: arena.outside, falls: [] }].map(
    ({ rank, vertices, falls }) => {
      // A core is where plays go round, which two vertices do not show.
      const room = rank === undefined ? spare : falls[0]?.reason === 'core' ? 2 * quota : 0;
      const more = QUOTA.step * expansions.times(expanded, rank) + room;
      return { rank, limit: Math.min(vertices, quota + Math.round(more), QUOTA.most) };
    },
  );
  const near = { kind: 'near', vertices: first ? around : [arena.start], quotas } as const;
  const found = await solving.ask('vertices', index, near);
  const vertices = found.filter(({ rank }) => quotas.some((quota) => quota.rank === rank));
  return { arena, layers, vertices };
}
