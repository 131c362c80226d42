/** What the attractor view says. Every count and reason in it comes from the solver. */
import type {
  ArenaSummary,
  Fall,
  Layer,
  Player,
  Program,
  Region,
  Vertex,
} from '../../../pkg/tso_games.js';
import { capitalised, list, processNames } from '../../drawing/typeset/phrases.ts';

export const opponent = (player: Player): Player => (player === 'process' ? 'update' : 'process');

export const number = (count: number) => count.toLocaleString('en');

const vertices = (count: number) => (count === 1 ? '1 vertex' : `${number(count)} vertices`);

export const arenaName = ({ title }: ArenaSummary) => capitalised(title);

export function aboutArena({ game, blurred, complete }: ArenaSummary): string {
  const sentences = [
    blurred && 'A process keeps only the messages and values that its reads can tell apart.',
    blurred && game === 'exact' ? 'No buffer had to be cut short.' : aboutGame(game),
    !complete && 'Only a part of it was explored.',
  ];
  return sentences.filter(Boolean).join(' ');
}

function aboutGame(game: ArenaSummary['game']): string {
  switch (game) {
    case 'view':
      return 'One process runs alone. A vertex is its view: its state, the values it reads, and whether its buffer is empty. The process player wins the whole game if she wins one of these.';
    case 'exact':
      return 'Every vertex is a real configuration: no buffer had to be cut short.';
    case 'weak':
      return 'Buffers are summarised past a bound, and the update player has less power over those tails than the rules give her. So her wins here are real.';
    case 'strong':
      return 'Buffers are summarised past a bound, and the update player has more power over those tails than the rules give her. So her losses here are real.';
  }
}

/** So many goals of a region are named. */
const MOST_GOALS = 2;

function some(goals: string[]): string {
  const more = goals.length - MOST_GOALS;
  return list(more > 0 ? [...goals.slice(0, MOST_GOALS), `${more} more`] : goals);
}

/** How the winner of a region plays in its core. It goes on from “she”. */
function aboutCore({ without, goals }: Region, here: string): string {
  const avoiding = without.length > 0 ? `, without ${some(without)}` : '';
  const inTurn = goals.length > 1 ? ' in turn' : '';
  if (goals.length === 0) return `wins by keeping the play ${here}${avoiding}`;
  return `keeps the play ${here}${avoiding}, and pursues ${some(goals)}${inTurn}`;
}

/** Why the vertices of one rank fall. It goes on from “Round 3”. */
export function aboutRound(program: Program, arena: ArenaSummary, layer: Layer): string {
  const { region } = layer;
  const attracting = region?.winner ?? arena.attracting;
  if (region?.core === layer.rank && !region.ends) {
    const how = aboutCore(region, `in these ${vertices(layer.vertices)}`);
    return `finds the core of region ${number(region.number)}: the ${attracting} player ${how}.`;
  }
  const of = (reason: Fall['reason']) => layer.falls.filter((fall) => fall.reason === reason);
  const count = (falls: Fall[]) => falls.reduce((sum, fall) => sum + fall.vertices, 0);
  const starved = of('trap').flatMap(({ starving }) => starving ?? []);
  const names = starved.length > 3 ? ['a process'] : starved.map((p) => processNames(program, [p]));
  const kinds: [Fall[], string][] = [
    [of('target'), 'in a target'],
    [of('deadlock'), 'in a deadlock'],
    [of('unfair'), 'in a deadlock that update fairness forbids'],
    [of('unexplored'), 'that the search did not explore'],
    [of('some'), `where some move of the ${attracting} player leads in`],
    [of('every'), `where every move of the ${opponent(attracting)} player leads in`],
    [
      of('trap'),
      `in traps, where the process player can stay only by starving ${names.join(' or ')}`,
    ],
  ];
  const parts = kinds
    .filter(([falls]) => falls.length > 0)
    .map(([falls, where], at) => `${(at ? number : vertices)(count(falls))} ${where}`);
  if (parts.length === 0) return 'adds no vertex that a play can visit.';
  const isWon = layer.rank === (region?.core ?? 0) && of('unexplored').length === 0;
  return isWon
    ? `starts from what the ${attracting} player has won: ${list(parts)}.`
    : `adds ${parts.length === 2 ? parts.join(', and ') : list(parts)}.`;
}

/** What the finished attractor shows. */
export function aboutResult(arena: ArenaSummary, isDecided: boolean): string {
  const { ranks, regions, attracting, winner, game } = arena;
  const grown =
    regions !== undefined
      ? `The solver removed ${regions === 1 ? 'one region' : `${number(regions)} regions, from left to right`}.`
      : ranks
        ? `After round ${number(ranks - 1)} nothing more falls.`
        : `The attractor is empty: no play comes to where the ${attracting} player has won.`;
  const name = game === 'exact' ? '' : game === 'view' ? ' this view game' : ' this finite game';
  const which = isDecided ? name : `${name}, which does not decide the real one`;
  if (winner === 'unknown') return `${grown} Who wins hangs on vertices that were not explored.`;
  if (regions !== undefined)
    return `${grown} The start lies in one of the ${winner} player’s, so she wins${which}.`;
  if (winner === attracting)
    return `${grown} The start lies in the ${attracting} player’s attractor, so she wins${which}.`;
  const inTurn =
    winner === 'process' && !arena.positional
      ? ' She runs the processes in turn, so where she has a choice no one arrow is her move.'
      : '';
  return `${grown} The ${winner} player can stay outside from the start, so she wins${which}.${inTurn}`;
}

/** Why one vertex falls, or that it does not. */
export function aboutVertex(
  program: Program,
  { attracting, complete }: ArenaSummary,
  vertex: Vertex,
): string {
  const { rank, region, reason, owner, starving } = vertex;
  const winner = region?.winner ?? (rank === undefined ? opponent(attracting) : attracting);
  switch (reason) {
    case 'target':
      return `A target is entered: the ${winner} player has won.`;
    case 'deadlock':
      return `No instruction is enabled: the ${winner} player has won.`;
    case 'unfair':
      return `A deadlock with a message still buffered is unfair: the ${winner} player has won.`;
    case 'unexplored':
      return 'The search ended before it listed the moves from here.';
    case 'some':
      return `The ${owner} player moves, and some move leads in.`;
    case 'every':
      return `The ${owner} player moves, but every move leads in.`;
    case 'trap':
      return `A trap: the process player can stay only by starving ${processNames(program, starving === undefined ? [] : [starving])}.`;
    case 'core':
      return `The ${winner} player ${region ? aboutCore(region, 'in this core') : 'wins'}.`;
    case 'outside':
      if (!complete)
        return `The ${owner} player moves. In the part that was explored, this vertex does not fall.`;
      return owner === attracting
        ? `The ${owner} player moves, but no move leads in.`
        : `The ${owner} player moves, and can stay outside.`;
  }
}

export const rankName = (rank: number | undefined) =>
  rank === undefined ? 'outside' : `rank ${number(rank)}`;
