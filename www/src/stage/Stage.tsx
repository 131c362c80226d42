import { useMemo, useRef, useState } from 'preact/hooks';
import type { Choice, Move } from '../../pkg/tso_games.js';
import type { Size } from '../layout/curves.ts';
import { moveKey } from '../state/match.ts';
import { Prose } from '../typeset/Prose.tsx';
import { useSize } from '../ui/useSize.ts';
import { Buffer } from './Buffer.tsx';
import { describe } from './describe.ts';
import { useDrawings, type Drawing } from './drawings.ts';
import { Flights } from './Flights.tsx';
import { geometry } from './geometry.ts';
import { Memory } from './Memory.tsx';
import { Places } from './places.ts';
import { ProcessPanel } from './ProcessPanel.tsx';
import type { Scene, StageProps } from './scene.ts';
import './stage.css';
import { vocabulary } from './vocabulary.ts';

function Picture({ scene, drawings, screen }: { scene: Scene; drawings: Drawing[]; screen: Size }) {
  const { program, settings, frame } = scene;
  const words = useMemo(
    () => vocabulary(program, settings.semantics, scene.twin),
    [program, settings.semantics, scene.twin],
  );
  const plan = geometry(program, settings.semantics, words, drawings, screen);
  const places = new Places(scene, plan, drawings, words);
  return (
    <svg
      class={scene.moving ? 'stage-picture moving' : 'stage-picture'}
      role="img"
      aria-label={describe(program, frame.position.configuration)}
      viewBox={`0 0 ${plan.width} ${plan.height}`}
      width={Math.floor(plan.width * plan.scale)}
      height={Math.floor(plan.height * plan.scale)}
    >
      {plan.columns.map((column, process) => {
        const drawing = drawings[process];
        return (
          drawing && <ProcessPanel key={process} {...{ scene, places, process, column, drawing }} />
        );
      })}
      <Memory scene={scene} places={places} geometry={plan} />
      {plan.columns.map((column, process) => {
        const { reads = [], writes = false } = words.processes[process] ?? {};
        const bypass = settings.semantics === 'store' ? reads.length > 0 : writes;
        return <Buffer key={`b${process}`} {...{ scene, places, process, column, bypass }} />;
      })}
      {scene.moving && <Flights scene={scene} places={places} />}
    </svg>
  );
}

/** Whether `step` was reached from the one before it. */
function useMoving(step: number | undefined): boolean {
  const last = useRef({ step, moving: false });
  if (last.current.step !== step) {
    last.current = { step, moving: step !== undefined && last.current.step === step - 1 };
  }
  return last.current.moving;
}

interface Hint {
  choice: Choice;
  step: number | undefined;
  x: number;
  y: number;
}

/** A configuration as one SVG: a column for each process, and the shared memory below. It fills its parent. */
export function Stage(props: StageProps) {
  const element = useRef<HTMLDivElement>(null);
  const screen = useSize(element);
  const drawings = useDrawings(props.program, props.frame.position.configuration.states);
  const moving = useMoving(props.step) && props.before !== undefined;
  const [lastHint, setHint] = useState<Hint>();
  const hint = lastHint?.step === props.step ? lastHint : undefined;
  const choices = useMemo(
    () => new Map(props.choices?.map((choice) => [moveKey(choice.move), choice])),
    [props.choices],
  );

  // Until a new layout arrives the last picture stays, but its moves are no longer on offer.
  const last = useRef<{ props: StageProps; drawings: Drawing[] } | undefined>(undefined);
  if (drawings) last.current = { props, drawings };

  const offer: Scene['offer'] = (choice) => {
    if (!choice) return {};
    const explain = ({ currentTarget }: MouseEvent) => {
      const box = (currentTarget as Element).getBoundingClientRect();
      setHint({ choice, step: props.step, x: box.x + box.width / 2, y: box.y });
    };
    return {
      onClick: choice.disabled ? explain : () => props.onMove?.(choice.move),
      onPointerEnter: explain,
      onPointerLeave: () => setHint(undefined),
    };
  };
  const hovered = hint?.choice.disabled ? undefined : hint?.choice.move;
  const choice = (move: Move) => (drawings ? choices.get(moveKey(move)) : undefined);
  const pointedAt = hovered ?? props.pointedAt;
  const words = hint && (hint.choice.disabled ?? (hovered?.kind === 'update' && hint.choice.label));
  return (
    <div class="stage" aria-busy={!drawings}>
      <div ref={element} class="stage-scroll" tabIndex={0} role="group" aria-label="Stage">
        {last.current && screen && (
          <Picture
            scene={{ ...last.current.props, moving, choice, offer, pointedAt }}
            drawings={last.current.drawings}
            screen={screen}
          />
        )}
      </div>
      {words && (
        <p class="stage-hint" role="status" style={{ left: `${hint.x}px`, top: `${hint.y}px` }}>
          <Prose text={words} program={props.program} />
        </p>
      )}
    </div>
  );
}
