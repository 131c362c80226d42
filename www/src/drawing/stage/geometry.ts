/** Where everything stands on the stage. It does not depend on the position, so nothing shifts in a play. */
import type { Program, Queue as QueueId, Semantics } from '../../../pkg/tso_games.js';
import type { Box, Point, Size } from '../../core/layout/curves.ts';
import { modelOf } from '../../core/state/models.ts';
import { legibleScale } from '../typeset/legible.ts';
import { measure } from '../typeset/measure.ts';
import { nameRuns } from '../typeset/runs.ts';
import { FONT, noteFont } from './figure.ts';
import { breadth, QUEUE_GAP, type Access, type Vocabulary } from './vocabulary.ts';

export const NAME_FONT = 20;
export const SLOT = 27;
export const HEADER = 26;
const CELL_HEIGHT = 32;
const GAP = 12;
const PAD = 8;
const FOOT = 16;
const WIRE = 20;
const PIPE_PAD = 3;
const ROLL = 30;
const CELL_GAP = 8;
const BYPASS = { beside: 9, apart: 34 };

/** Below this scale type is too small, and large automata are seen through windows instead. */
const SMALLEST_WHOLE = { automata: 0.56, source: 0.62 };
const WINDOWED_SCALE = 0.8;
const LARGEST = 2.1;
const SMALLEST_WINDOW = { width: 250, height: 190 };
/** The room asked for by an automaton of which only a changing part is drawn. */
export const ENDLESS = { width: 900, height: 4000 };

export interface Queue extends QueueId {
  box: Box;
  /** The middle of each place for a message, the oldest's first. */
  slots: Point[];
}

export interface Column {
  panel: Box;
  /** The room for the automaton, which is seen through a window if it needs more. */
  room: Box;
  windowed: boolean;
  queues: Queue[];
  /** The middle of each way past the queues. */
  bypasses: (Point & { access: Access })[];
  received: Box[];
}

export interface Geometry extends Size {
  scale: number;
  /** The scale at which all would be seen whole. */
  fit: number;
  /** The stretch of a stage that is in sight: all of it, unless it is wider than the screen. */
  sight: { left: number; width: number };
  columns: Column[];
  memory: Box;
  /** The room for a list of all processes, if some are out of sight. */
  roll: Box | undefined;
  /** Whether there is room to name the memory beside its cells. */
  memoryLabel: boolean;
  cells: Box[];
}

const sum = (numbers: number[]) => numbers.reduce((a, b) => a + b, 0);
const clamp = (value: number, low: number, high: number) => Math.max(low, Math.min(high, value));
const pipeHeight = (slots: number) => slots * SLOT + 2 * PIPE_PAD;
const memoryHeight = (rows: number) => rows * (CELL_HEIGHT + 6) + 8;
const belowAutomata = (slots: number, rows: number) =>
  FOOT + 2 * WIRE + 6 + pipeHeight(slots) + memoryHeight(rows);

/** Narrow columns get what they want, and the wide ones share the rest. */
function share(wanted: number[], least: number[], total: number): number[] {
  const cappedAt = (cap: number) => wanted.map((w, i) => Math.min(w, Math.max(cap, least[i] ?? 0)));
  let [low, high] = [SMALLEST_WINDOW.width, Math.max(SMALLEST_WINDOW.width, ...wanted)];
  if (sum(wanted) <= total) {
    const spare = Math.min((total - sum(wanted)) / wanted.length, 240);
    return wanted.map((width) => width + spare);
  }
  while (high - low > 0.5) {
    const middle = (low + high) / 2;
    if (sum(cappedAt(middle)) > total) high = middle;
    else low = middle;
  }
  return cappedAt(low);
}

/** `count` boxes in centred rows of at most `across`. */
function grid(middle: Point, size: Size, count: number, across: number, gap: number): Box[] {
  const rows = Math.ceil(count / across);
  return Array.from({ length: count }, (_, index) => {
    const row = Math.floor(index / across);
    const inRow = Math.min(across, count - row * across);
    return {
      ...size,
      x: middle.x + ((index % across) - (inRow - 1) / 2) * (size.width + gap),
      y: middle.y + (row - (rows - 1) / 2) * (size.height + 6),
    };
  });
}

