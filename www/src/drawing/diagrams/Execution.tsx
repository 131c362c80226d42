import type {
  Execution,
  ExecutionEvent,
  Instruction,
  Program,
  Relation,
} from '../../../pkg/tso_games.js';
import { at, type Point } from '../../core/layout/curves.ts';
import { measure } from '../typeset/measure.ts';
import { equationRuns, nameRuns, valueRuns, type Run } from '../typeset/runs.ts';
import { SvgText } from '../typeset/SvgText.tsx';
import { classes } from '../ui/classes.ts';
import { edgeOf, FONT, Head, rowsAround, SMALL, type Moment, type Sheet } from './sheet.tsx';

const ROW = 76;
const HEAD = 28;
/** The arrow into a read of an initial value. */
const STUB = 40;

export const RELATIONS: Record<Relation, string> = {
  po: 'program order',
  rf: 'reads from',
  co: 'order of writes',
  fr: 'read before',
};

/** An event in its place. */
interface Placed extends ExecutionEvent, Point {
  label: Run[];
  /** Half its width and height. */
  half: Point;
}

/** In herd's way. */
function eventRuns(program: Program, instruction: Instruction): Run[] {
  if (!('variable' in instruction)) return [{ text: instruction.op, style: 'instruction' }];
  const { op, variable, value } = instruction;
  if (op !== 'arw')
    return [{ text: op === 'rd' ? 'R ' : 'W ' }, ...equationRuns(program, variable, value)];
  const read = equationRuns(program, variable, instruction.expected);
  return [{ text: 'RW ' }, ...read, { text: ' → ' }, ...valueRuns(program, value)];
}

function RelationName({ relation, x, y }: Point & { relation: Relation }) {
  return <SvgText runs={[{ text: relation }]} size={SMALL} x={x} y={y} />;
}

function curveOf(from: Placed, to: Placed, control: Point) {
  const clear = ({ half }: Placed) => ({ x: half.x + 3, y: half.y + 3 });
  const tip = edgeOf(to, clear(to), control);
  return { path: `M${at(edgeOf(from, clear(from), control))}Q${at(control)} ${at(tip)}`, tip };
}

interface EventProps extends Moment {
  event: Placed;
  isReordered: boolean;
  /** -1 if the arrow from an initial value comes from the left, and else 1. */
  outward: number;
}

function Event({ event, isReordered, outward, position, onSeek }: EventProps) {
  const { x, y, half, label, step, initial } = event;
  const tip = { x: x + outward * (half.x + 3), y };
  const start = { x: tip.x + outward * STUB, y };
  const state = { reordered: isReordered, current: step === position, ahead: step > position };
  return (
    <g
      class={classes({ event: true, ...state, seeks: onSeek })}
      data-step={step}
      onClick={() => onSeek?.(step)}
    >
      <rect x={x - half.x} y={y - half.y} width={2 * half.x} height={2 * half.y} rx={7} />
      <SvgText runs={label} size={FONT} x={x} y={y} />
      {initial && (
        <g class="arrow rf">
          <circle class="head" cx={start.x} cy={y} r={2.5} />
          <path class="line" d={`M${at(start)}L${at(tip)}`} />
          <Head from={start} tip={tip} />
          <RelationName relation="rf" x={(start.x + tip.x) / 2 + outward * 3} y={y - 11} />
        </g>
      )}
    </g>
  );
}

/** A column of events for each process. The cycle is marked once all its events have happened. */
export function executionSheet(graph: Execution, moment: Moment): Sheet {
  const { program, position } = moment;
  const current = graph.events.findLast(({ step }) => step <= position);
  const lastRow = graph.events.reduce((last, { row }) => Math.max(last, row), 0);
  const rows = rowsAround(current?.row ?? 0, lastRow);
  const isShown = ({ row }: ExecutionEvent) => row >= rows.from && row <= rows.to;
  const names = graph.columns.map((process) => nameRuns(program.processes[process]?.name ?? ''));
  const labels = graph.events.map((it) => (isShown(it) ? eventRuns(program, it.instruction) : []));
  const widest = [...names, ...labels].reduce((most, it) => Math.max(most, measure(it, FONT)), 56);
  const column = 1.6 * widest + 56;
  const margin = Math.max(widest / 2 + STUB + 20, 0.55 * column);
  const place = ({ x, y }: Point) => ({ x: margin + column * x, y: ROW * y });
  const events = graph.events.map((event, index): Placed => {
    const label = labels[index] ?? [];
    const half = { x: measure(label, FONT) / 2 + 8, y: 14 };
    return { ...event, ...place({ x: event.column, y: event.row }), label, half };
  });

  const cycle = graph.cycle && graph.cycle.step <= position ? graph.cycle : undefined;
  const edges = graph.edges.flatMap((edge, index) => {
    const from = events[edge.from];
    const to = events[edge.to];
    if (!from || !to || !(isShown(from) || isShown(to))) return [];
    const control = place(edge.curve.control);
    const name = classes({
      arrow: true,
      [edge.relation]: true,
      ahead: Math.max(from.step, to.step) > position,
    });
    const isOnCycle = cycle?.edges.includes(index);
    return [{ ...edge, ...curveOf(from, to, control), control, name, isOnCycle, from, to }];
  });
  const highest = edges.reduce((y, edge) => Math.min(y, place(edge.curve.label).y - 16), -24);
  const lowest = edges.reduce((y, edge) => Math.max(y, place(edge.curve.label).y + 16), 0);
  const cut = { above: rows.from > 0, below: rows.to < lastRow };
  const body = (
    <>
      {edges.map(({ isOnCycle, path }) => isOnCycle && <path class="cycle" d={path} />)}
      {edges.map(({ name, path, control, tip }) => (
        <g class={name}>
          <path class="line" d={path} />
          <Head from={control} tip={tip} />
        </g>
      ))}
      {edges.map(({ name, relation, curve }) => (
        <g class={name}>
          <RelationName relation={relation} {...place(curve.label)} />
        </g>
      ))}
      {events.map(
        (event, index) =>
          isShown(event) && (
            <Event
              event={event}
              isReordered={cycle?.reordered.some((pair) => pair.includes(index)) ?? false}
              outward={2 * event.column + 1 < names.length ? -1 : 1}
              {...moment}
            />
          ),
      )}
    </>
  );
  return {
    width: 2 * margin + column * Math.max(0, names.length - 1),
    head: names.map((name, x) => (
      <SvgText class="process-name" runs={name} size={FONT} x={place({ x, y: 0 }).x} y={HEAD / 2} />
    )),
    headHeight: HEAD,
    body,
    top: cut.above ? ROW * (rows.from - 0.5) : highest,
    bottom: cut.below ? ROW * (rows.to + 0.5) : Math.max(lowest, ROW * rows.to + 22),
    strokes: edges.map(({ relation, from, to }) => ({ kind: relation, from, to })),
    cut,
    focus: place({ x: current?.column ?? 0, y: current?.row ?? 0 }),
    description: `Execution graph of the play, after move ${position}. ${cycle?.text ?? ''}`.trim(),
  };
}
