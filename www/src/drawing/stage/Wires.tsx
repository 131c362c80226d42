import { straight, type Point } from '../../core/layout/curves.ts';
import { modelOf } from '../../core/state/models.ts';
import { noteFont } from './figure.ts';
import type { Column } from './geometry.ts';
import type { Places } from './places.ts';
import { storesToMemory, type Scene } from './scene.ts';
import { Arrow } from './shapes.tsx';

interface Props {
  scene: Scene;
  places: Places;
  process: number;
  column: Column;
}

/** The ways between a process and memory: through each of its queues, and past them. */
export function Wires({ scene, places, process, column }: Props) {
  const down = modelOf(scene.settings.semantics).direction === 'to-memory';
  const port = places.port(process).y + (column.received.length ? 12 : 0);
  const inlet = places.inlet(process).y;
  const wire = (x: number, top: number, bottom: number, downwards: boolean) => {
    const ends = [top + 1, bottom - 1].map((y) => ({ x, y })) as [Point, Point];
    return downwards ? straight(...ends) : straight(ends[1], ends[0]);
  };
  const events = scene.frame.events.filter((event) => event.process === process);
  const used = {
    reads: events.some((event) => event.kind === 'read' && event.source.kind === 'memory'),
    writes: events.length > 0 && storesToMemory(scene.frame),
  };
  return (
    <>
      {column.queues.map(({ box: { x, y, height } }) => (
        <>
          <Arrow class="flow" curve={wire(x, port, y - height / 2, down)} />
          <Arrow class="flow" curve={wire(x, y + height / 2, inlet, down)} />
        </>
      ))}
      {column.bypasses.map(({ access, x, y }) => (
        <g>
          <Arrow
            class={used[access] ? 'bypass used' : 'bypass'}
            curve={wire(x, port, inlet, access === 'writes')}
          />
          <text
            class="note"
            transform={`translate(${x + 1 + noteFont()} ${y}) rotate(-90)`}
            text-anchor="middle"
          >
            {access}
          </text>
        </g>
      ))}
    </>
  );
}
