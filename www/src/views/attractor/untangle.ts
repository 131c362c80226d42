/** Orders the vertices within their columns, so that the edges that matter run as level as they can. */

/** Some vertices that stay together, and the height that they take, in rows. */
export interface Item {
  ids: number[];
  height: number;
}

export interface Tie {
  from: number;
  to: number;
  weight: number;
}

const SMOOTHINGS = 150;
const MOST_PASSES = 6;

type Neighbours = Map<number, [other: number, weight: number][]>;

function neighboursOf(ties: Tie[]): Neighbours {
  const neighbours: Neighbours = new Map();
  for (const { from, to, weight } of ties) {
    neighbours.set(from, [...(neighbours.get(from) ?? []), [to, weight]]);
    neighbours.set(to, [...(neighbours.get(to) ?? []), [from, weight]]);
  }
  return neighbours;
}

const mean = (numbers: number[]) => numbers.reduce((a, b) => a + b, 0) / numbers.length;

/**
 * Heights that agree across the whole picture. Repeated averaging with each column held apart finds
 * the graph's main split, so two symmetric halves end up as top and bottom.
 */
function smoothHeights(columns: number[][], neighbours: Neighbours): Map<number, number> {
  const heights = new Map(columns.flatMap((ids) => ids.map((id, row) => [id, row + Math.sin(id)])));
  const heightOf = (id: number) => heights.get(id) ?? 0;
  for (let smoothing = 0; smoothing < SMOOTHINGS; smoothing++) {
    for (const ids of columns) {
      const pulled = ids.map((id) => {
        let [sum, weights] = [2 * heightOf(id), 2];
        for (const [other, weight] of neighbours.get(id) ?? []) {
          sum += weight * heightOf(other);
          weights += weight;
        }
        return sum / weights;
      });
      const middle = mean(pulled);
      const spread = mean(pulled.map((height) => Math.abs(height - middle))) || 1;
      ids.forEach((id, row) => heights.set(id, ((pulled[row] ?? 0) - middle) / spread));
    }
  }
  return heights;
}

export function untangle(columns: Item[][], ties: Tie[]): void {
  const neighbours = neighboursOf(ties);
  const idsOf = (blocks: Item[]) => blocks.flatMap(({ ids }) => ids);
  const heights = smoothHeights(columns.map(idsOf), neighbours);
  const heightOf = (id: number) => heights.get(id) ?? 0;
  for (const blocks of columns) {
    blocks.sort((a, b) => mean(a.ids.map(heightOf)) - mean(b.ids.map(heightOf)));
  }

  const settle = (blocks: Item[]) => {
    let top = -blocks.reduce((sum, { height }) => sum + height, 0) / 2;
    for (const { ids, height } of blocks) {
      ids.forEach((id, row) => heights.set(id, top + (height * (row + 0.5)) / ids.length));
      top += height;
    }
  };
  const slant = (blocks: Item[]) => {
    settle(blocks);
    let sum = 0;
    for (const id of idsOf(blocks)) {
      for (const [other, weight] of neighbours.get(id) ?? []) {
        sum += weight * Math.abs(heightOf(id) - heightOf(other)) ** 1.5;
      }
    }
    return sum;
  };
  /** Tries each block at each place in its column, and says whether that helped. */
  const sift = (blocks: Item[]) => {
    const before = slant(blocks);
    let best = { order: [...blocks], slant: before };
    for (const block of blocks) {
      const others = best.order.filter((other) => other !== block);
      for (let place = 0; place < blocks.length; place++) {
        const order = [...others.slice(0, place), block, ...others.slice(place)];
        const tried = slant(order);
        if (tried < best.slant - 1e-6) best = { order, slant: tried };
      }
    }
    blocks.splice(0, blocks.length, ...best.order);
    settle(blocks);
    return best.slant < before;
  };
  columns.forEach(settle);
  for (let pass = 0; pass < MOST_PASSES; pass++) if (!columns.map(sift).includes(true)) break;
}
