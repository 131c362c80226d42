import { render } from 'preact';
import { useLayoutEffect, useMemo } from 'preact/hooks';
import type { Box } from '../../core/layout/curves.ts';
import { modelOf } from '../../core/state/models.ts';
import { arrange } from './arrange.ts';
import { Buffer } from './Buffer.tsx';
import { describe } from './describe.ts';
import type { Form } from './drawings.ts';
import { noteFont } from './figure.ts';
import { Flights } from './Flights.tsx';
import type { Medium } from './geometry.ts';
import { Memory } from './Memory.tsx';
import { Places } from './places.ts';
import { ProcessPanel } from './ProcessPanel.tsx';
import { Roll } from './Roll.tsx';
import type { Scene } from './scene.ts';
import { vocabulary } from './vocabulary.ts';

interface Props {
  scene: Scene;
  drawings: Form[];
  medium: Medium;
  /** Scrolls to so many pixels from the left. */
  onScroll?: (left: number) => void;
}

const shown = new WeakMap<SVGSVGElement, Props>();

/** Beyond this a sheet too counts the middle messages of a queue. */
const MOST_MESSAGES = 64;

/** A stage that is on screen, drawn again with nothing left out, whatever the window's size. */
export async function wholeStage(onScreen: SVGSVGElement): Promise<SVGSVGElement> {
  const props = shown.get(onScreen);
  if (!props) return onScreen;
  // One rendering may not start within another.
  await Promise.resolve();
  const { buffers } = props.scene.frame.position.configuration;
  const longest = Math.max(...buffers.map(({ messages }) => messages.length));
  const sheet = document.createElement('div');
  const scene = { ...props.scene, moving: false };
  const medium = { messages: Math.min(longest, MOST_MESSAGES) };
  render(<Picture scene={scene} drawings={props.drawings} medium={medium} />, sheet);
  const whole = sheet.querySelector('svg')?.cloneNode(true) as SVGSVGElement;
  render(null, sheet);
  return whole;
}

/** The SVG of a stage. Of more processes than fit the screen, it draws those scrolled to. */
export function Picture(props: Props) {
  const { scene, medium, onScroll } = props;
  const { program, settings, frame } = scene;
  const words = useMemo(
    () => vocabulary(program, settings.semantics, scene.twin),
    [program, settings.semantics, scene.twin, noteFont()],
  );
  const { drawings, plan } = arrange(scene, words, props.drawings, medium);
  const places = new Places(scene, plan, drawings, words);
  const { sight, scale } = plan;
  const offCentre = ({ x }: Box) => Math.abs(x - sight.left - sight.width / 2) - sight.width / 2;
  const columns = [...plan.columns.entries()].filter(
    ([, { panel }]) => offCentre(panel) < panel.width / 2,
  );

  const bringToMiddle = (x: number) => onScroll?.((x - sight.width / 2) * scale);
  const acting = frame.move && 'process' in frame.move ? frame.move.process : undefined;
  const followed = scene.markedEdge?.process ?? acting;
  useLayoutEffect(() => {
    const panel = followed === undefined ? undefined : plan.columns[followed]?.panel;
    if (panel && offCentre(panel) > 1 - panel.width / 2) bringToMiddle(panel.x);
  }, [followed, scene.step]);

  return (
    <div class="stage-track" style={{ width: `${Math.floor(plan.width * scale)}px` }}>
      <svg
        ref={(svg) => {
          if (svg) shown.set(svg, props);
        }}
        class={scene.moving ? 'stage-picture moving' : 'stage-picture'}
        style={{ '--note': `${noteFont()}px` }}
        role="img"
        aria-label={describe(program, modelOf(settings.semantics), frame.position.configuration)}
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
        {plan.roll && (
          <Roll scene={scene} geometry={plan} room={plan.roll} onPick={bringToMiddle} />
        )}
        {scene.moving && <Flights scene={scene} places={places} />}
      </svg>
    </div>
  );
}
