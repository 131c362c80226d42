import { ArrowRight } from 'lucide-preact';
import { THREE_PROCESSES } from '../core/gallery/examples.ts';
import { shownExample } from '../core/gallery/shown.ts';
import { FIRST_VIEW, view } from '../core/state/state.ts';
import { startLesson } from '../views/lesson/progress.ts';

/** Over the first screen: what a store buffer is, and the way into the lesson. */
export function Welcome() {
  const { entry, inOwnGame } = shownExample.value ?? {};
  if (view.value !== FIRST_VIEW || entry !== THREE_PROCESSES || !inOwnGame) return null;
  return (
    <p class="welcome">
      A <strong>store buffer</strong> holds a process’s writes on their way to memory, so other
      processes see them late.{' '}
      <button type="button" class="link" onClick={startLesson}>
        Learn by playing, in six levels
        <ArrowRight aria-hidden="true" />
      </button>
    </p>
  );
}
