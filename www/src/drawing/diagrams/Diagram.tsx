import { useId, useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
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
import { legibleScale } from '../typeset/legible.ts';
import { Prose } from '../typeset/Prose.tsx';
import { SvgText } from '../typeset/SvgText.tsx';
import { useSize, type Size } from '../ui/useSize.ts';
import './diagrams.css';
import { executionSheet, RELATIONS } from './Execution.tsx';
import { abouts, type About } from './figures.ts';
import { FONT, SMALL, type Moment, type Point, type Sheet } from './sheet.tsx';
import { spaceTimeSheet } from './SpaceTime.tsx';

/** The row that says where a long diagram is cut. */
const NOTE = 26;

interface Props extends Omit<Moment, 'program'> {
  kind: 'spacetime' | 'execution';
  game: { program: Program; settings: Settings; machine: Machine };
  /** The whole play. What lies beyond `position` is pale. */
  moves: Move[];
}

/** As large as fits, but never too small to read: then it scrolls, downwards sooner than sideways. */
function scaleOf(drawing: Size, screen: Size): number {
  const rem = parseFloat(getComputedStyle(document.documentElement).fontSize);
  const across = Math.max(0.6, (screen.width - 1) / drawing.width);
  const down = Math.max((0.8 * rem) / FONT, (screen.height - 1) / drawing.height);
  return Math.max(legibleScale(SMALL), Math.min(across, down, (1.5 * rem) / FONT));
}

/** Which part of a diagram is in sight, if not all is. */
function Overview({ whole, screen, corner }: { whole: Size; screen: Size; corner: Point }) {
  if (whole.width <= screen.width && whole.height <= screen.height) return null;
  const percent = (part: number, of: number) => `${Math.min(100, (100 * part) / of)}%`;
  const sight = {
    left: percent(corner.x, whole.width),
    top: percent(corner.y, whole.height),
    width: percent(screen.width, whole.width),
    height: percent(screen.height, whole.height),
  };
  return (
    <div class="overview" aria-hidden="true">
      <div style={sight} />
    </div>
  );
}

function Canvas({ sheet, about }: { sheet: Sheet; about: About }) {
  const frame = useRef<HTMLDivElement>(null);
  const scroller = useRef<HTMLDivElement>(null);
  const screen = useSize(frame);
  const [scrolled, setScrolled] = useState<Point>({ x: 0, y: 0 });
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
        onScroll={({ currentTarget }) =>
          setScrolled({ x: currentTarget.scrollLeft, y: currentTarget.scrollTop })
        }
      >
        {screen && (
          <svg
            class="diagram-picture"
            ref={(drawing) => {
              if (drawing) abouts.set(drawing, about);
            }}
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
            {scrolled.y > 0 && (
              <g class="control" transform={`translate(0 ${scrolled.y / scale})`}>
                {heading}
              </g>
            )}
          </svg>
        )}
      </div>
      {screen && (
        <Overview
          whole={{ width: width * scale, height: height * scale }}
          screen={screen}
          corner={scrolled}
        />
      )}
    </div>
  );
}

const ARROWS: Record<ArrowKind, string> = {
  direct: 'written at once',
  buffered: 'delayed in a buffer',
  pending: 'not yet arrived',
  read: 'read from',
};

function SpaceTimeKey({ arrows }: SpaceTime) {
  const drawn = Object.entries(ARROWS).filter(([kind]) => arrows.some((it) => it.kind === kind));
  return (
    <>
      {drawn.map(([kind, meaning]) => (
        <span class={`key ${kind}`}>{meaning}</span>
      ))}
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
          <SpaceTimeKey {...spaceTime} />
        ) : (
          <ExecutionKey graph={execution} {...moment} />
        )}
      </figcaption>
    </figure>
  );
}
