import type { Box } from '../../core/layout/curves.ts';
import type { Layout } from '../../core/layout/layOut.ts';
import { sameMove } from '../../core/state/match.ts';
import { readingOf } from '../../core/state/program.ts';
import { plainText } from '../typeset/runs.ts';
import { SvgText } from '../typeset/SvgText.tsx';
import { classes } from '../ui/classes.ts';
import type { Drawing } from './drawings.ts';
import { FONT, ROW, type FigureArrow, type FigureState } from './figure.ts';
import type { Outline } from './Overview.tsx';
import type { Scene } from './scene.ts';
import { Arrow, Rect } from './shapes.tsx';

function State({
  state,
  box,
  current,
}: {
  state: FigureState;
  box: Layout['states'][number];
  current: boolean;
}) {
  const bottom = box.y + box.height / 2;
  const inner = state.target ? { ...box, width: box.width - 7, height: box.height - 7 } : box;
  return (
    <g class={classes({ state: true, current, joint: state.target === 'joint' })}>
      {state.initial && <Arrow class="" curve={box.entry} />}
      {state.cut && <path class="cut" d={`M${box.x + box.width / 4} ${bottom + 1}l8 11`} />}
      {state.target && <Rect class="ring" box={box} round={box.height / 2} />}
      <Rect class="disc" box={inner} round={inner.height / 2} />
      {current && <path class="pin" d={box.pin} />}
      <SvgText runs={state.runs} size={FONT} x={box.x} y={box.y - 1} />
    </g>
  );
}

export function rowBox(label: Box, row: number): Box {
  return { ...label, y: label.y - label.height / 2 + (row + 0.5) * ROW, height: ROW - 1 };
}

interface ArrowProps {
  scene: Scene;
  process: number;
  arrow: FigureArrow;
  placed: Layout['arrows'][number];
}

function isFenced({ program, fences = [] }: Scene, process: number, transition: number): boolean {
  const span = fences.length > 0 && readingOf(program)?.transitionSpans[process]?.[transition];
  return !!span && fences.some((fence) => fence.process === process && fence.from === span.from);
}

function offered({ scene, process }: ArrowProps, transition: number | undefined) {
  if (transition === undefined)
    return { choice: undefined, taken: false, pointed: false, fenced: false };
  const move = { kind: 'run', process, transition } as const;
  const { markedEdge, pointedAt, frame } = scene;
  return {
    choice: scene.choice(move),
    taken: sameMove(move, frame.move),
    pointed: sameMove(move, pointedAt),
    fenced: isFenced(scene, process, transition),
    marked: markedEdge?.process === process && markedEdge.transition === transition,
  };
}

function Line(props: ArrowProps) {
  const rows = props.arrow.rows.map(({ transition }) => offered(props, transition));
  const taken = rows.some((row) => row.taken);
  const enabled = rows.find(({ choice }) => choice && !choice.disabled)?.choice;
  return (
    <g {...props.scene.offer(enabled)}>
      {enabled && <path class="reach" d={props.placed.shaft} />}
      <Arrow curve={props.placed} class={classes({ taken, enabled })} />
      {taken && props.scene.moving && (
        <path key={props.scene.step} class="trace motion" d={props.placed.shaft} pathLength={1} />
      )}
    </g>
  );
}

function Label(props: ArrowProps) {
  const { scene, process, arrow, placed } = props;
  return (
    <g class="label">
      <Rect class="backing" box={placed.label} round={6} />
      {arrow.rows.map(({ transition, runs }, row) => {
        const { choice, ...flags } = offered(props, transition);
        const enabled = choice && !choice.disabled;
        const disabled =
          choice?.disabled &&
          scene.frame.position.turn !== 'update' &&
          scene.frame.ending?.reason !== 'target';
        const [box, offer] = [rowBox(placed.label, row), scene.offer(choice)];
        return (
          <g
            class={classes({ row: true, enabled, disabled, ...flags })}
            data-edge={transition === undefined ? undefined : `${process} ${transition}`}
            {...offer}
            onClick={(event) => {
              if (transition !== undefined) scene.onEdge?.({ process, transition });
              offer.onClick?.(event);
            }}
          >
            <Rect class="chip" box={box} round={6} />
            <SvgText runs={runs} size={FONT} x={box.x} y={box.y} />
            {flags.fenced && (
              <text class="note fence-note" x={box.x + box.width / 2 + 4} y={box.y + 4}>
                + mf
              </text>
            )}
          </g>
        );
      })}
    </g>
  );
}

export function outlineOf({ figure, layout }: Drawing, current: number | undefined): Outline {
  const marks = figure.states.map(({ id, runs, target }, index) => ({
    x: layout.states[index]?.x ?? 0,
    y: layout.states[index]?.y ?? 0,
    current: id === current,
    target: target && plainText(runs),
  }));
  return { lines: layout.arrows.map(({ shaft }) => shaft).join(''), marks };
}

interface Props {
  scene: Scene;
  process: number;
  drawing: Drawing;
  /** What lies outside is left out. */
  sight?: Box;
}

export function Automaton({ scene, process, drawing: { figure, layout }, sight }: Props) {
  const current = scene.frame.position.configuration.states[process];
  const { move } = scene.frame;
  const arriving = scene.moving && move?.kind === 'run' && move.process === process;
  const inSight = (...boxes: (Box | undefined)[]) => {
    if (!sight) return true;
    const spans = (axis: 'x' | 'y', reach: number) =>
      boxes.some((box) => box && box[axis] > sight[axis] - reach) &&
      boxes.some((box) => box && box[axis] < sight[axis] + reach);
    return spans('x', sight.width / 2) && spans('y', sight.height / 2);
  };
  const arrows = figure.arrows.flatMap((arrow, index) => {
    const [placed, ends] = [layout.arrows[index], figure.sketch.arrows[index]];
    if (!placed || !ends) return [];
    const near = inSight(placed.label, layout.states[ends.from], layout.states[ends.to]);
    return near ? [{ key: index, props: { scene, process, arrow, placed } }] : [];
  });
  return (
    <g class={classes({ automaton: true, arriving })}>
      {arrows.map(({ key, props }) => (
        <Line key={key} {...props} />
      ))}
      {arrows.map(
        ({ key, props }) => inSight(props.placed.label) && <Label key={`l${key}`} {...props} />,
      )}
      {figure.states.map((state, index) => {
        const box = layout.states[index];
        return (
          box &&
          inSight(box) && (
            <State key={`s${state.id}`} state={state} box={box} current={state.id === current} />
          )
        );
      })}
    </g>
  );
}
