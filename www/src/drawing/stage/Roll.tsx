import type { Box } from '../../core/layout/curves.ts';
import { measure } from '../typeset/measure.ts';
import { nameRuns } from '../typeset/runs.ts';
import { SvgText } from '../typeset/SvgText.tsx';
import { FONT } from './figure.ts';
import type { Geometry } from './geometry.ts';
import type { Scene } from './scene.ts';
import { Rect } from './shapes.tsx';

interface Props {
  scene: Scene;
  geometry: Geometry;
  room: Box;
  /** Asks for this point of the stage to be brought to the middle. */
  onPick: (x: number) => void;
}

/** Under a stage that is wider than the screen: all its processes in small, and the part in sight. */
export function Roll({ scene, geometry: { width, sight, columns }, room, onPick }: Props) {
  const shrink = room.width / width;
  const small = (x: number, across: number) => ({
    ...room,
    x: room.x - room.width / 2 + x * shrink,
    width: across * shrink,
  });
  const { move } = scene.frame;
  return (
    <g class="overview roll control">
      <title>All processes. Click one to see it.</title>
      <Rect class="sight" box={small(sight.left + sight.width / 2, sight.width)} round={6} />
      {columns.map(({ panel }, process) => {
        const box = small(panel.x, panel.width);
        const runs = nameRuns(scene.program.processes[process]?.name ?? '');
        const hasMoved = move && 'process' in move && move.process === process;
        return (
          <g key={process} class={hasMoved ? 'moved' : undefined} onClick={() => onPick(panel.x)}>
            <Rect class="name" box={box} round={Math.min(6, box.width / 2)} />
            {measure(runs, FONT) < box.width && (
              <SvgText runs={runs} size={FONT} x={box.x} y={box.y - 1} />
            )}
          </g>
        );
      })}
    </g>
  );
}
