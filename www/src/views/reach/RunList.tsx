import { Repeat } from 'lucide-preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { mover } from '../../core/state/match.ts';
import type { Pilot } from '../../core/state/pilot.ts';
import { Prose } from '../../drawing/typeset/Prose.tsx';

/** Of a longer run, the page of this many steps that holds the position is listed. */
const PAGE = 100;

interface Props {
  pilot: Pilot;
  /** How many steps come before a loop. */
  stem?: number;
}

/** The steps of a run, each of which leads to its place on the stage. */
export function RunList({ pilot, stem = Infinity }: Props) {
  const { match } = pilot;
  const [game, moves, position] = [match.game.value, match.moves.value, match.position.value];
  const first = Math.floor(Math.max(0, position - 1) / PAGE) * PAGE;
  const steps = useMemo(() => {
    if (!game) return [];
    let frame = game.machine.frame(moves.slice(0, first));
    return moves.slice(first, first + PAGE).map((move) => {
      frame = game.machine.step(frame, move);
      return { text: frame.text, by: mover(move) };
    });
  }, [game, moves, first]);

  const list = useRef<HTMLOListElement>(null);
  useLayoutEffect(() => {
    const top = list.current?.querySelector<HTMLElement>('[aria-current]')?.offsetTop ?? 0;
    list.current?.scrollTo({ top: top - list.current.clientHeight / 3 });
  }, [position]);

  return (
    <ol ref={list} class="run-list">
      {steps.map(({ text, by }, index) => {
        const step = first + index + 1;
        return (
          <li key={step} class={step > stem ? 'in-loop' : undefined} data-player={by}>
            {step === stem + 1 && (
              <p class="run-loop">
                <Repeat aria-hidden="true" />
                Again and again
              </p>
            )}
            <button
              type="button"
              class={step <= position ? 'made' : undefined}
              aria-current={step === position ? 'step' : undefined}
              onClick={() => pilot.seek(() => step)}
            >
              <span class="run-number">{step}</span>
              <Prose text={text} program={game?.program} />
            </button>
          </li>
        );
      })}
    </ol>
  );
}
