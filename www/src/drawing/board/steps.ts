import type { Pilot } from '../../core/state/pilot.ts';
import type { Stepper } from '../ui/stepper.ts';

/** The keys for one play, or for several in step. */
export function stepsOf(...pilots: Pilot[]): Stepper {
  const each = (act: (pilot: Pilot) => void) => () => pilots.forEach(act);
  return {
    forward: each((pilot) => pilot.forward()),
    back: each((pilot) => pilot.seek((position) => position - 1)),
    first: each((pilot) => pilot.seek(() => 0)),
    last: each((pilot) => pilot.seek(() => Infinity)),
  };
}
