import type { Message, Move, Program } from '../../../pkg/tso_games.js';
import type { Point } from '../../core/layout/curves.ts';
import { holds, modelOf, taking, updateOf } from '../../core/state/models.ts';
import { measure } from '../typeset/measure.ts';
import { messageRuns, nameRuns } from '../typeset/runs.ts';
import { SvgText } from '../typeset/SvgText.tsx';
import { classes } from '../ui/classes.ts';
import { FONT, noteFont } from './figure.ts';
import { SLOT, slotIn, slotOf, type Column, type Queue } from './geometry.ts';
import type { Places } from './places.ts';
import type { Scene } from './scene.ts';
import { Rect, Travel, type Trip } from './shapes.tsx';
import { Wires } from './Wires.tsx';

export function MessageChip(props: {
  program: Program;
  message: Message;
  at: Point;
  width?: number;
}) {
  const runs = messageRuns(props.program, props.message);
  const box = { ...props.at, width: props.width ?? measure(runs, FONT) + 14, height: SLOT - 4 };
  return (
    <>
      <Rect class="chip" box={box} round={5} />
      <SvgText runs={runs} size={FONT} x={box.x} y={box.y} />
    </>
  );
}

interface Props {
  scene: Scene;
  places: Places;
  process: number;
  column: Column;
}

type QueueProps = Props & { queue: Queue };

/** How many messages a move takes from a queue. */
function takenFrom({ process, variable }: Queue, move: Move | undefined): number {
  const taken = taking(move);
  return taken?.process === process && taken.variable === variable ? taken.count : 0;
}

/** How message number `index` came to its slot in the last move, if it moved. */
function arrival(
  { scene, places, process, queue }: QueueProps,
  index: number,
  count: number,
): Trip | undefined {
  if (!scene.moving) return undefined;
  const to = slotIn(queue, index, count);
  const { events, move } = scene.frame;
  const appended = events.find((event) => event.kind === 'appended' && event.process === process);
  if (appended?.kind === 'appended' && holds(queue, appended.message) && index === count - 1) {
    return modelOf(scene.settings.semantics).direction === 'to-memory'
      ? {
          from: places.instruction(process),
          via: { ...places.port(process), x: to.x },
          to,
          delay: 0.15,
        }
      : {
          from: places.memory(appended.message.variable),
          via: places.inlet(process),
          to,
          delay: move?.kind === 'run' ? 0.6 : 0,
        };
  }
  const taken = takenFrom(queue, move);
  return taken ? { from: slotIn(queue, index + taken, count + taken), to, delay: 0 } : undefined;
}

/** What stands in an empty queue. */
function Name({ scene, queue: { box, variable } }: QueueProps) {
  const isShared = variable === undefined;
  const word = (text: string, line: number) => (
    <text class="note" x={box.x} y={box.y - 3 + line * (noteFont() + 3)} text-anchor="middle">
      {text}
    </text>
  );
  return (
    <>
      {word(isShared ? modelOf(scene.settings.semantics).buffer : 'queue', 0)}
      {isShared ? (
        word('buffer', 1)
      ) : (
        <SvgText
          class="queue-name"
          runs={nameRuns(scene.program.variables[variable]?.name ?? '')}
          size={FONT}
          x={box.x}
          y={box.y + noteFont() - 3}
        />
      )}
    </>
  );
}

function Pipe(props: QueueProps) {
  const { scene, process, queue } = props;
  const { box, slots } = queue;
  const buffer = scene.frame.position.configuration.buffers[process]?.messages ?? [];
  // Where in the process's buffer each message of this queue stands.
  const held = buffer.flatMap((message, at) => (holds(queue, message) ? [at] : []));
  const hidden = held.length > slots.length ? held.length - slots.length + 1 : 0;
  const shown = slots.slice(0, held.length).map((_, slot) => {
    if (!hidden || slot < slots.length - 2) return slot;
    return slot === slots.length - 1 ? held.length - 1 : undefined;
  });
  const read = scene.frame.events.find(
    (event) => event.kind === 'read' && event.process === process,
  );
  const source =
    read?.kind === 'read' && read.source.kind === 'buffer' ? held.indexOf(read.source.index) : -1;
  const pointed = takenFrom(queue, scene.pointedAt);
  return (
    <g class="queue" data-variable={queue.variable}>
      <Rect class="pipe" box={box} round={8} />
      {held.length === 0 && <Name {...props} />}
      {shown.map((index, slot) => {
        const at = slots[slot] ?? box;
        const place = index === undefined ? -1 : (held[index] ?? -1);
        const message = buffer[place];
        if (index === undefined || !message) {
          const isSource = source >= 0 && slotOf(source, held.length, slots.length) === slot;
          return (
            <text
              key="more"
              class={isSource ? 'note source' : 'note'}
              x={at.x}
              y={at.y + 4}
              text-anchor="middle"
            >
              {hidden.toLocaleString('en')} more
            </text>
          );
        }
        const choice = scene.choice(updateOf(queue, index + 1));
        const flags = classes({
          message: true,
          enabled: choice && !choice.disabled,
          pointed: index < pointed,
          source: index === source,
          tail: scene.tails?.[process]?.[place],
        });
        const chip = (
          <g class={flags} {...scene.offer(choice)}>
            <MessageChip program={scene.program} message={message} at={at} width={box.width - 10} />
          </g>
        );
        const trip = arrival(props, index, held.length);
        return trip ? (
          <Travel key={`${scene.step ?? 0} ${slot}`} trip={trip}>
            {chip}
          </Travel>
        ) : (
          <g key={slot}>{chip}</g>
        );
      })}
    </g>
  );
}

/** All between a process and memory. */
export function Buffer(props: Props) {
  const { scene, process, column } = props;
  const note = scene.bufferNotes?.[process];
  const first = column.queues[0]?.box;
  return (
    <g
      class={note ? 'buffer noted' : 'buffer'}
      data-buffer={process}
      data-messages={scene.frame.position.configuration.buffers[process]?.messages.length}
    >
      <Wires {...props} />
      {note && first && (
        <text
          class="note"
          transform={`translate(${first.x - first.width / 2 - 7} ${first.y}) rotate(-90)`}
          text-anchor="middle"
        >
          {note}
        </text>
      )}
      {column.queues.map((queue) => (
        <Pipe key={queue.variable} {...props} queue={queue} />
      ))}
    </g>
  );
}
