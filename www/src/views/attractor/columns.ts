/** Which column each vertex stands in, and in what order. */
import type { Edge, Region, Vertex } from '../../../pkg/tso_games.js';
import type { Item } from '../../core/layout/untangle.ts';
import { Engine } from '../../core/worker/client.ts';
import type { Excerpt } from './excerpt.ts';

/** Vertices of one rank that starve the same process, and that edges join. */
export interface Trap {
  vertices: Vertex[];
  starving: number;
  /** Set where an edge from above would cross its title. */
  isTitledBelow?: boolean;
}

/** Vertices that stay together in a column: those of a trap, or a single one. */
export interface Block extends Item {
  vertices: Vertex[];
  trap: Trap | undefined;
}

/** The vertices of one rank, or those outside the attractor. */
export interface Band {
  rank: number | undefined;
  region?: Region;
  /** How many it has, drawn or not. */
  total: number;
  drawn: number;
  columns: Block[][];
}

const MOST_ROWS = 10;
/** A larger trap takes columns of its own. */
const MOST_IN_SMALL_TRAP = 5;

const engine = new Engine();

const rowsOf = (blocks: Block[]) => blocks.reduce((sum, block) => sum + block.vertices.length, 0);
const leads = (from: Vertex, { id }: Vertex) => from.edges.some(({ to }) => to === id);

function block(vertices: Vertex[], trap?: Trap): Block {
  const height = vertices.length + (trap && vertices.length > 1 ? 1 : 0);
  return { vertices, trap, height, ids: vertices.map(({ id }) => id) };
}

/** Whether an edge is one of those for which its vertex was attracted. */
export function isReason(vertex: Vertex, edge: Edge): boolean {
  if (vertex.rank === undefined || edge.rank === undefined) return false;
  if (vertex.region && edge.rank > vertex.rank) return false;
  return edge.strategy || !vertex.edges.some(({ strategy }) => strategy);
}

/** Parallel edges are drawn as one: the winning move, or else the first. */
export function leadingEdges({ edges }: Vertex): Edge[] {
  const leading = new Map<number, Edge>();
  for (const edge of edges) if (edge.strategy || !leading.has(edge.to)) leading.set(edge.to, edge);
  return [...leading.values()];
}

function trapsOf(layer: Vertex[]): Trap[] {
  const left = new Set(layer);
  const traps: Trap[] = [];
  for (const first of left) {
    const [vertices, { starving }] = [[first], first];
    left.delete(first);
    if (starving === undefined) continue;
    for (const member of vertices) {
      for (const other of left) {
        const joins = other.starving === starving && (leads(member, other) || leads(other, member));
        if (joins && left.delete(other)) vertices.push(other);
      }
    }
    traps.push({ vertices, starving });
  }
  return traps;
}

/** Spreads too many blocks evenly over several columns. */
function wrap(blocks: Block[]): Block[][] {
  const rows = Math.ceil(rowsOf(blocks) / Math.ceil(rowsOf(blocks) / MOST_ROWS));
  const columns: Block[][] = [];
  for (const next of blocks) {
    const room = columns.find((column) => rowsOf([...column, next]) <= rows);
    if (room) room.push(next);
    else columns.push([next]);
  }
  return columns;
}

/** The `wanted` vertices in at most `most` tiers, by their distance from the first of `all`. */
function tiersOf(all: Vertex[], wanted: Vertex[], most: number): Vertex[][] {
  const byId = new Map(all.map((vertex) => [vertex.id, vertex]));
  const depths = new Map<Vertex, number>();
  const depthOf = (vertex: Vertex) => depths.get(vertex) ?? 0;
  for (const root of all) {
    if (depths.has(root)) continue;
    const queue = [root];
    depths.set(root, 0);
    for (const vertex of queue) {
      for (const next of vertex.edges.map(({ to }) => byId.get(to))) {
        if (!next || depths.has(next)) continue;
        depths.set(next, depthOf(vertex) + 1);
        queue.push(next);
      }
    }
  }
  const levels = [...new Set(wanted.map(depthOf))].sort((a, b) => a - b);
  const tiers = Array.from({ length: Math.min(levels.length, most) }, (): Vertex[] => []);
  for (const vertex of wanted) {
    tiers[Math.floor((levels.indexOf(depthOf(vertex)) * tiers.length) / levels.length)]?.push(
      vertex,
    );
  }
  return tiers;
}

