/** A process as its source: the current line, which a click runs, and the locals. */
import { useState } from 'preact/hooks';
import type { Choice } from '../../../pkg/tso_games.js';
import type { Box } from '../../core/layout/curves.ts';
import { sameMove } from '../../core/state/match.ts';
import { classes } from '../ui/classes.ts';
import { FONT } from './figure.ts';
import {
  END,
  LETTER,
  LINE,
  LOCALS_ROW,
  middleOf,
  POINTER,
  rowAt,
  rowOfTransition,
  rowsAround,
} from './listing.ts';
import type { Listing, Row } from './listing.ts';
import type { Scene } from './scene.ts';
import { Rect } from './shapes.tsx';
import './source.css';

/** The room for telling of rows that are out of sight. */
const MORE = 22;

interface Props {
  scene: Scene;
  process: number;
  listing: Listing;
}

/**
 * What a click on each row does. Of several moves in one row, the first that is enabled is taken;
 * the ways of a choice stand at the rows to which they lead.
 */
function choicesByRow({ scene, process, listing }: Props, here: number): Map<number, Choice> {
  const { transitions = [] } = scene.program.processes[process] ?? {};
  const own = (scene.choices ?? []).flatMap(({ move }) => {
    if (move.kind !== 'run' || move.process !== process) return [];
    const choice = scene.choice(move);
    const transition = transitions[move.transition];
    return choice && transition ? [{ choice, id: move.transition, ...transition }] : [];
  });
  const isFork = own.filter(({ instruction }) => instruction.op === 'skip').length > 1;
  const byRow = new Map<number, Choice>();
  for (const { choice, id, to, instruction } of own) {
    const row =
      isFork && instruction.op === 'skip'
        ? rowAt(listing.script.source, to)
        : (rowOfTransition(listing, id) ?? here);
    const known = byRow.get(row);
    const isBetter = known?.disabled !== undefined && choice.disabled === undefined;
    if (!known || isBetter || sameMove(choice.move, scene.pointedAt)) byRow.set(row, choice);
  }
  return byRow;
}

function Words({ row, gutter }: { row: Row; gutter: number }) {
  return (
    <>
      <text class="number" x={gutter - 12} y={row.top + 18} text-anchor="end">
        {row.kind === 'fence' ? '+' : row.number}
      </text>
      {row.lines.map((tokens, line) => (
        <text x={gutter + (tokens[0]?.from ?? 0) * LETTER} y={row.top + line * LINE + 18}>
          {tokens.map(({ from, text, role }, at) => {
            const before = tokens[at - 1];
            const isApart = before !== undefined && from > before.from + before.text.length;
            return <tspan class={`code-${role}`}>{isApart ? ` ${text}` : text}</tspan>;
          })}
        </text>
      ))}
    </>
  );
}

function Rows(props: Props & { width: number; rows: Row[] }) {
  const { scene, process, listing, width, rows } = props;
  const { source } = listing.script;
  const state = scene.frame.position.configuration.states[process] ?? 0;
  const here = rowAt(source, state);
  const { begun = false, fault } = source.states[state] ?? {};
  const choices = choicesByRow(props, here);
  const { move } = scene.frame;
  const rowOf = (edge: { process: number; transition: number } | undefined) =>
    edge?.process === process ? rowOfTransition(listing, edge.transition) : undefined;
  const taken = rowOf(move?.kind === 'run' ? move : undefined);
  const current = rows.find(({ index, kind }) => index === here && kind !== 'fence');
  return (
    <>
      {rows.map((row) => {
        const isLine = row.kind !== 'fence';
        const choice = isLine ? choices.get(row.index) : undefined;
        const offer = scene.offer(choice, true);
        const transition = choice?.move.kind === 'run' ? choice.move.transition : undefined;
        const height = row.lines.length * LINE - 2;
        const flags = classes({
          line: true,
          [row.kind]: row.kind !== 'source',
          current: row === current,
          enabled: choice && !choice.disabled,
          blocked:
            choice?.disabled && scene.frame.position.turn !== 'update' && !scene.frame.ending,
          pointed: choice && sameMove(choice.move, scene.pointedAt),
          taken: isLine && row.index === taken,
          marked: isLine && row.index === rowOf(scene.markedEdge),
          alarm: row === current && (fault !== undefined || (scene.alarm && row.target)),
        });
        return (
          <g
            key={`${row.kind} ${row.index}`}
            class={flags}
            data-line={row.index === END ? 'end' : row.number}
            {...offer}
            onClick={(event) => {
              if (transition !== undefined) scene.onEdge?.({ process, transition });
              offer.onClick?.(event);
            }}
          >
            <Rect
              class="band"
              box={{ x: width / 2, y: middleOf(row), width: width - 8, height }}
              round={6}
            />
            {row.target && (
              <circle
                class={`ring ${row.target}`}
                cx={POINTER / 2 + 2}
                cy={row.top + LINE / 2}
                r={8.5}
              />
            )}
            <Words row={row} gutter={listing.gutter} />
          </g>
        );
      })}
      {current && (
        <g class="pointer-track" transform={`translate(0 ${current.top + LINE / 2})`}>
          <path
            class={classes({
              pointer: true,
              begun,
              alarm: fault ?? (scene.alarm && current.target),
            })}
            d={`M${POINTER / 2 - 1} -4.5v9l8 -4.5z`}
          />
        </g>
      )}
    </>
  );
}

