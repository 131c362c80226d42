import { useEffect, useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { Program, Queue, Settings } from '../../../pkg/tso_games.js';
import { sleep } from '../../core/state/async.ts';
import { legibleScale } from '../../drawing/typeset/legible.ts';
import { Formula } from '../../drawing/typeset/Prose.tsx';
import { useSize } from '../../drawing/ui/useSize.ts';
import { arcsOf } from './arcs.ts';
import { Bands, Remainders, Traps } from './Bands.tsx';
import type { Band } from './columns.ts';
import type { Excerpt } from './excerpt.ts';
import { Edges, Here, StartTag, Vertices, type Marks } from './Graph.tsx';
import { labeller } from './label.ts';
import './picture.css';
import { labels } from './place.ts';
import { NOTE_FONT, planOf } from './plan.ts';
import { useAnswer } from './useAnswer.ts';
import { arenaName } from './words.ts';

interface Props {
  program: Program;
  settings: Settings;
  queues: Queue[];
  excerpt: Excerpt & { bands: Band[] };
  marks: Omit<Marks, 'pointedAt'>;
  onSelect: (id: number | undefined) => void;
  /** Told whether the vertices carry their labels. */
  onLabelled: (labelled: boolean) => void;
}

/** Scrolls a point to the middle, unless it is well in sight already. */
function reveal(frame: Element | null, x: number, y?: number): void {
  if (!frame) return;
  const scrolled = (at: number | undefined, from: number, size: number) =>
    at === undefined || (at > from + 50 && at < from + size - 50) ? from : at - size / 2;
  frame.scrollTo(
    scrolled(x, frame.scrollLeft, frame.clientWidth),
    scrolled(y, frame.scrollTop, frame.clientHeight),
  );
}

/** An arena as one SVG, with the attractor growing from the left. It fills its parent. */
export function ArenaPicture({
  program,
  settings,
  queues,
  excerpt,
  marks,
  onSelect,
  onLabelled,
}: Props) {
  const frame = useRef<HTMLDivElement>(null);
  const scroller = useRef<HTMLDivElement>(null);
  const screen = useSize(frame);
  const { arena, vertices, bands } = excerpt;
  const linesOf = useMemo(() => labeller(program, queues, arena, vertices), [program, excerpt]);
  // Placing, routing and drawing are a task each, so that a large picture blocks no key.
  const drawing = useAnswer(arena, async () => {
    if (!screen) return undefined;
    await sleep(0);
    const plan = planOf(bands, {
      screen,
      zoom: parseFloat(getComputedStyle(document.documentElement).fontSize) / 16,
      legible: legibleScale(NOTE_FONT),
      labels: labels.value,
      linesOf,
    });
    await sleep(0);
    const arcs = arcsOf({ program, settings }, plan);
    await sleep(0);
    return { plan, arcs, bands, screen };
  }, [bands, screen, labels.value]);
  const [pointedAt, pointAt] = useState<number>();
  const plan = drawing?.plan;
  useLayoutEffect(() => onLabelled(plan?.labelled ?? false), [plan]);

  // A picture that is larger than its frame follows the growth, and else the vertex in hand.
  const newest = plan?.bands.find(({ rank }) => rank === marks.round);
  const inHand = plan?.nodes.get(marks.staged)?.box;
  useEffect(() => {
    if (plan && inHand) reveal(scroller.current, inHand.x * plan.scale, inHand.y * plan.scale);
  }, [
    marks.staged,
    marks.isDone,
    plan?.labelled,
    plan?.bands[0]?.rank,
    plan?.nodes.size,
    drawing?.screen,
  ]);
  useEffect(() => {
    if (plan && newest) reveal(scroller.current, ((newest.left + newest.right) / 2) * plan.scale);
  }, [newest?.rank, drawing?.screen]);

  const hinted = pointedAt === undefined || plan?.labelled ? undefined : plan?.nodes.get(pointedAt);
  const origin = hinted && scroller.current?.firstElementChild?.getBoundingClientRect();
  return (
    <div
      ref={frame}
      class="arena"
      aria-busy={drawing?.bands !== bands || drawing.screen !== screen}
    >
      <div ref={scroller} class="arena-scroll">
        {plan && (
          <svg
            class="arena-picture"
            role="group"
            aria-label={arenaName(arena)}
            viewBox={`0 0 ${plan.width} ${plan.height}`}
            width={Math.floor(plan.width * plan.scale)}
            height={Math.floor(plan.height * plan.scale)}
          >
            <g aria-hidden="true">
              <Bands arena={arena} plan={plan} round={marks.round} />
              <Traps program={program} plan={plan} round={marks.round}>
                <Here plan={plan} marks={marks} />
                <Edges arcs={drawing.arcs} marks={{ ...marks, pointedAt }} />
              </Traps>
              <StartTag plan={plan} start={marks.start} />
            </g>
            <Vertices
              plan={plan}
              marks={{ ...marks, pointedAt }}
              onSelect={onSelect}
              onPoint={pointAt}
            />
            <Remainders arena={arena} plan={plan} />
          </svg>
        )}
      </div>
      {plan && origin && (
        <p
          class="stage-hint vertex-hint"
          aria-hidden="true"
          style={{
            left: `${origin.x + hinted.box.x * plan.scale}px`,
            top: `${origin.y + (hinted.box.y - hinted.box.height / 2) * plan.scale}px`,
          }}
        >
          {linesOf(hinted.vertex).map((runs) => (
            <Formula runs={runs} />
          ))}
        </p>
      )}
    </div>
  );
}
