/** Where the visitor stands in the attractor view. All of it goes into links. */
import type { ArenaSummary } from '../../../pkg/tso_games.js';
import { option, textOption } from '../../core/state/state.ts';

function wholeNumber(text: string | undefined): number | undefined {
  return text !== undefined && /^\d{1,9}$/.test(text) ? Number(text) : undefined;
}

/** Vertices are numbered by the solver, so a number is kept with the arena in which it holds. */
function inArena(name: string) {
  const text = textOption(name);
  const stamp = ({ process, vertices, edges }: ArenaSummary) =>
    `${process ?? ''}.${vertices}.${edges}:`;
  return {
    in: (arena: ArenaSummary) =>
      text.value.startsWith(stamp(arena)) ? text.value.slice(stamp(arena).length) : undefined,
    set: (arena: ArenaSummary, value: string | number | undefined) =>
      text.set(value === undefined ? '' : `${stamp(arena)}${value}`),
  };
}

function vertexOption(name: string) {
  const { in: read, set } = inArena(name);
  return { in: (arena: ArenaSummary) => wholeNumber(read(arena)), set };
}

export const selected = vertexOption('vertex');

/** The vertex around which a big arena is drawn, if not that of the play. */
export const centre = vertexOption('around');

/** Whether vertices show their configurations; by default they do if there is room. */
export const labels = option('labels', ['fit', 'on', 'off']);

/** Whether a few vertices of each rank are drawn, or as many as can be. */
export const detail = option('detail', ['few', 'many']);

const arenaText = textOption('arena');

/** By default, the arena that the verdict rests on. */
export function arenaIndex(arenas: readonly ArenaSummary[]): number {
  const asked = wholeNumber(arenaText.value);
  if (asked !== undefined && asked < arenas.length) return asked;
  const won = arenas.findIndex(({ winner }) => winner === 'process');
  const sizes = arenas.map(({ vertices }) => vertices);
  return won >= 0 ? won : sizes.indexOf(Math.max(...sizes));
}

export function showArena(index: number): void {
  arenaText.set(String(index));
  roundText.set('');
}

const roundText = textOption('round');

/** Round n adds the vertices of rank n. The last, `arena.ranks`, adds nothing and is the default. */
export const round = {
  in: ({ ranks }: ArenaSummary) => Math.min(wholeNumber(roundText.value) ?? ranks, ranks),
  set: ({ ranks }: ArenaSummary, value: number) =>
    roundText.set(String(Math.max(0, Math.min(value, ranks)))),
  /** From the finished picture that the view opens on, a step forward begins the growth. */
  step(arena: ArenaSummary, by: 1 | -1) {
    round.set(arena, by === 1 && roundText.value === '' ? 0 : round.in(arena) + by);
  },
};

const opened = inArena('more');

/** The ranks of a big arena at which more vertices were asked for, once for each time. */
export const expansions = {
  in: (arena: ArenaSummary) => opened.in(arena) ?? '',
  times: (all: string, rank: number | undefined) =>
    all.split(',').filter((entry) => entry === String(rank ?? 'out')).length,
  add: (arena: ArenaSummary, rank: number | undefined) =>
    opened.set(arena, `${expansions.in(arena)},${rank ?? 'out'}`),
  clear: (arena: ArenaSummary) => opened.set(arena, undefined),
};
