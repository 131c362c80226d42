import type { Size } from '../../core/layout/curves.ts';
import { mustRunAll } from '../../core/state/games.ts';
import { nameRuns } from '../typeset/runs.ts';
import { measure } from '../typeset/measure.ts';
import { SvgText } from '../typeset/SvgText.tsx';
import { lazy } from '../ui/lazy.tsx';
import { Automaton, outlineOf } from './Automaton.tsx';
import { Cells } from './Cells.tsx';
import { isListing, type Drawing, type Form } from './drawings.ts';
import { FONT, noteFont } from './figure.ts';
import { HEADER, NAME_FONT, type Column } from './geometry.ts';
import { corner, type Places } from './places.ts';
import type { Scene } from './scene.ts';
import { Rect } from './shapes.tsx';
import { Source } from './Source.tsx';
import { receivedFont } from './vocabulary.ts';

const Window = lazy(async () => (await import('./Window.tsx')).Window, <g aria-busy />);

interface Props {
  scene: Scene;
  places: Places;
  process: number;
  column: Column;
  drawing: Form;
}

function Owed({ right, y, room }: { right: number; y: number; room: number }) {
  const size = noteFont();
  const roomy = room > 7.5 * size;
  const width = (roomy ? 7.5 : 3.8) * size;
  const box = { x: right - 8 - width / 2, y, width, height: size + 7 };
  return (
    <g class="owed">
      <title>This process could have run and was passed over. Fairness owes it a move.</title>
      <Rect class="" box={box} round={box.height / 2} />
      <text class="note" x={box.x} y={y + size / 3} text-anchor="middle">
        {roomy ? 'owed a move' : 'owed'}
      </text>
    </g>
  );
}

/** Under load buffers: the values last delivered to the process. */
function Received({ scene, places, process, column }: Props) {
  const cells = places.receivedCells[process] ?? [];
  const first = cells[0]?.box;
  const touchedBy = (variable: number) => {
    for (const event of scene.frame.events.filter((event) => event.process === process)) {
      if (event.kind === 'delivered' && event.message.variable === variable) return 'update';
      const here = event.kind === 'read' && event.source.kind === 'delivered';
      if (here && event.variable === variable) return 'process';
    }
    return undefined;
  };
  if (!first) return null;
  const left = first.x - first.width / 2;
  return (
    <g class="received">
      {left - (column.panel.x - column.panel.width / 2) > 7.5 * noteFont() && (
        <text class="note" x={left - 6} y={first.y + 4 + noteFont()} text-anchor="end">
          last received
        </text>
      )}
      <Cells
        scene={scene}
        cells={cells}
        size={receivedFont()}
        values={scene.frame.position.configuration.buffers[process]?.delivered ?? []}
        valuesBefore={scene.before?.position.configuration.buffers[process]?.delivered}
        touchedBy={touchedBy}
      />
    </g>
  );
}

/** The middle of a state and its instructions, but so near the state that a window shows it. */
function ahead({ figure, layout }: Drawing, current: number | undefined, room: Size) {
  const state = layout.states[figure.states.findIndex(({ id }) => id === current)];
  if (!state) return undefined;
  const labels = layout.arrows.filter((_, at) => figure.arrows[at]?.from === current);
  const boxes = [state, ...labels.map(({ label }) => label)];
  const left = Math.min(...boxes.map(({ x, width }) => x - width / 2));
  const right = Math.max(...boxes.map(({ x, width }) => x + width / 2));
  const slack = Math.max(0, (room.width - state.width) / 2 - 12);
  return {
    x: Math.max(state.x - slack, Math.min(state.x + slack, (left + right) / 2)),
    y: state.y,
  };
}

function AutomatonIn({ scene, process, column, drawing }: Props & { drawing: Drawing }) {
  const { panel, room } = column;
  const { figure, layout } = drawing;
  const left = panel.x - panel.width / 2;
  const current = scene.frame.position.configuration.states[process];
  const marked = scene.markedEdge?.process === process ? scene.markedEdge.transition : -1;
  const markedArrow = figure.arrows.findIndex(({ rows }) =>
    rows.some((row) => row.transition === marked),
  );
  const focus = layout.arrows[markedArrow]?.label ?? ahead(drawing, current, room);
  const origin = corner(column, drawing);
  const total = scene.program.processes[process]?.states.length ?? 0;
  return (
    <>
      {column.windowed ? (
        <Window
          room={room}
          content={layout}
          outline={outlineOf(drawing, current)}
          focus={focus ?? room}
        >
          {(sight) => <Automaton scene={scene} process={process} drawing={drawing} sight={sight} />}
        </Window>
      ) : (
        <g transform={`translate(${origin.x} ${origin.y})`}>
          <Automaton scene={scene} process={process} drawing={drawing} />
        </g>
      )}
      {!figure.whole && (
        <text class="note" x={left + 10} y={panel.height - (column.received.length ? 18 : 4)}>
          {figure.states.length} of {total.toLocaleString('en')} states
        </text>
      )}
    </>
  );
}

export function ProcessPanel(props: Props) {
  const { scene, process, column, drawing } = props;
  const { panel, room } = column;
  const name = nameRuns(scene.program.processes[process]?.name ?? '');
  const nameWidth = measure(name, NAME_FONT);
  const [left, y] = [panel.x - panel.width / 2, HEADER / 2 + 5];
  const owed =
    mustRunAll(scene.settings) && !scene.frame.ending && scene.frame.owed.includes(process);

  const current = scene.frame.position.configuration.states[process];
  const index = isListing(drawing) ? drawing.script.source.index : undefined;
  return (
    <g
      class="process"
      data-process={process}
      data-state={scene.program.processes[process]?.states[current ?? 0]}
    >
      <Rect class="panel" box={panel} round={10} />
      <SvgText
        class="process-name"
        runs={name}
        size={NAME_FONT}
        x={left + 12 + nameWidth / 2}
        y={y - 1}
      />
      {owed && (
        <Owed
          right={left + panel.width}
          y={y}
          room={panel.width - nameWidth - (index ? 110 : 34)}
        />
      )}
      {index && (
        <text class="index" x={left + nameWidth + 26} y={y + 4.5} font-size={FONT}>
          {index.name} = {index.value}
        </text>
      )}
      {isListing(drawing) ? (
        <Source scene={scene} process={process} listing={drawing} room={room} />
      ) : (
        <AutomatonIn {...props} drawing={drawing} />
      )}
      <Received {...props} />
    </g>
  );
}
