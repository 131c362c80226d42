import { ArrowRight } from 'lucide-preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import type {
  ArenaSummary,
  Frame,
  Program,
  Queue,
  Settings,
  Vertex,
} from '../../../pkg/tso_games.js';
import { Stage } from '../../drawing/stage/Stage.tsx';
import { display } from '../../core/state/state.ts';
import { Prose } from '../../drawing/typeset/Prose.tsx';
import { Button } from '../../drawing/ui/Button.tsx';
import { tailsOf } from './label.ts';
import { Specimen } from './Sign.tsx';
import { aboutVertex, number, rankName } from './words.ts';

const MOST_MOVES = 60;

interface Props {
  program: Program;
  settings: Settings;
  queues: Queue[];
  arena: ArenaSummary;
  vertex: Vertex;
  heading: string;
  onFollow: (id: number) => void;
  onPlay: () => void;
}

/** A vertex on the stage. Of a view game, only the process that plays it is shown. */
function VertexStage({ program, settings, queues, arena: { process }, vertex }: Props) {
  const own = <Item,>(all: Item[]) =>
    process === undefined ? all : all.slice(process, process + 1);
  const shown = useMemo(
    () =>
      process === undefined
        ? program
        : { ...program, processes: own(program.processes), jointTargets: [] },
    [program, process],
  );
  const { configuration, turn } = vertex.position;
  const states = own(configuration.states);
  const buffers = own(configuration.buffers);
  const tails = own(tailsOf(vertex, queues));
  const position = { turn, configuration: { ...configuration, states, buffers } };
  const frame: Frame = { position, events: [], text: '', owed: [] };
  const hasTail = tails.flat().includes(true);
  return (
    <>
      <Stage program={shown} settings={settings} frame={frame} tails={tails} />
      {hasTail && (
        <p class="tail-note soft">
          {process === undefined
            ? 'Dashed messages summarise a tail of any length.'
            : 'Dashed messages are one of many buffers with this view.'}
        </p>
      )}
    </>
  );
}

/** One vertex: why it fell, its configuration, and where its moves lead. */
export function Inspector(props: Props) {
  const { program, arena, vertex, heading, onFollow, onPlay } = props;
  const isPage = display.value === 'page';

  // The button that was followed may be gone with its vertex, and the focus must not go with it.
  const [card, hadFocus] = [useRef<HTMLElement>(null), useRef(false)];
  hadFocus.current = Boolean(card.current?.querySelector('ol :focus-visible'));
  useLayoutEffect(() => {
    const buttons = card.current?.querySelectorAll<HTMLElement>('button');
    if (hadFocus.current) (buttons?.[1] ?? buttons?.[0])?.focus();
  }, [vertex.id]);

  return (
    <section ref={card} class="inspector card" aria-label="Vertex">
      <div class="inspector-head">
        <h2 class="eyebrow">
          {heading} · {rankName(vertex.rank)}
        </h2>
        {isPage && (
          <Button look="quiet" icon={ArrowRight} label="Play from here" onClick={onPlay} />
        )}
      </div>
      <p class="inspector-reason">
        <Specimen {...vertex} />
        <Prose text={aboutVertex(program, arena, vertex)} program={program} />
      </p>
      <VertexStage {...props} />
      {isPage && (
        <ol class="inspector-moves" aria-label="Moves from this vertex">
          {vertex.edges.slice(0, MOST_MOVES).map(({ to, label, rank, strategy }) => (
            <li data-player={vertex.owner}>
              <button type="button" onClick={() => onFollow(to)}>
                <Prose text={label} program={program} />
                <span class={strategy ? 'leads wins' : 'leads'}>
                  {strategy && 'wins · '}
                  {rankName(rank)}
                </span>
              </button>
            </li>
          ))}
          {vertex.edges.length > MOST_MOVES && (
            <li class="soft">and {number(vertex.edges.length - MOST_MOVES)} more</li>
          )}
        </ol>
      )}
    </section>
  );
}
