/** The vertices and edges of the picture. */
import { useId } from 'preact/hooks';
import type { Vertex } from '../../../pkg/tso_games.js';
import type { Box } from '../../core/layout/curves.ts';
import { Arrow, Rect } from '../../drawing/stage/shapes.tsx';
import { SvgText } from '../../drawing/typeset/SvgText.tsx';
import { classes } from '../../drawing/ui/classes.ts';
import type { Arc } from './arcs.ts';
import { LABEL_FONT, LINE, NOTE_FONT, type Node, type Plan } from './plan.ts';
import { Sign } from './Sign.tsx';
import { rankName } from './words.ts';

export interface Marks {
  round: number;
  /** Whether the attractor is fully grown, so that the rest is known to stay outside. */
  isDone: boolean;
  start: number;
  /** The vertices of the play, of which it is now on `current`. */
  trail: readonly number[];
  current: number | undefined;
  selected: number | undefined;
  /** The vertex on the stage beside the picture. */
  staged: number;
  pointedAt: number | undefined;
}

const grown = (box: Box, by: number) => ({
  ...box,
  width: box.width + 2 * by,
  height: box.height + 2 * by,
});

const hasFallen = ({ rank }: Vertex, { round }: Marks) => rank !== undefined && rank <= round;

export function Edges({ arcs, marks }: { arcs: Arc[]; marks: Marks }) {
  const played = new Set(marks.trail.map((id, at) => `${marks.trail[at - 1] ?? ''} ${id}`));
  const focus = marks.pointedAt ?? marks.selected;
  const looks = arcs.map((arc) => {
    const { vertex } = arc.from;
    const fallen = hasFallen(vertex, marks);
    const flags = {
      reason: fallen && arc.reason,
      strategy: arc.strategy && (fallen || marks.isDone),
      apart: vertex.rank === undefined && arc.to.vertex.rank === undefined && marks.isDone,
      settled: fallen && !marks.isDone && vertex.rank !== marks.round,
      focus: vertex.id === focus,
    };
    const weight = 4 * Number(flags.focus) + 2 * Number(flags.strategy) + Number(flags.reason);
    return { arc, flags, weight, key: `${vertex.id} ${arc.to.vertex.id}` };
  });
  looks.sort((a, b) => a.weight - b.weight);
  return (
    <g>
      {looks.map(
        ({ arc, key }) =>
          played.has(key) && <path key={`p${key}`} class="played" d={arc.curve.shaft} />,
      )}
      {looks.map(({ arc: { from, curve, stub = curve, label }, flags, key }) => (
        <g key={key} class={classes({ edge: true, ...flags })} data-player={from.vertex.owner}>
          <Arrow class="" curve={flags.focus || played.has(key) ? curve : stub} />
          {label && <SvgText runs={label.runs} size={NOTE_FONT} x={label.box.x} y={label.box.y} />}
        </g>
      ))}
    </g>
  );
}

function Body({ node, marks, isCut }: { node: Node; marks: Marks; isCut: boolean }) {
  const { vertex, box, round, lines } = node;
  const isEnd = vertex.edges.length === 0;
  const signed = vertex.reason !== 'outside' && (isEnd || hasFallen(vertex, marks));
  const inset = round > 3 ? 4 : 0;
  const corner = `translate(${box.x - box.width / 2 + inset} ${box.y - box.height / 2 + inset}) scale(0.8)`;
  return (
    <>
      <Rect class="reach control" box={grown(box, 4)} round={round} />
      {vertex.id === marks.staged && (vertex.id === marks.selected || !marks.isDone) && (
        <Rect class="chosen" box={grown(box, 4)} round={round + 4} />
      )}
      {isCut && <path class="cut" d={`M${box.x - box.width / 2} ${box.y + box.height / 2}l-8 8`} />}
      {/* A square looks larger than a disc of its width. */}
      <Rect
        class="shape"
        box={grown(box, vertex.owner === 'update' && !lines ? -1 : 0)}
        round={round}
      />
      {lines?.map((runs, line) => (
        <SvgText
          runs={runs}
          size={LABEL_FONT}
          x={box.x}
          y={box.y + (line - (lines.length - 1) / 2) * LINE - 1}
        />
      ))}
      {signed && (
        <g transform={lines ? corner : `translate(${box.x} ${box.y})`}>
          {lines && <circle class="badge" r={10} />}
          <Sign reason={vertex.reason} />
        </g>
      )}
    </>
  );
}

