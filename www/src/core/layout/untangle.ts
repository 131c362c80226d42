/** Orders vertices within given columns, so that few edges cross and those that matter run level. */
import { crosses, type Point } from './curves.ts';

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

interface Line {
  left: Point;
  right: Point;
  weight: number;
}

/** What a crossing costs, where a tie of weight 1 that climbs one row costs 1. */
const CROSSING = 40;
/** A small picture is tried from several starts. */
const FEW_TIES = 70;
const ATTEMPTS = 4;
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

const idsOf = (items: Item[]) => items.flatMap(({ ids }) => ids);
const mean = (numbers: number[]) => numbers.reduce((a, b) => a + b, 0) / numbers.length;

/**
 * Heights that agree across the whole picture. Repeated averaging with each column held apart finds
 * the graph's main split, so two symmetric halves end up as top and bottom.
 */
function smoothHeights(
  columns: number[][],
  neighbours: Neighbours,
  seed: number,
): Map<number, number> {
  const heights = new Map(
    columns.flatMap((ids) =>
      ids.map((id, row) => [id, seed ? Math.sin(seed * id) : row + Math.sin(id)]),
    ),
  );
  const heightOf = (id: number) => heights.get(id) ?? 0;
  for (let smoothing = 0; smoothing < SMOOTHINGS / (1 + seed) ** 3; smoothing++) {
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

/** An order of each column, with the heights that it gives, and what is wrong with it. */
class Order {
  readonly columns: Item[][];
  readonly #points = new Map<number, Point>();
  readonly #lines: Line[];

  constructor(columns: Item[][], ties: Tie[]) {
    this.columns = columns;
    columns.forEach((items, x) => {
      for (const id of idsOf(items)) this.#points.set(id, { x, y: 0 });
      this.#settle(items);
    });
    this.#lines = ties.flatMap(({ from, to, weight }) => {
      const [a, b] = [from, to].map((id) => this.#points.get(id));
      if (!a || !b || a === b) return [];
      return [a.x <= b.x ? { left: a, right: b, weight } : { left: b, right: a, weight }];
    });
  }

  get cost(): number {
    return this.#costOf(this.#lines, []);
  }

  /** Tries each item at each place in a column, and says whether that helped. */
  sift(x: number): boolean {
    const items = this.columns[x] ?? [];
    const moving = this.#lines.filter(({ left, right }) => left.x <= x && x <= right.x);
    const from = Math.min(...moving.map(({ left }) => left.x));
    const to = Math.max(...moving.map(({ right }) => right.x));
    const still = this.#lines.filter(
      (line) => line.right.x >= from && line.left.x <= to && !moving.includes(line),
    );
    const costIn = (order: Item[]) => {
      this.columns[x] = order;
      this.#settle(order);
      return this.#costOf(moving, still);
    };
    const before = costIn(items);
    let best = { order: items, cost: before };
    for (const item of items) {
      const others = best.order.filter((other) => other !== item);
      for (let place = 0; place < items.length; place++) {
        const order = others.toSpliced(place, 0, item);
        const cost = costIn(order);
        if (cost < best.cost - 1e-6) best = { order, cost };
      }
    }
    return costIn(best.order) < before;
  }

  /** Turns the columns from `x` on upside down, if that helps: no move within one of them could. */
  flip(x: number): boolean {
    const turn = () => this.columns.slice(x).forEach((items) => this.#settle(items.reverse()));
    const before = this.cost;
    turn();
    if (this.cost < before - 1e-6) return true;
    turn();
    return false;
  }

  #settle(items: Item[]): void {
    let top = -items.reduce((sum, { height }) => sum + height, 0) / 2;
    for (const { ids, height } of items) {
      ids.forEach((id, row) => {
        const point = this.#points.get(id);
        if (point) point.y = top + (height * (row + 0.5)) / ids.length;
      });
      top += height;
    }
  }

  /** The slant of some lines, their crossings with each other and with `others`, and the vertices in their way. */
  #costOf(lines: Line[], others: Line[]): number {
    let cost = 0;
    lines.forEach((line, index) => {
      const { left, right, weight } = line;
      const rise = Math.abs(right.y - left.y);
      cost += weight * rise * Math.sqrt(rise);
      // Within a column, a line must go round the vertices between its ends.
      if (left.x === right.x) cost += CROSSING * Math.max(0, rise - 1.5);
      for (let at = 0; at < index; at++) if (cross(line, lines[at])) cost += CROSSING;
      for (const other of others) if (cross(line, other)) cost += CROSSING;
    });
    return cost;
  }
}

function cross(a: Line, b: Line | undefined): boolean {
  if (!b || a.right.x <= b.left.x || b.right.x <= a.left.x) return false;
  return crosses(a.left, a.right, b.left, b.right);
}

/** For each column, the indices of its items from top to bottom. */
export function untangle(columns: Item[][], ties: Tie[]): number[][] {
  const neighbours = neighboursOf(ties);
  const attempt = (seed: number) => {
    const heights = smoothHeights(columns.map(idsOf), neighbours, seed);
    const heightOf = ({ ids }: Item) => mean(ids.map((id) => heights.get(id) ?? 0));
    const sorted = columns.map((items) => items.toSorted((a, b) => heightOf(a) - heightOf(b)));
    const order = new Order(sorted, ties);
    for (let pass = 0; pass < MOST_PASSES; pass++) {
      const helped = columns.flatMap((_, x) => [order.sift(x), order.flip(x)]);
      if (!helped.includes(true)) break;
    }
    return order;
  };
  const attempts = Array.from({ length: ties.length <= FEW_TIES ? ATTEMPTS : 1 }, (_, seed) =>
    attempt(seed),
  );
  const best = attempts.reduce((a, b) => (b.cost < a.cost ? b : a));
  return best.columns.map((items, x) => items.map((item) => columns[x]?.indexOf(item) ?? 0));
}
