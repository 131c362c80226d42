import type { ComponentChild } from 'preact';
import { useMemo, useRef, useState } from 'preact/hooks';
import type { Choice, Move } from '../../../pkg/tso_games.js';
import { answerIsDue } from '../../core/state/headStart.ts';
import { moveKey } from '../../core/state/match.ts';
import { taking } from '../../core/state/models.ts';
import { Prose } from '../typeset/Prose.tsx';
import { useSize } from '../ui/useSize.ts';
import { useDrawings, useListings, type Form } from './drawings.ts';
import { Picture } from './Picture.tsx';
import type { Scene, StageProps } from './scene.ts';
import './stage.css';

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
  named: boolean;
  step: number | undefined;
  x: number;
  y: number;
}

/** A configuration as one SVG: a column for each process, and the shared memory below. It fills its parent. */
export function Stage(props: StageProps) {
  const element = useRef<HTMLDivElement>(null);
  const screen = useSize(element);
  const [scrolled, setScrolled] = useState(0);
  const waits = answerIsDue.value;
  const program = waits ? undefined : props.program;
  const listings = useListings(program, props.fences);
  const drawings = useDrawings(
    program,
    props.frame.position.configuration.states,
    props.twin !== undefined,
    listings,
  );
  const moving = useMoving(props.step) && props.before !== undefined;
  const [lastHint, setHint] = useState<Hint>();
  const hint = lastHint?.step === props.step ? lastHint : undefined;
  const choices = useMemo(
    () => new Map(props.choices?.map((choice) => [moveKey(choice.move), choice])),
    [props.choices],
  );

  // Until a new layout arrives the last picture stays, but its moves are no longer on offer.
  const last = useRef<{ props: StageProps; drawings: Form[] } | undefined>(undefined);
  if (drawings) last.current = { props, drawings };

  const offer: Scene['offer'] = (choice, named = false) => {
    if (!choice) return {};
    const explain = ({ currentTarget }: MouseEvent) => {
      const box = (currentTarget as Element).getBoundingClientRect();
      setHint({ choice, named, step: props.step, x: box.x + box.width / 2, y: box.y });
    };
    return {
      onClick: (event) => {
        if (answerIsDue.peek()) return;
        if (choice.disabled) explain(event);
        (choice.disabled ? props.onRefused : props.onMove)?.(choice.move);
      },
      onPointerEnter: explain,
      onPointerLeave: () => setHint(undefined),
    };
  };
  const hovered = hint?.choice.disabled ? undefined : hint?.choice.move;
  const choice = (move: Move) => (drawings ? choices.get(moveKey(move)) : undefined);
  const pointedAt = hovered ?? props.pointedAt;
  const words =
    hint && (hint.choice.disabled ?? ((hint.named || taking(hovered)) && hint.choice.label));
  // The same element is not drawn again.
  const picture = useRef<ComponentChild>(null);
  if (last.current && screen && !waits) {
    picture.current = (
      <Picture
        scene={{ ...last.current.props, moving, choice, offer, pointedAt }}
        drawings={last.current.drawings}
        medium={{ ...screen, scrolled }}
        onScroll={(left) => element.current?.scrollTo({ left })}
      />
    );
  }
  return (
    <div class="stage" aria-busy={!drawings}>
      <div
        ref={element}
        class="stage-scroll"
        tabIndex={0}
        role="group"
        aria-label="Stage"
        onScroll={({ currentTarget }) => setScrolled(currentTarget.scrollLeft)}
      >
        {picture.current}
      </div>
      {words && (
        <p class="stage-hint" role="status" style={{ left: `${hint.x}px`, top: `${hint.y}px` }}>
          <Prose text={words} program={props.program} />
        </p>
      )}
    </div>
  );
}