const spread = (tiers: Vertex[][], trap?: Trap) =>
  tiers.flatMap((tier) => wrap(tier.map((vertex) => block([vertex], trap))));

/** Large traps come first, since the rest of their rank may lead into them. */
function columnsOf(layer: Vertex[]): Block[][] {
  if (layer[0]?.reason === 'core') {
    const isEntered = (vertex: Vertex) => Number(layer.some((from) => leads(from, vertex)));
    const firstToLast = layer.toSorted((a, b) => isEntered(a) - isEntered(b));
    return spread(tiersOf(firstToLast, layer, Math.min(6, Math.ceil(layer.length / 2))).reverse());
  }
  const traps = trapsOf(layer);
  const isLarge = ({ vertices }: Trap) => vertices.length > MOST_IN_SMALL_TRAP;
  const large = traps.filter(isLarge).flatMap((trap) => {
    const most = Math.min(6, Math.ceil(trap.vertices.length / 2.5));
    return spread(tiersOf(trap.vertices, trap.vertices, most).reverse(), trap);
  });
  const small = traps.filter((trap) => !isLarge(trap)).map((trap) => block(trap.vertices, trap));
  const single = layer.filter(({ starving }) => starving === undefined);
  // If they need several columns, a step of the update player's turn should point left too.
  const steps = (vertex: Vertex) =>
    Number(vertex.edges.some((edge) => edge.rank === vertex.rank && isReason(vertex, edge)));
  const rest = single.sort((a, b) => steps(a) - steps(b)).map((vertex) => block([vertex]));
  return layer.length > 0 ? [...large, ...wrap([...small, ...rest])] : [[]];
}

function placeTitles(blocks: Block[]): void {
  blocks.forEach(({ trap }, at) => {
    const above = blocks[at - 1];
    if (!trap || !above || above.trap === trap) return;
    trap.isTitledBelow = above.vertices.some((from) => trap.vertices.some((to) => leads(from, to)));
  });
}

/** From left to right: the ranks upwards, and then the rest. */
export async function bandsOf({ arena, layers, vertices }: Excerpt): Promise<Band[]> {
  const ofRank = (rank: number | undefined) => vertices.filter((vertex) => vertex.rank === rank);
  const bands = layers.map(({ rank, region, vertices: total }): Band => {
    return { rank, region, total, drawn: ofRank(rank).length, columns: columnsOf(ofRank(rank)) };
  });
  if (arena.outside > 0) {
    const outside = ofRank(undefined);
    const startsOutside = vertices[0]?.rank === undefined;
    // A sample that the play does not come to needs little room.
    const isSample = outside.length < arena.outside && !startsOutside;
    const most = isSample ? Math.ceil(outside.length / 5) : Math.max(4, 18 - layers.length);
    const tiers = tiersOf(vertices, outside, most);
    // A play that starts outside runs towards the attractor, like all others.
    if (layers.length > 0 && startsOutside) tiers.reverse();
    bands.push({
      rank: undefined,
      total: arena.outside,
      drawn: outside.length,
      columns: spread(tiers),
    });
  }

  const drawn = new Set(vertices.map(({ id }) => id));
  const ties = vertices.flatMap((vertex) =>
    leadingEdges(vertex)
      .filter(({ to }) => drawn.has(to))
      .map((edge) => {
        const weight = isReason(vertex, edge) ? 4 : vertex.rank === undefined ? 2 : 0.3;
        return { from: vertex.id, to: edge.to, weight: edge.strategy ? 2 * weight : weight };
      }),
  );
  const columns = bands.flatMap((band) => band.columns);
  const items = columns.map((blocks) => blocks.map(({ ids, height }) => ({ ids, height })));
  const orders = await engine.call('untangle', [items, ties]);
  columns.forEach((blocks, column) => {
    blocks.splice(0, blocks.length, ...(orders[column] ?? []).flatMap((at) => blocks[at] ?? []));
    placeTitles(blocks);
  });
  return bands;
}
