import type { Channel, ChannelMessage, ChannelPlace } from '../../../pkg/tso_games.js';
import { Formula } from '../../drawing/typeset/Prose.tsx';
import { nameRuns } from '../../drawing/typeset/runs.ts';

const MOST = 5;

const WHERE: Record<ChannelPlace, string> = {
  buffer: 'in the buffer',
  memory: 'in memory',
  rotating: 'being rotated',
  received: 'received',
  lost: 'lost',
};

/** The newest first, so that messages move to the right, towards the receiver. */
function Messages({ label, messages }: { label: string; messages: ChannelMessage[] }) {
  const shown = [...messages].reverse();
  const left = shown.length > MOST ? shown.splice(2, shown.length - MOST + 1).length : 0;
  return (
    <ol aria-label={label}>
      {shown.map(({ name, place }, index) => (
        <>
          {left > 0 && index === 2 && <li class="soft">{left} more</li>}
          <li data-place={place} title={WHERE[place]}>
            <Formula runs={nameRuns(name)} />
            <span class="visually-hidden">, {WHERE[place]}</span>
          </li>
        </>
      ))}
    </ol>
  );
}

/** The play, read back as a run of the channel system. */
export function ChannelStrip({ channel }: { channel: Channel }) {
  const { state, accepting, simulating, abandoned, messages } = channel;
  const at = (...places: ChannelPlace[]) => messages.filter(({ place }) => places.includes(place));
  const [waiting, lost] = [at('buffer', 'memory', 'rotating'), at('lost')];
  return (
    <dl class="channel">
      <div class="channel-control">
        <dt>
          {abandoned
            ? 'Simulation abandoned'
            : accepting && !simulating
              ? 'In a final state'
              : 'Channel system'}
        </dt>
        <dd>
          <span class={accepting ? 'channel-state final' : 'channel-state'}>
            <Formula runs={nameRuns(state)} />
          </span>
          {simulating && (
            <>
              <span class="channel-edge">
                <Formula runs={[{ text: simulating.operation }]} />
              </span>
              <span class="channel-state next">
                <Formula runs={nameRuns(simulating.to)} />
              </span>
            </>
          )}
        </dd>
      </div>
      <div class="channel-queue">
        <dt>In the channel</dt>
        <dd>
          <Messages label="In the channel" messages={waiting} />
        </dd>
        <dd class="channel-oldest">{waiting[0] && `The oldest is ${WHERE[waiting[0].place]}.`}</dd>
      </div>
      <div>
        <dt>Received</dt>
        <dd>
          <Messages label="Received" messages={at('received')} />
        </dd>
      </div>
      {lost.length > 0 && (
        <div class="channel-lost">
          <dt>Lost</dt>
          <dd>
            <Messages label="Lost" messages={lost} />
          </dd>
        </div>
      )}
    </dl>
  );
}
