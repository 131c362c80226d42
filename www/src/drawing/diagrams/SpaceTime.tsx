import type { Arrow, Lane, Mark, Program, Sign, SpaceTime } from '../../../pkg/tso_games.js';
import { at, between, crosses, type Point } from '../../core/layout/curves.ts';
import { measure } from '../typeset/measure.ts';
import { instructionRuns, messageRuns, nameRuns, valueRuns, type Run } from '../typeset/runs.ts';
import { SvgText } from '../typeset/SvgText.tsx';
import { classes } from '../ui/classes.ts';
import { edgeOf, FONT, Head, rowsAround, SMALL, type Moment, type Sheet } from './sheet.tsx';

const ROW = 28;
const HEAD = 48;
/** Between memory and the processes beside it. */
const GAP = 76;
/** Between a mark and its label. */
const BESIDE = 11;
const DOT = 4.5;
const CORNER = 9;
/** How far from its lane a read of a value on that lane runs down, and each further one beside it. */
const RAIL = { first: 22, next: 7 };
/** Half the height of a label, and how far one is raised over the arrows of its mark. */
const HALF_LABEL = 9;
const RAISED = 12;

/** A mark in its place. */
interface Placed extends Mark, Point {
  label: Run[];
  /** Half its width and height. */
  half: Point;
  /** 1 if memory is to its right, and else -1. */
  inward: number;
  /** How far it is to the next lane on that side. */
  room: number;
}

function labelOf(program: Program, sign: Sign): Run[] {
  if (sign.kind === 'instruction') return instructionRuns(program, sign.instruction);
  if (sign.kind === 'value') return valueRuns(program, sign.value);
  return 'message' in sign ? messageRuns(program, sign.message) : [];
}

function nameOf(program: Program, lane: Lane): Run[] {
  const named =
    lane.kind === 'process' ? program.processes[lane.process] : program.variables[lane.variable];
  return nameRuns(named?.name ?? '');
}

/** Each lane with its place, and the room that it takes to either side. */
function placeLanes(program: Program, lanes: Lane[], marks: { lane: number; label: Run[] }[]) {
  let end = 0;
  return lanes.map((lane, index) => {
    const name = nameOf(program, lane);
    const labels = marks.filter((mark) => mark.lane === index);
    const widest = Math.max(0, ...labels.map(({ label }) => measure(label, FONT)));
    const half = measure(name, FONT) / 2 + 10;
    const isLeft = lane.kind === 'process' && lane.left;
    const inner =
      lane.kind === 'process' ? Math.max(half, 26) : Math.max(half, widest / 2 + 14, 32);
    const outer = lane.kind === 'process' ? Math.max(half, widest + BESIDE + 8) : inner;
    const before = lanes[index - 1];
    const gap = before && before.kind !== lane.kind ? GAP - 26 : 0;
    const x = end + gap + (isLeft ? outer : inner);
    const left = end + gap;
    end = x + (isLeft ? inner : outer);
    return { ...lane, name, x, inward: isLeft ? 1 : -1, start: left, end };
  });
}

interface Link {
  arrow: Arrow;
  from: Placed;
  to: Placed;
  /** For a read, where the line down from its source stands, and how far earlier reads drew it. */
  rail?: Point;
}

interface ArrowProps extends Link {
  position: number;
  /** The height of the current step. */
  now: number;
}

/** All reads of one value branch off one line, which starts at `top` at the earliest. */
function withRails(links: Link[], top: number): Link[] {
  const lastRead = new Map(
    links.flatMap((link) => (link.arrow.kind === 'read' ? [[link.from, link.to.y] as const] : [])),
  );
  const rails = new Map<Placed, Point>();
  const freeRail = (source: Placed) => {
    const busy = [...rails].filter(([other]) => (lastRead.get(other) ?? 0) > source.y);
    let x = source.x + source.inward * RAIL.first;
    while (busy.some(([, rail]) => rail.x === x)) x += source.inward * RAIL.next;
    return x;
  };
  return links.map((link) => {
    const { arrow, from, to } = link;
    if (arrow.route === 'straight') return link;
    const rail = rails.get(from) ?? {
      x: arrow.route === 'elbow' ? from.x : freeRail(from),
      y: Math.max(from.y, top),
    };
    rails.set(from, { x: rail.x, y: to.y - CORNER });
    return { ...link, rail };
  });
}

