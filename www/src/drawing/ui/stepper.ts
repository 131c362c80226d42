/** The keys of a clicker, and their like on a keyboard, step whatever view is showing. */
import { useLayoutEffect, useRef } from 'preact/hooks';
import { listenForKeys } from './keys.ts';

export interface Stepper {
  forward: () => void;
  back: () => void;
  first: () => void;
  last?: () => void;
  /** Moves the mark among the options at a branch. */
  cycle?: (by: 1 | -1) => void;
  /** Takes an option at a branch, counted from 0. */
  choose?: (index: number) => void;
}

function actionFor(event: KeyboardEvent, stepper: Stepper): (() => void) | undefined {
  const { cycle, choose } = stepper;
  switch (event.key) {
    case 'ArrowRight':
    case 'PageDown':
      return stepper.forward;
    case 'ArrowLeft':
    case 'PageUp':
      return stepper.back;
    case ' ':
      return event.shiftKey ? stepper.back : stepper.forward;
    case 'ArrowDown':
      return cycle ? () => cycle(1) : stepper.forward;
    case 'ArrowUp':
      return cycle ? () => cycle(-1) : stepper.back;
    // A clicker's third button, which blanks the screen in slide shows, sends one of these.
    case '.':
    case 'b':
      return cycle && (() => cycle(1));
    case 'Home':
      return stepper.first;
    case 'End':
      return stepper.last;
    default:
      return choose && /^[1-9]$/.test(event.key) ? () => choose(Number(event.key) - 1) : undefined;
  }
}

export function useStepper(stepper: Stepper): void {
  const latest = useRef(stepper);
  latest.current = stepper;
  useLayoutEffect(() => listenForKeys((event) => actionFor(event, latest.current)), []);
}
