import { useId, useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { Execution, Machine, Move, Program, Settings } from '../../../pkg/tso_games.js';
import { modelOf } from '../../core/state/models.ts';
import { Prose } from '../typeset/Prose.tsx';
import { SvgText } from '../typeset/SvgText.tsx';
import { useSize, type Size } from '../ui/useSize.ts';
import './diagrams.css';
import { executionSheet, RELATIONS } from './Execution.tsx';
import { abouts, type About } from './figures.ts';
import { FONT, SMALL, type Moment, type Sheet } from './sheet.tsx';
import { spaceTimeSheet } from './SpaceTime.tsx';

/** The row that says where a long diagram is cut. */
const NOTE = 26;

interface Props extends Omit<Moment, 'program'> {
  kind: 'spacetime' | 'execution';
  game: { program: Program; settings: Settings; machine: Machine };
  /** The whole play. What lies beyond `position` is pale. */
  moves: Move[];
}

/** As large as fits, but never too small to read: then it scrolls. */
function scaleOf(drawing: Size, screen: Size): number {
  const rem = parseFloat(getComputedStyle(document.documentElement).fontSize);
  const fitting = Math.min(
    (screen.width - 1) / drawing.width,
    (screen.height - 1) / drawing.height,
  );
  return Math.max(Math.max(12, 0.69 * rem) / SMALL, Math.min(fitting, (1.6 * rem) / FONT));
}

function Canvas({ sheet, about }: { sheet: Sheet; about: About }) {
  const frame = useRef<HTMLDivElement>(null);
  const scroller = useRef<HTMLDivElement>(null);
  const screen = useSize(frame);
  const [scrolled, setScrolled] = useState(0);
  const clip = useId();
  const { width, head, headHeight, top, bottom, cut, focus } = sheet;
  const bodyTop = headHeight + (cut.above ? NOTE : 0);
  const height = bodyTop + bottom - top + (cut.below ? NOTE : 0);
  const scale = screen ? scaleOf({ width, height }, screen) : 1;
  useLayoutEffect(() => {
    scroller.current?.scrollTo({
      left: scale * focus.x - (screen?.width ?? 0) / 2,
      top: scale * (focus.y - top + bodyTop) - 0.6 * (screen?.height ?? 0),
    });
  }, [focus.x, focus.y, top, scale, screen]);
  const note = (text: string, y: number) => (
    <SvgText class="soft-text" runs={[{ text }]} size={SMALL} x={width / 2} y={y + NOTE / 2} />
  );
  const heading = (
    <svg width={width} height={headHeight} overflow="hidden">
      <rect class="ground" width={width} height={headHeight} />
      {head}
    </svg>
  );
  return (
    <div ref={frame} class="stage">
      <div
        ref={scroller}
        class="stage-scroll"
        tabIndex={0}
        role="group"
        aria-label="Diagram"
        onScroll={({ currentTarget }) => setScrolled(currentTarget.scrollTop)}
      >
        {screen && (
          <svg
            class="diagram-picture"
            ref={(drawing) => void (drawing && abouts.set(drawing, about))}
            role="img"
            aria-label={sheet.description}
            viewBox={`0 0 ${width} ${height}`}
            width={width * scale}
            height={height * scale}
          >
            <clipPath id={clip}>
              <rect y={top} width={width} height={bottom - top} />
            </clipPath>
            <g transform={`translate(0 ${bodyTop - top})`} clip-path={`url(#${clip})`}>
              {sheet.body}
            </g>
            {cut.above && note('earlier moves', headHeight)}
            {cut.below && note('later moves', height - NOTE)}
            {heading}
            {scrolled > 0 && (
              <g class="control" transform={`translate(0 ${scrolled / scale})`}>
                {heading}
              </g>
            )}
          </svg>
        )}
      </div>
    </div>
  );
}

function SpaceTimeKey() {
  return (
    <>
      <span class="key direct">a write</span>
      <span class="key buffered">in a buffer</span>
      <span class="key read">to a read from its source</span>
    </>
  );
}

function ExecutionKey(props: { graph: Execution; program: Program; position: number }) {
  const { cycle, events } = props.graph;
  if (cycle && cycle.step <= props.position)
    return <Prose text={cycle.text} program={props.program} />;
  return (
    <>
      {Object.entries(RELATIONS).map(([relation, meaning]) => (
        <span class={`key ${relation}`}>
          {relation}: {meaning}
        </span>
      ))}
      {!cycle && events.length > 0 && <span>No cycle: an interleaving explains the play.</span>}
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
  return (
    <figure class="diagram">
      <Canvas sheet={sheet} about={about} />
      <figcaption class="soft">
        {moves.length === 0 ? (
          'The diagram grows with the play.'
        ) : kind === 'spacetime' ? (
          <SpaceTimeKey />
        ) : (
          <ExecutionKey graph={execution} {...moment} />
        )}
      </figcaption>
    </figure>
  );
}