function shapeOf({ from, to, rail }: Link) {
  const clear = (mark: Placed) => ({ x: mark.half.x + 2, y: mark.half.y + 2 });
  if (rail) {
    const corner = { x: rail.x, y: to.y };
    const last = { x: rail.x + Math.sign(to.x - rail.x) * CORNER, y: to.y };
    const tip = edgeOf(to, clear(to), corner);
    const leavesLane = rail.y === from.y && rail.x !== from.x;
    const start = leavesLane
      ? `M${at(from)}Q${at({ x: rail.x, y: from.y + 3 })} ${at({ x: rail.x, y: from.y + 2 * CORNER })}`
      : `M${at(rail)}`;
    return { path: `${start}V${to.y - CORNER}Q${at(corner)} ${at(last)}L${at(tip)}`, last, tip };
  }
  const tip = edgeOf(to, clear(to), from);
  return { path: `M${at(from)}L${at(tip)}`, last: from, tip };
}

/** A message that is under way has come as far as the current step. */
function ArrowLine(props: ArrowProps) {
  const { arrow, from, to, position, now } = props;
  const { path, last, tip } = shapeOf(props);
  const isAhead = to.step > position;
  const isUnderWay = arrow.kind !== 'read' && isAhead && from.step <= position;
  const here = between(from, to, (now - from.y) / (to.y - from.y));
  return (
    <g class={`arrow ${arrow.kind}`}>
      <g class={classes({ ahead: isAhead })}>
        <path class="line" d={path} />
        <Head from={last} tip={tip} />
      </g>
      {isUnderWay && <path class="line" d={`M${at(from)}L${at(here)}`} />}
      {isUnderWay && <rect class="head" x={here.x - 3.5} y={here.y - 3.5} width={7} height={7} />}
    </g>
  );
}

/** Away from memory, unless an arrow passes there and none on the other side. */
function labelPlace(mark: Placed, links: Link[]) {
  const half = measure(mark.label, FONT) / 2;
  const place = (side: number, y: number) => {
    const x = mark.x + side * (BESIDE + half);
    const corner = (across: number, down: number) => ({
      x: x + across * half,
      y: y + down * HALF_LABEL,
    });
    const isCrossed = links.some(
      ({ arrow, from, to }) =>
        arrow.route === 'straight' &&
        [-1, 1].some((down) => crosses(from, to, corner(-1, down), corner(1, -down))),
    );
    return { x, y, half, isCrossed };
  };
  if (mark.sign.kind === 'value') return { x: mark.x, y: mark.y, half, isCrossed: false };
  const outside = place(-mark.inward, mark.y);
  if (!outside.isCrossed || 2 * (BESIDE + half) > mark.room) return outside;
  const inside = place(mark.inward, mark.y - RAISED);
  return inside.isCrossed ? outside : inside;
}

function Label({ mark, links }: { mark: Placed; links: Link[] }) {
  const { x, y, half, isCrossed } = labelPlace(mark, links);
  return (
    <>
      {isCrossed && (
        <path
          class="ground"
          d={`M${x - half} ${y - HALF_LABEL}h${2 * half}v${2 * HALF_LABEL}H${x - half}Z`}
        />
      )}
      <SvgText runs={mark.label} size={FONT} x={x} y={y} />
    </>
  );
}

function MarkSign({ mark, links, position, onSeek }: Moment & { mark: Placed; links: Link[] }) {
  const { sign, x, y, half, label, step } = mark;
  if (sign.kind === 'start' || sign.kind === 'pending') return null;
  const radius = { instruction: DOT, value: 6, sent: 0, delivered: 0, deleted: 0 }[sign.kind];
  return (
    <g
      class={classes({ mark: true, [sign.kind]: true, ahead: step > position, seeks: onSeek })}
      data-step={step}
      onClick={() => onSeek?.(step)}
    >
      <rect x={x - half.x} y={y - half.y} width={2 * half.x} height={2 * half.y} rx={radius} />
      {label.length > 0 && <Label mark={mark} links={links} />}
    </g>
  );
}

