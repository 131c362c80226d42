import type { Event } from '../../../pkg/tso_games.js';
import type { Point } from '../../core/layout/curves.ts';
import { taking } from '../../core/state/models.ts';
import { measure } from '../typeset/measure.ts';
import { equationRuns } from '../typeset/runs.ts';
import { SvgText } from '../typeset/SvgText.tsx';
import { MessageChip } from './Buffer.tsx';
import { FONT } from './figure.ts';
import type { Places } from './places.ts';
import { storesToMemory, type Scene } from './scene.ts';
import { Rect, Travel } from './shapes.tsx';

/** Of a long flush, only the last messages are seen to fly. */
const MOST_FLIGHTS = 4;

interface Props {
  scene: Scene;
  places: Places;
}

function Value(props: { scene: Scene; variable: number; value: number; at: Point }) {
  const runs = equationRuns(props.scene.program, props.variable, props.value);
  return (
    <g class="carried">
      <Rect
        class="chip"
        box={{ ...props.at, width: measure(runs, FONT) + 14, height: 23 }}
        round={11}
      />
      <SvgText runs={runs} size={FONT} {...props.at} />
    </g>
  );
}

function Flight({ scene, places, event, order }: Props & { event: Event; order: number }) {
  const { process } = event;
  const buffer = scene.before?.position.configuration.buffers[process]?.messages ?? [];
  const instruction = places.instruction(process);
  switch (event.kind) {
    case 'read': {
      const { source, variable } = event;
      const from =
        source.kind === 'buffer'
          ? places.message(process, variable, (queue) =>
              queue.findIndex((message) => message === buffer[source.index]),
            )
          : source.kind === 'memory'
            ? places.memory(variable)
            : places.received(process, variable);
      return (
        <Travel
          ghost
          trip={{
            from,
            via: source.kind === 'memory' ? places.bypass(process, 'reads') : undefined,
            to: instruction,
            delay: 0,
          }}
        >
          <Value scene={scene} {...event} at={instruction} />
        </Travel>
      );
    }
    case 'stored': {
      if (!storesToMemory(scene.frame)) return null;
      const to = places.memory(event.variable);
      return (
        <Travel
          ghost
          trip={{ from: instruction, via: places.bypass(process, 'writes'), to, delay: 0 }}
        >
          <Value scene={scene} {...event} at={to} />
        </Travel>
      );
    }
    case 'updated':
    case 'delivered':
    case 'deleted': {
      const { variable } = event.message;
      const from = places.message(process, variable, () => order);
      const toMemory = event.kind === 'updated';
      const to = toMemory ? places.memory(variable) : places.received(process, variable);
      const delay =
        0.08 * Math.max(0, order - Math.max(0, scene.frame.events.length - MOST_FLIGHTS));
      return (
        <Travel
          ghost
          trip={{
            from,
            via: toMemory ? { ...places.inlet(process), x: from.x } : undefined,
            to,
            delay,
          }}
        >
          <g class="message pointed">
            <MessageChip program={scene.program} message={event.message} at={to} />
          </g>
        </Travel>
      );
    }
    default:
      return null;
  }
}

/** The values and messages that the last move carried from one place to another. */
export function Flights({ scene, places }: Props) {
  const { events, move } = scene.frame;
  const first = taking(move) ? Math.max(0, events.length - MOST_FLIGHTS) : 0;
  return (
    <g key={scene.step} class="motion">
      {events.slice(first).map((event, index) => (
        <Flight scene={scene} places={places} event={event} order={first + index} />
      ))}
    </g>
  );
}