/** The locals, in fixed places. One whose value can no longer matter has none. */
function Locals({ scene, process, listing }: Props) {
  const { states } = listing.script.source;
  const valueIn = (frame: Scene['before'], name: string) =>
    states[frame?.position.configuration.states[process] ?? -1]?.locals.find(
      (local) => local.name === name,
    )?.value;
  return (
    <g class="locals">
      {listing.locals.places.map(({ name, x, row, width }) => {
        const value = valueIn(scene.frame, name);
        const changed =
          value !== undefined && scene.before && value !== valueIn(scene.before, name);
        const box = {
          x: x + width / 2,
          y: 4 + (row + 0.5) * LOCALS_ROW,
          width,
          height: LOCALS_ROW - 5,
        };
        return (
          <g class={classes({ local: true, dead: value === undefined, changed })}>
            {value === undefined && <title>Its value does not matter here.</title>}
            <Rect class="chip" box={box} round={6} />
            <text x={box.x} y={box.y + 5.5} text-anchor="middle">
              {value === undefined ? name : `${name} = ${value}`}
            </text>
          </g>
        );
      })}
    </g>
  );
}

/** Tells of the rows out of sight on one side, and leads there. */
function More(props: { rows: Row[]; side: 'above' | 'below'; box: Box; onClick: () => void }) {
  const { rows, side, box, onClick } = props;
  if (rows.length === 0) return null;
  const lines = rows.length === 1 ? '1 line' : `${rows.length.toLocaleString('en')} lines`;
  return (
    <g class="more control" onClick={onClick}>
      <Rect class="band" box={box} round={6} />
      <text class="note" x={box.x} y={box.y + 4} text-anchor="middle">
        {side === 'above' ? '↑' : '↓'} {lines}
        {rows.some(({ target }) => target) && ', a target'}
        {rows.some(({ kind }) => kind === 'fence') && ', a fence to add'}
      </text>
    </g>
  );
}

/** Of more rows than there is room for, those around the current one are shown. */
export function Source(props: Props & { room: Box }) {
  const { scene, process, listing, room } = props;
  const { rows, locals, layout, script } = listing;
  const left = room.x - room.width / 2;
  const top = room.y - room.height / 2;
  const height = room.height - locals.height;
  const state = scene.frame.position.configuration.states[process] ?? 0;
  const marked = scene.markedEdge?.process === process ? scene.markedEdge.transition : -1;
  const followed = rowOfTransition(listing, marked) ?? rowAt(script.source, state);
  const [looking, look] = useState<{ at: number; insteadOf: number }>();
  const middle =
    looking?.insteadOf === followed
      ? looking.at
      : rows.findIndex(({ index }) => index === followed);
  const fits = layout.height <= height + 1;
  const [from, to] = fits ? [0, rows.length] : rowsAround(rows, middle, height - 2 * MORE);
  const shift = fits ? 0 : MORE - (rows[from]?.top ?? 0);
  const lookAt = (at: number) =>
    look({ at: Math.max(0, Math.min(at, rows.length - 1)), insteadOf: followed });
  const strip = (y: number) => ({ x: room.width / 2, y, width: room.width - 8, height: MORE - 2 });
  const onWheel = (event: WheelEvent) => {
    if (fits || event.deltaY === 0) return;
    event.preventDefault();
    lookAt(
      event.deltaY > 0
        ? Math.max(middle, (from + to) >> 1) + 1
        : Math.min(middle, (from + to) >> 1) - 1,
    );
  };
  return (
    <g class="source" font-size={FONT} transform={`translate(${left} ${top})`} onWheel={onWheel}>
      <g transform={`translate(0 ${shift})`}>
        <Rows {...props} width={room.width} rows={rows.slice(from, to)} />
      </g>
      <More
        side="above"
        rows={rows.slice(0, from)}
        box={strip(MORE / 2)}
        onClick={() => lookAt(from - 1)}
      />
      <More
        side="below"
        rows={rows.slice(to)}
        box={strip(height - MORE / 2)}
        onClick={() => lookAt(to)}
      />
      <g transform={`translate(0 ${height + 6})`}>
        <Locals {...props} />
      </g>
    </g>
  );
}