/** Under the edges: a halo where the play is. */
export function Here({ plan, marks }: { plan: Plan; marks: Pick<Marks, 'current'> }) {
  const node = marks.current === undefined ? undefined : plan.nodes.get(marks.current);
  return node ? <Rect class="here" box={grown(node.box, 7)} round={node.round + 7} /> : null;
}

/** Below the start, or beside it where another vertex is in the way. */
export function StartTag({ plan, start }: { plan: Plan; start: number }) {
  const box = plan.nodes.get(start)?.box;
  if (!box) return null;
  const bottom = box.y + box.height / 2;
  const isCrowded = [...plan.nodes.values()].some(
    ({ box: other }) =>
      other.x === box.x && other.y > box.y && other.y - other.height / 2 < bottom + 22,
  );
  const place = isCrowded
    ? { x: box.x + box.width / 2 + 16, y: bottom + 7 }
    : { x: box.x, y: bottom + 19 };
  return (
    <text class="tag" {...place} text-anchor="middle">
      start
    </text>
  );
}

const DIRECTIONS: Record<string, [x: number, y: number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** The next vertex in a direction: up and down keep to the column, left and right take the next. */
function neighbour(nodes: Node[], { box: from }: Node, [x, y]: [number, number]): Node | undefined {
  const ahead = nodes.filter(({ box }) =>
    x ? (box.x - from.x) * x > 0 : box.x === from.x && (box.y - from.y) * y > 0,
  );
  const distance = ({ box }: Node) => 1000 * Math.abs(box.x - from.x) + Math.abs(box.y - from.y);
  return ahead.sort((a, b) => distance(a) - distance(b))[0];
}

interface Props {
  plan: Plan;
  marks: Marks;
  onSelect: (id: number | undefined) => void;
  onPoint: (id: number | undefined) => void;
}

export function Vertices({ plan, marks, onSelect, onPoint }: Props) {
  const [prefix, nodes] = [useId(), [...plan.nodes.values()]];
  const active = plan.nodes.get(marks.staged) ?? nodes[0];
  const onKeyDown = (event: KeyboardEvent) => {
    const direction = DIRECTIONS[event.key];
    if (event.key === 'Escape') onSelect(undefined);
    if (!active || event.altKey || !(direction ?? event.key === 'Enter')) return;
    event.preventDefault();
    onSelect(((direction && neighbour(nodes, active, direction)) ?? active).vertex.id);
  };
  return (
    <g
      class="vertices"
      role="listbox"
      tabindex={0}
      aria-label="Vertices"
      aria-activedescendant={active && `${prefix}-${active.vertex.id}`}
      onKeyDown={onKeyDown}
      // After a click the arrow keys should step the rounds, not walk the vertices.
      onMouseDown={(event) => event.preventDefault()}
    >
      {nodes.map((node) => {
        const { id, owner, rank, reason, label, edges } = node.vertex;
        return (
          <g
            key={id}
            id={`${prefix}-${id}`}
            role="option"
            aria-label={`${owner} player, ${rankName(rank)}: ${label}`}
            aria-selected={id === marks.selected}
            aria-current={id === marks.current ? 'step' : undefined}
            class={classes({
              vertex: true,
              labelled: node.lines,
              fallen: hasFallen(node.vertex, marks),
              newest: rank === marks.round,
              apart: rank === undefined && marks.isDone,
              active: node === active,
            })}
            data-player={owner}
            data-reason={reason}
            onClick={() => onSelect(id === marks.selected ? undefined : id)}
            onPointerEnter={() => onPoint(id)}
            onPointerLeave={() => onPoint(undefined)}
          >
            <Body node={node} marks={marks} isCut={edges.some(({ to }) => !plan.nodes.has(to))} />
          </g>
        );
      })}
    </g>
  );
}