function halfOf(sign: Sign, label: Run[]): Point {
  if (sign.kind === 'value') return { x: Math.max(11, measure(label, FONT) / 2 + 6), y: 11 };
  return sign.kind === 'pending' ? { x: 0, y: 0 } : { x: DOT, y: DOT };
}

/** A lane for each process, memory between them, and time running down. */
export function spaceTimeSheet(diagram: SpaceTime, moment: Moment): Sheet {
  const { program, position } = moment;
  const happened = diagram.marks.filter((m) => m.step <= position && m.sign.kind !== 'pending');
  const row = happened.at(-1)?.row ?? 0;
  const lastRow = diagram.marks.at(-1)?.row ?? 0;
  const rows = rowsAround(row, lastRow);
  const isShown = (mark: Mark) => mark.row >= rows.from && mark.row <= rows.to;
  const labelled = diagram.marks.map((mark) => ({
    ...mark,
    label: isShown(mark) ? labelOf(program, mark.sign) : [],
  }));
  const lanes = placeLanes(program, diagram.lanes, labelled.filter(isShown));
  const marks = labelled.map((mark): Placed => {
    const { x = 0, inward = 1 } = lanes[mark.lane] ?? {};
    const room = Math.abs((lanes[mark.lane + inward]?.x ?? x) - x);
    return { ...mark, x, y: ROW * mark.row, inward, room, half: halfOf(mark.sign, mark.label) };
  });
  const inSight = diagram.arrows.flatMap((arrow): Link[] => {
    const from = marks[arrow.from];
    const to = marks[arrow.to];
    return from && to && to.row >= rows.from && from.row <= rows.to ? [{ arrow, from, to }] : [];
  });

  const width = lanes.at(-1)?.end ?? 0;
  const top = ROW * (rows.from - 0.6);
  const bottom = ROW * (Math.max(rows.to, 2) + 0.6);
  const links = withRails(inSight, top);
  const now = ROW * row;
  const tracks = lanes.filter(({ kind }) => kind === 'variable');
  const memory = { x: tracks[0]?.start ?? 0, end: tracks.at(-1)?.end ?? 0 };
  const band = (y: number, height: number) => (
    <rect class="memory" x={memory.x} y={y} width={memory.end - memory.x} height={height} rx={8} />
  );
  const current = marks.findLast((mark) => mark.row === row && mark.sign.kind !== 'pending');
  const firstRow = happened.find(({ step }) => step === happened.at(-1)?.step)?.row;
  const head = (
    <>
      {band(0, HEAD + 8)}
      {tracks.length > 0 && (
        <SvgText
          class="soft-text"
          runs={[{ text: 'memory' }]}
          size={SMALL}
          x={(memory.x + memory.end) / 2}
          y={13}
        />
      )}
      {lanes.map(({ kind, name, x }) => (
        <SvgText class={`${kind}-name`} runs={name} size={FONT} x={x} y={HEAD - 14} />
      ))}
    </>
  );
  const body = (
    <>
      {band(top - 8, bottom - top + 8)}
      {row > 0 && firstRow !== undefined && (
        <rect
          class="now control"
          y={ROW * (firstRow - 0.5)}
          width={width}
          height={ROW * (row - firstRow + 1)}
          rx={6}
        />
      )}
      {lanes.map(({ kind, x }) => (
        <path class={`lane ${kind}`} d={`M${x} ${top}V${bottom - 4}`} />
      ))}
      {links.map((link) => (
        <ArrowLine {...link} position={position} now={now} />
      ))}
      {marks.filter(isShown).map((mark) => (
        <MarkSign mark={mark} links={links} {...moment} />
      ))}
    </>
  );
  return {
    width,
    head,
    headHeight: HEAD,
    body,
    top,
    bottom,
    strokes: [
      ...lanes.map(({ x }) => ({ kind: 'lane', from: { x, y: top }, to: { x, y: bottom } })),
      ...links.flatMap(({ arrow: { kind }, from, to }) =>
        kind === 'read' ? [] : [{ kind, from, to }],
      ),
    ],
    cut: { above: rows.from > 0, below: rows.to < lastRow },
    focus: { x: current?.x ?? 0, y: now },
    description: `Space-time diagram of the play, after move ${position}`,
  };
}
