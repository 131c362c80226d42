import { Cells } from './Cells.tsx';
import { noteFont } from './figure.ts';
import type { Geometry } from './geometry.ts';
import type { Places } from './places.ts';
import type { Scene } from './scene.ts';
import { Rect } from './shapes.tsx';
import { MEMORY_FONT } from './vocabulary.ts';

export function Memory(props: { scene: Scene; places: Places; geometry: Geometry }) {
  const { scene, places, geometry } = props;
  const { memory } = geometry;
  const [left, top] = [memory.x - memory.width / 2, memory.y - memory.height / 2];
  const [shown, all] = [places.memoryCells.length, scene.program.variables.length];
  // Above the memory its name would lie on the first wire, if that is near.
  const wires = geometry.columns.flatMap(({ queues, bypasses }) => [
    ...queues.map(({ box }) => box.x),
    ...bypasses.map(({ x }) => x),
  ]);
  const name = wires.some((x) => x > left && x < left + 8 + 4.2 * noteFont()) ? '' : 'memory';
  const touchedBy = (variable: number) => {
    for (const event of scene.frame.events) {
      if (event.kind === 'updated' && event.message.variable === variable) return 'update';
      const here =
        event.kind === 'stored' || (event.kind === 'read' && event.source.kind === 'memory');
      if (here && event.variable === variable) return 'process';
    }
    return undefined;
  };
  return (
    <g class="memory">
      <Rect class="panel" box={memory} round={10} />
      {geometry.memoryLabel ? (
        <text class="note name" x={left + 14} y={memory.y + 4.5}>
          shared memory
        </text>
      ) : (
        <text class="note" x={left + 4} y={top - 5}>
          {shown < all ? `${shown} of ${all}` : name}
        </text>
      )}
      <Cells
        scene={scene}
        cells={places.memoryCells}
        size={MEMORY_FONT}
        values={scene.frame.position.configuration.memory}
        valuesBefore={scene.before?.position.configuration.memory}
        touchedBy={touchedBy}
      />
    </g>
  );
}
