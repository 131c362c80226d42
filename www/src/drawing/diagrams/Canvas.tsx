/** A diagram in a frame: as large as fits, and scrolled to the current step if it does not. */
import { signal } from '@preact/signals';
import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { at, type Point, type Size } from '../../core/layout/curves.ts';
import { legibleScale } from '../typeset/legible.ts';
import { SvgText } from '../typeset/SvgText.tsx';
import { useSize } from '../ui/useSize.ts';
import { abouts, type About } from './figures.ts';
import { FONT, SMALL, type Sheet } from './sheet.tsx';

/** The row that says where a long diagram is cut. */
const NOTE = 26;

/** As large as fits, but never too small to read: then it scrolls, downwards sooner than sideways. */
function scaleOf(drawing: Size, screen: Size): number {
  const rem = parseFloat(getComputedStyle(document.documentElement).fontSize);
  const across = Math.max(0.6, (screen.width - 1) / drawing.width);
  const down = Math.max((0.75 * rem) / FONT, (screen.height - 1) / drawing.height);
  return Math.max(legibleScale(SMALL), Math.min(across, down, (1.4 * rem) / FONT));
}

/** The scale that each diagram on screen would take alone, and the width of its frame. */
const wishes = signal<readonly { scale: number; width: number }[]>([]);

/** Diagrams that stand side by side in equal frames have one scale, so that their slopes compare. */
function useScale(drawing: Size, screen: Size | undefined): number {
  const scale = screen ? scaleOf(drawing, screen) : 1;
  const width = screen?.width;
  useLayoutEffect(() => {
    if (width === undefined) return undefined;
    const wish = { scale, width };
    wishes.value = [...wishes.peek(), wish];
    return () => (wishes.value = wishes.peek().filter((other) => other !== wish));
  }, [scale, width]);
  const peers = wishes.value.filter((other) => Math.abs(other.width - (width ?? 0)) < 2);
  return Math.min(scale, ...peers.map((peer) => peer.scale));
}

/** The diagram in small, with the part that is in sight. */
function Overview({ sheet, sight }: { sheet: Sheet; sight: Point & Size }) {
  const { width, top, bottom, strokes } = sheet;
  return (
    <svg
      class="overview"
      aria-hidden="true"
      viewBox={`0 ${top} ${width} ${bottom - top}`}
      preserveAspectRatio="none"
    >
      <rect {...sight} />
      {strokes.map(({ kind, from, to }) => (
        <path class={kind} d={`M${at(from)}L${at(to)}`} />
      ))}
    </svg>
  );
}

export function Canvas({ sheet, about }: { sheet: Sheet; about: About }) {
  const frame = useRef<HTMLDivElement>(null);
  const scroller = useRef<HTMLDivElement>(null);
  const screen = useSize(frame);
  const [scrolled, setScrolled] = useState<Point>({ x: 0, y: 0 });
  const clip = useId();
  const { width, head, headHeight, top, bottom, cut, focus } = sheet;
  const bodyTop = headHeight + (cut.above ? NOTE : 0);
  const height = bodyTop + bottom - top + (cut.below ? NOTE : 0);
  const scale = useScale({ width, height }, screen);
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
      {screen && (width * scale > screen.width || height * scale > screen.height) && (
        <Overview
          sheet={sheet}
          sight={{
            x: scrolled.x / scale,
            y: top + scrolled.y / scale,
            width: screen.width / scale,
            height: screen.height / scale - bodyTop,
          }}
        />
      )}
    </div>
  );
}
