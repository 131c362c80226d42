import { equationRuns } from '../typeset/runs.ts';
import { SvgText } from '../typeset/SvgText.tsx';
import type { Cell } from './places.ts';
import type { Scene } from './scene.ts';
import { Rect } from './shapes.tsx';

interface Props {
  scene: Scene;
  cells: Cell[];
  size: number;
  /** By variable. */
  values: readonly number[];
  valuesBefore: readonly number[] | undefined;
  /** Who just read or set a variable here, if anyone did. */
  touchedBy: (variable: number) => 'process' | 'update' | undefined;
}

/** Variables with their values. A new value shows when the message that carries it lands. */
export function Cells({ scene, cells, size, values, valuesBefore, touchedBy }: Props) {
  return (
    <>
      {cells.map(({ variable, box }) => {
        const [value = 0, before = value] = [values[variable], valuesBefore?.[variable]];
        const changing = scene.moving && before !== value;
        const player = touchedBy(variable);
        const text = (shown: number, name: string) => (
          <SvgText
            key={`${name} ${scene.step ?? 0}`}
            class={name}
            runs={equationRuns(scene.program, variable, shown)}
            size={size}
            x={box.x}
            y={box.y}
          />
        );
        return (
          <g key={variable} class={player ? 'cell touched' : 'cell'} data-player={player}>
            <Rect class="chip" box={box} round={6} />
            {changing && text(before, 'old motion')}
            {text(value, changing ? 'value new' : 'value')}
          </g>
        );
      })}
    </>
  );
}