/** The room on a screen, or on a sheet that grows to hold everything, with queues of this length. */
export type Medium = (Size & { scrolled: number }) | { messages: number };

/** The room that a process asks for. A rigid one cannot do with less width. */
export type Wanted = Size & { isRigid?: boolean };

export function geometry(
  program: Program,
  semantics: Semantics,
  words: Vocabulary,
  sizes: Wanted[],
  medium: Medium,
): Geometry {
  const model = modelOf(semantics);
  const isSheet = 'messages' in medium;
  const mostReceived = isSheet ? Infinity : 2;
  const mostRows = isSheet ? Infinity : 3;
  const least = words.processes.map(({ room, reads }, index) =>
    Math.max(
      Math.max(room, 68) + 12 + 3 * noteFont(),
      sizes[index]?.isRigid ? sizes[index].width + 2 : 0,
      measure(nameRuns(program.processes[index]?.name ?? ''), NAME_FONT) + 80,
      model.delivered ? Math.min(reads.length, mostReceived) * (words.received + 4) + 2 * PAD : 0,
    ),
  );
  const wanted = sizes.map(({ width, isRigid }, index) =>
    Math.max(isRigid ? 0 : width + 2 * PAD, least[index] ?? 0),
  );
  const gaps = GAP * (wanted.length - 1) + 2;
  const tallest = Math.max(60, ...sizes.map(({ height }) => height));
  const cellsAcross = (width: number) =>
    Math.max(1, Math.floor((width - CELL_GAP) / (words.cell + CELL_GAP)));
  const rowsAt = (width: number) =>
    clamp(Math.ceil(program.variables.length / cellsAcross(width)), 1, mostRows);

  const fewestSlots = Math.max(clamp(words.messages, 2, 3), isSheet ? medium.messages : 0);
  const naturalWidth = Math.max(sum(wanted) + gaps, words.cell + 2 * CELL_GAP);
  const naturalHeight = HEADER + tallest + belowAutomata(fewestSlots, rowsAt(naturalWidth)) + 2;
  const screen = isSheet ? { width: naturalWidth, height: naturalHeight, scrolled: 0 } : medium;
  const fit = Math.min(screen.width / naturalWidth, screen.height / naturalHeight, LARGEST);
  // A low stage keeps its type as large as the smallest windows allow.
  const byHeight = Math.max(screen.height / 480, Math.min(screen.height / 375, 0.95));
  const usual = WINDOWED_SCALE * clamp(Math.min(byHeight, screen.width / 520), 0.7, 1.4);
  const legible = isSheet ? 0 : legibleScale(FONT);
  const smallest = SMALLEST_WHOLE[sizes.every(({ isRigid }) => isRigid) ? 'source' : 'automata'];
  const isWhole = fit >= Math.max(legible, Math.min(smallest, screen.width / 760));
  const scale = isWhole ? fit : legible || usual;

  const widths = share(wanted, least, screen.width / scale - gaps + 0.01);
  const width = Math.max(sum(widths) + gaps, words.cell + 2 * CELL_GAP);
  const inSight = Math.min(width, screen.width / scale + 0.5);
  const sight = { left: clamp(screen.scrolled / scale, 0, width - inSight), width: inSight };
  const rollHeight = width > inSight + 1 ? ROLL : 0;
  const rows = rowsAt(inSight);
  const free = (slots: number) =>
    screen.height / scale - HEADER - belowAutomata(slots, rows) - 2 - rollHeight;
  const spareSlots = Math.floor((free(fewestSlots) - tallest) / SLOT);
  const slots = Math.max(
    fewestSlots,
    Math.min(clamp(fewestSlots + spareSlots, 0, 5), words.messages),
  );
  const roomHeight = isWhole
    ? clamp(free(slots), tallest, tallest + 30)
    : Math.min(tallest, Math.max(SMALLEST_WINDOW.height, free(slots)));

  const panelHeight = HEADER + roomHeight + FOOT;
  const pipe = { y: 1 + panelHeight + WIRE + 6 + pipeHeight(slots) / 2, height: pipeHeight(slots) };
  const height = HEADER + roomHeight + belowAutomata(slots, rows) + 2;
  const down = model.direction === 'to-memory' ? -1 : 1;

  const queuesAbout = (middle: number, process: number): Queue[] => {
    const queues = words.processes[process]?.queues ?? [];
    let left = middle - breadth(queues) / 2;
    return queues.map(({ variable, width }) => {
      const x = left + width / 2;
      left += width + QUEUE_GAP;
      const slot = (at: number) => ({ x, y: pipe.y + down * (at - (slots - 1) / 2) * SLOT });
      const box = { x, ...pipe, width };
      return { process, variable, box, slots: Array.from({ length: slots }, (_, at) => slot(at)) };
    });
  };

  let left = (width - sum(widths) - gaps) / 2 + 1;
  const columns = widths.map((columnWidth, index): Column => {
    const x = left + columnWidth / 2;
    left += columnWidth + GAP;
    const size = sizes[index] ?? ENDLESS;
    const { queues = [], bypasses = [], reads = [] } = words.processes[index] ?? {};
    const aside = queues.length
      ? x + breadth(queues) / 2 + BYPASS.beside
      : x - ((bypasses.length - 1) * BYPASS.apart) / 2;
    const across = Math.max(1, Math.floor((columnWidth - 2 * PAD) / (words.received + 4) + 0.001));
    const received = model.delivered ? Math.min(reads.length, across) : 0;
    return {
      panel: { x, y: 1 + panelHeight / 2, width: columnWidth, height: panelHeight },
      room: { x, y: 1 + HEADER + roomHeight / 2, width: columnWidth - 2, height: roomHeight },
      windowed: size.width > columnWidth || size.height > roomHeight + 1,
      queues: queuesAbout(x, index),
      bypasses: bypasses.map((access, at) => ({ access, x: aside + at * BYPASS.apart, y: pipe.y })),
      received: grid(
        { x, y: panelHeight },
        { width: words.received, height: 22 },
        received,
        across,
        4,
      ),
    };
  });

  const bar = memoryHeight(rows);
  // The memory stays in sight while the processes scroll by.
  const memory = {
    x: sight.left + inSight / 2,
    y: height - 1 - bar / 2,
    width: inSight - 2,
    height: bar,
  };
  const count = Math.min(program.variables.length, rows * cellsAcross(inSight));
  const cell = { width: words.cell, height: CELL_HEIGHT };
  const cells = grid(memory, cell, count, Math.max(1, Math.ceil(count / rows)), CELL_GAP);
  const memoryLabel = cells.every(
    ({ x }) => x - words.cell / 2 > sight.left + 38 + 7.5 * noteFont(),
  );
  const roll = rollHeight ? { ...memory, y: height + ROLL / 2 + 1, height: ROLL - 6 } : undefined;
  return {
    width,
    height: height + rollHeight,
    roll,
    scale,
    fit,
    sight,
    columns,
    memory,
    memoryLabel,
    cells,
  };
}

/** The stretch of `items` that fits `places` and holds the item in focus. */
export function stretch<Item>(
  items: readonly Item[],
  places: number,
  focus: Item | undefined,
): Item[] {
  const index = focus === undefined ? 0 : Math.max(0, items.indexOf(focus));
  const start = Math.min(index - (index % Math.max(1, places)), items.length - places);
  return items.slice(Math.max(0, start), Math.max(0, start) + places);
}

/** The slot of each of a buffer's messages. When they are too many, the middle ones share the last but one. */
export function slotOf(index: number, messages: number, slots: number): number {
  if (messages <= slots) return Math.min(index, slots - 1);
  return index === messages - 1 ? slots - 1 : Math.min(index, slots - 2);
}

/** Where message number `index` of a queue stands when that holds `messages`. */
export function slotIn({ box, slots }: Queue, index: number, messages: number): Point {
  return slots[slotOf(index, messages, slots.length)] ?? box;
}
