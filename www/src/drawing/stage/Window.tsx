import { select } from 'd3-selection';
import { zoom, zoomIdentity, type D3ZoomEvent } from 'd3-zoom';
import type { ComponentChildren } from 'preact';
import { useId, useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { Box, Point, Size } from '../../core/layout/curves.ts';
import { display } from '../../core/state/state.ts';
import { Overview, type Outline } from './Overview.tsx';
import { Rect } from './shapes.tsx';

interface Props {
  room: Box;
  content: Size;
  outline: Outline;
  /** The point of the content to keep in sight. */
  focus: Point;
  /** Draws the content, of which only the given part can be seen. */
  children: (sight: Box) => ComponentChildren;
}

/** Content that needs only this much shrinking is shown whole, though not to an audience. */
const WORTH_FITTING = 0.72;

/** A window on an automaton that is too large for its column. It pans, zooms and follows the play. */
export function Window({ room, content, outline, focus, children }: Props) {
  const [surface, clip] = [useRef<SVGGElement>(null), useId()];
  const [left, top] = [room.x - room.width / 2, room.y - room.height / 2];
  const fit = Math.min(room.width / content.width, room.height / content.height, 1);
  const behaviour = useMemo(() => zoom<SVGGElement, unknown>().clickDistance(4), []);
  behaviour
    .scaleExtent([Math.min(fit, 0.5), 2.5])
    .extent([
      [left, top],
      [left + room.width, top + room.height],
    ])
    .translateExtent([
      [0, 0],
      [content.width, content.height],
    ]);

  const centredOn = ({ x, y }: Point, k: number) =>
    behaviour.constrain()(
      zoomIdentity
        .translate(room.x, room.y - room.height / 8)
        .scale(k)
        .translate(-x, -y),
      [
        [left, top],
        [left + room.width, top + room.height],
      ],
      behaviour.translateExtent(),
    );
  const usual = fit >= WORTH_FITTING && display.value !== 'present' ? fit : 1;
  const [{ transform, gliding }, setView] = useState(() => ({
    transform: centredOn(focus, usual),
    gliding: false,
  }));
  const show = (k: number, point = focus) => {
    if (surface.current) behaviour.transform(select(surface.current), centredOn(point, k));
  };

  useLayoutEffect(() => {
    if (!surface.current) return;
    behaviour.on('zoom', (event: D3ZoomEvent<SVGGElement, unknown>) =>
      setView({ transform: event.transform, gliding: !event.sourceEvent }),
    );
    select(surface.current).call(behaviour).on('dblclick.zoom', null);
  }, []);
  useLayoutEffect(() => show(transform.k), [focus.x, focus.y, room.x, room.width, room.height]);
  // A zoom that suited another room would leave the type too small in this one.
  useLayoutEffect(() => show(usual), [usual, display.value]);

  const sight = {
    x: transform.invertX(room.x),
    y: transform.invertY(room.y),
    width: room.width / transform.k,
    height: room.height / transform.k,
  };
  // The margin covers what a glide passes over.
  const drawn = { ...sight, width: sight.width + 320, height: sight.height + 320 };
  const controls: [title: string, sign: string, scale: number][] = [
    ['Zoom in', 'M-5 0h10M0 -5v10', Math.min(2.5, transform.k * 1.4)],
    ['Zoom out', 'M-5 0h10', Math.max(fit, transform.k / 1.4)],
    ['Show all', 'M-5 -2v-3h3M5 -2v-3h-3M-5 2v3h3M5 2v3h-3', fit],
  ];
  return (
    <>
      <clipPath id={clip}>
        <Rect class="" box={room} round={0} />
      </clipPath>
      <g ref={surface} class="window" clip-path={`url(#${clip})`}>
        <Rect class="glass" box={room} round={0} />
        <g class={gliding ? 'gliding' : undefined} transform={transform.toString()}>
          {children(drawn)}
        </g>
      </g>
      {transform.k > fit + 0.001 && (
        <Overview
          {...{ room, content, outline, sight }}
          onPick={(point) => show(transform.k, point)}
        />
      )}
      {controls.map(([title, sign, scale], index) => (
        <g
          class="zoom control"
          transform={`translate(${left + room.width - 17} ${top + 18 + index * 28})`}
          onClick={() => show(scale)}
        >
          <title>{title}</title>
          <Rect class="" box={{ x: 0, y: 0, width: 24, height: 24 }} round={6} />
          <path d={sign} />
        </g>
      ))}
    </>
  );
}
