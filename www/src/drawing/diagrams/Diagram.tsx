import { useMemo } from 'preact/hooks';
import type {
  ArrowKind,
  SpaceTime,
  Execution,
  Machine,
  Move,
  Program,
  Settings,
} from '../../../pkg/tso_games.js';
import { modelOf } from '../../core/state/models.ts';
import { Prose } from '../typeset/Prose.tsx';
import { Canvas } from './Canvas.tsx';
import './diagrams.css';
import { executionSheet, RELATIONS } from './Execution.tsx';
import type { Moment } from './sheet.tsx';
import { spaceTimeSheet } from './SpaceTime.tsx';

interface Props extends Omit<Moment, 'program'> {
  kind: 'spacetime' | 'execution';
  game: { program: Program; settings: Settings; machine: Machine };
  /** The whole play. What lies beyond `position` is pale. */
  moves: Move[];
}

const ARROWS: Record<ArrowKind, string> = {
  direct: 'written at once',
  buffered: 'delayed in a buffer',
  pending: 'not yet arrived',
  read: 'read from',
};

/** What stands in place of a diagram that has nothing to show yet. */
const PROMISES = {
  spacetime:
    'Step through a play, and each write is drawn from where it is issued to where it arrives.',
  execution:
    'Step through a play, and its reads and writes are drawn here. A cycle among them means that no interleaving explains it.',
};

function SpaceTimeKey({ arrows }: SpaceTime) {
  const drawn = Object.entries(ARROWS).filter(([kind]) => arrows.some((it) => it.kind === kind));
  return (
    <>
      <span class="time">Time runs down</span>
      {drawn.map(([kind, meaning]) => (
        <span class={`key ${kind}`}>{meaning}</span>
      ))}
    </>
  );
}

function ExecutionKey(props: { graph: Execution; program: Program; position: number }) {
  const { cycle, events, edges } = props.graph;
  if (cycle && cycle.step <= props.position)
    return (
      <span class="cycle-note">
        <Prose text={cycle.text} program={props.program} />
      </span>
    );
  const drawn = Object.entries(RELATIONS).filter(
    ([name]) =>
      edges.some(({ relation }) => relation === name) ||
      (name === 'rf' && events.some(({ initial }) => initial)),
  );
  return (
    <>
      {drawn.map(([relation, meaning]) => (
        <span class={`key ${relation}`}>
          {relation}: {meaning}
        </span>
      ))}
      {!cycle && <span>No cycle: an interleaving explains this.</span>}
    </>
  );
}

/** One of the two diagrams of a play, at a position. It fills its parent. */
export function Diagram({ kind, game, moves, position, onSeek }: Props) {
  const { program, settings, machine } = game;
  const moment = { program, position, onSeek };
  const { spaceTime, execution } = useMemo(() => machine.diagrams(moves), [machine, moves]);
  const sheet =
    kind === 'spacetime' ? spaceTimeSheet(spaceTime, moment) : executionSheet(execution, moment);
  const about = {
    name: kind === 'spacetime' ? 'Space-time diagram' : 'Execution graph',
    model: modelOf(settings.semantics).title,
    tikz: () => machine.exportDiagram(moves, `${kind}-tikz`),
  };
  const isEmpty = kind === 'spacetime' ? moves.length === 0 : execution.events.length === 0;
  return (
    <figure class="diagram" data-kind={kind}>
      <Canvas sheet={sheet} about={about} />
      <figcaption class={isEmpty ? 'soft diagram-empty' : 'soft'}>
        {isEmpty ? (
          PROMISES[kind]
        ) : kind === 'spacetime' ? (
          <SpaceTimeKey {...spaceTime} />
        ) : (
          <ExecutionKey graph={execution} {...moment} />
        )}
      </figcaption>
    </figure>
  );
}
