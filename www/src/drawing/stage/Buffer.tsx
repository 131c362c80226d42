import type { Message, Program } from '../../../pkg/tso_games.js';
import { straight, type Point } from '../../core/layout/curves.ts';
import { measure } from '../typeset/measure.ts';
import { messageRuns } from '../typeset/runs.ts';
import { SvgText } from '../typeset/SvgText.tsx';
import { FONT } from './figure.ts';
import { SLOT, slotOf, type Column } from './geometry.ts';
import type { Places } from './places.ts';
import type { Scene } from './scene.ts';
import { Arrow, Rect, Travel, type Trip } from './shapes.tsx';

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
  /** Whether the process has instructions that go past its buffer, straight to memory. */
  bypass: boolean;
}

/** How message number `index` came to its slot in the last move, if it moved. */
function arrival(
  { scene, places, process }: Props,
  index: number,
  count: number,
): Trip | undefined {
  if (!scene.moving) return undefined;
  const to = places.message(process, index, count);
  const { events, move } = scene.frame;
  const appended = events.find((event) => event.kind === 'appended' && event.process === process);
  if (appended?.kind === 'appended' && index === count - 1) {
    return scene.settings.semantics === 'store'
      ? { from: places.instruction(process), via: places.port(process), to, delay: 0.15 }
      : {
          from: places.memory(appended.message.variable),
          via: places.inlet(process),
          to,
          delay: move?.kind === 'run' ? 0.6 : 0,
        };
  }
  if (move?.kind !== 'update' || move.process !== process) return undefined;
  return { from: places.message(process, index + move.count, count + move.count), to, delay: 0 };
}

function Wires({ scene, places, process, column, bypass }: Props) {
  const { x, y, height } = column.buffer;
  const down = scene.settings.semantics === 'store';
  const port = places.port(process).y + (column.received.length ? 12 : 0);
  const inlet = places.inlet(process).y;
  const wire = (at: number, top: number, bottom: number, downwards: boolean) => {
    const ends = [top + 1, bottom - 1].map((y) => ({ x: at, y })) as [Point, Point];
    return downwards ? straight(...ends) : straight(ends[1], ends[0]);
  };
  const used = scene.frame.events.some(
    (event) =>
      event.process === process &&
      (event.kind === 'stored' ? !down : event.kind === 'read' && event.source.kind === 'memory'),
  );
  const aside = places.bypass(process).x;
  return (
    <>
      <Arrow class="flow" curve={wire(x, port, y - height / 2, down)} />
      <Arrow class="flow" curve={wire(x, y + height / 2, inlet, down)} />
      {bypass && (
        <g>
          <Arrow class={used ? 'bypass used' : 'bypass'} curve={wire(aside, port, inlet, !down)} />
          <text
            class="note"
            transform={`translate(${aside + 13} ${y}) rotate(-90)`}
            text-anchor="middle"
          >
            {down ? 'reads' : 'writes'}
          </text>
        </g>
      )}
    </>
  );
}

export function Buffer(props: Props) {
  const { scene, process, column } = props;
  const { buffer, slots } = column;
  const messages = scene.frame.position.configuration.buffers[process]?.messages ?? [];
  const hidden = messages.length > slots.length ? messages.length - slots.length + 1 : 0;
  const shown = slots.slice(0, messages.length).map((_, slot) => {
    if (!hidden || slot < slots.length - 2) return slot;
    return slot === slots.length - 1 ? messages.length - 1 : undefined;
  });
  const read = scene.frame.events.find(
    (event) => event.kind === 'read' && event.process === process,
  );
  const source = read?.kind === 'read' && read.source.kind === 'buffer' ? read.source.index : -1;
  const { pointedAt } = scene;
  const pointed =
    pointedAt?.kind === 'update' && pointedAt.process === process ? pointedAt.count : 0;
  const note = scene.bufferNotes?.[process];
  return (
    <g
      class={note ? 'buffer noted' : 'buffer'}
      data-buffer={process}
      data-messages={messages.length}
    >
      <Wires {...props} />
      <Rect class="pipe" box={buffer} round={8} />
      {note && (
        <text
          class="note"
          transform={`translate(${buffer.x - buffer.width / 2 - 7} ${buffer.y}) rotate(-90)`}
          text-anchor="middle"
        >
          {note}
        </text>
      )}
      {messages.length === 0 &&
        [scene.settings.semantics === 'store' ? 'store' : 'load', 'buffer'].map((word, line) => (
          <text class="note" x={buffer.x} y={buffer.y - 3 + line * 15} text-anchor="middle">
            {word}
          </text>
        ))}
      {shown.map((index, slot) => {
        const [at = buffer, message] = [
          slots[slot],
          index === undefined ? undefined : messages[index],
        ];
        if (index === undefined || !message) {
          const isSource = source >= 0 && slotOf(source, messages.length, slots.length) === slot;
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
        const choice = scene.choice({ kind: 'update', process, count: index + 1 });
        const flags = [
          choice && !choice.disabled && 'enabled',
          index < pointed && 'pointed',
          index === source && 'source',
          index >= (scene.exact?.[process] ?? Infinity) && 'tail',
        ];
        const chip = (
          <g class={['message', ...flags].filter(Boolean).join(' ')} {...scene.offer(choice)}>
            <MessageChip
              program={scene.program}
              message={message}
              at={at}
              width={buffer.width - 10}
            />
          </g>
        );
        const trip = arrival(props, index, messages.length);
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
