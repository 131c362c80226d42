import { useLayoutEffect, useMemo } from 'preact/hooks';
import type { Box, Size } from '../../core/layout/curves.ts';
import { Buffer } from './Buffer.tsx';
import { describe } from './describe.ts';
import type { Drawing } from './drawings.ts';
import { Flights } from './Flights.tsx';
import { geometry, type Geometry } from './geometry.ts';
import { Memory } from './Memory.tsx';
import { Places } from './places.ts';
import { ProcessPanel } from './ProcessPanel.tsx';
import type { Scene } from './scene.ts';
import { vocabulary } from './vocabulary.ts';

interface Props {
  scene: Scene;
  drawings: Drawing[];
  screen: Size & { scrolled: number };
  /** Scrolls to so many pixels from the left. */
  onScroll: (left: number) => void;
}

/** Automata stand upright, as in the paper, unless that makes them small and sideways does not. */
function orient(upright: Drawing[], planFor: (drawings: Drawing[]) => Geometry) {
  const plan = planFor(upright);
  if (plan.fit >= (upright.length === 1 ? 1 : 0.62)) return { drawings: upright, plan };
  const drawings = upright.map((drawing) => ({
    ...drawing,
    layout: drawing.sideways ?? drawing.layout,
  }));
  const turned = planFor(drawings);
  return turned.fit > Math.max(0.6, plan.fit * 1.2)
    ? { drawings, plan: turned }
    : { drawings: upright, plan };
}

/** The SVG of a stage. Of more processes than fit the screen, it draws those scrolled to. */
export function Picture({ scene, drawings: upright, screen, onScroll }: Props) {
  const { program, settings, frame } = scene;
  const words = useMemo(
    () => vocabulary(program, settings.semantics, scene.twin),
    [program, settings.semantics, scene.twin],
  );
  const { drawings, plan } = orient(upright, (drawings) =>
    geometry(program, settings.semantics, words, drawings, screen),
  );
  const places = new Places(scene, plan, drawings, words);
  const { sight, scale } = plan;
  const offCentre = ({ x }: Box) => Math.abs(x - sight.left - sight.width / 2) - sight.width / 2;
  const columns = [...plan.columns.entries()].filter(
    ([, { panel }]) => offCentre(panel) < panel.width / 2,
  );

  const acting = frame.move && 'process' in frame.move ? frame.move.process : undefined;
  const followed = scene.markedEdge?.process ?? acting;
  useLayoutEffect(() => {
    const panel = followed === undefined ? undefined : plan.columns[followed]?.panel;
    if (panel && offCentre(panel) > 1 - panel.width / 2)
      onScroll((panel.x - sight.width / 2) * scale);
  }, [followed, scene.step]);

  return (
    <div class="stage-track" style={{ width: `${Math.floor(plan.width * scale)}px` }}>
      <svg
        class={scene.moving ? 'stage-picture moving' : 'stage-picture'}
        role="img"
        aria-label={describe(program, frame.position.configuration)}
        viewBox={`${sight.left} 0 ${sight.width} ${plan.height}`}
        width={Math.floor(sight.width * scale)}
        height={Math.floor(plan.height * scale)}
      >
        {columns.map(([process, column]) => {
          const drawing = drawings[process];
          return (
            drawing && (
              <ProcessPanel key={process} {...{ scene, places, process, column, drawing }} />
            )
          );
        })}
        <Memory scene={scene} places={places} geometry={plan} />
        {columns.map(([process, column]) => (
          <Buffer key={`b${process}`} {...{ scene, places, process, column }} />
        ))}
        {scene.moving && <Flights scene={scene} places={places} />}
      </svg>
    </div>
  );
}
