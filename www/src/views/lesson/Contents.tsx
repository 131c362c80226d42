import { ArrowRight, Check } from 'lucide-preact';
import { COVERS, openStory, type StoryName } from '../../core/gallery/stories.ts';
import { Prose } from '../../drawing/typeset/Prose.tsx';
import { Button } from '../../drawing/ui/Button.tsx';
import {
  asked,
  clearTicks,
  isPassed,
  openLevel,
  startLesson,
  STEPS,
  type Step,
} from './progress.ts';

/** A level's number, or a tick once it is passed. */
export function Badge({ step }: { step: Step }) {
  return (
    <span class="level-badge" data-passed={isPassed(step) ? '' : undefined}>
      {isPassed(step) ? <Check role="img" aria-label={`${step.number}, passed`} /> : step.number}
    </span>
  );
}

/** The levels and the stories. Looking at them replaces no program. */
export function Contents() {
  const passed = STEPS.filter(isPassed).length;
  return (
    <div class="contents card">
      {asked.value && (
        <p class="contents-note" role="status">
          The program is no longer that of level {asked.value.number}, so the level has ended.
        </p>
      )}
      <section aria-labelledby="lesson-title">
        <div class="contents-head">
          <div>
            <h2 id="lesson-title">Learn by playing</h2>
            <p class="soft">
              {passed === STEPS.length
                ? 'You have passed every level. The stories go on from here.'
                : 'Six short levels. You make the moves, and the solver checks them and gives hints.'}
            </p>
          </div>
          {passed > 0 && <Button look="quiet" label="Clear the ticks" onClick={clearTicks} />}
          {passed < STEPS.length && (
            <Button
              look="primary"
              icon={ArrowRight}
              label={passed ? 'Go on' : 'Start'}
              onClick={startLesson}
            />
          )}
        </div>
        <ol>
          {STEPS.map((step) => (
            <li key={step.number}>
              <button type="button" onClick={() => openLevel(step)}>
                <Badge step={step} />
                <strong>{step.title}</strong>
                <span class="soft">
                  <Prose text={step.goal} />
                </span>
              </button>
            </li>
          ))}
        </ol>
      </section>
      <section aria-labelledby="stories-title">
        <h2 id="stories-title">Stories</h2>
        <p class="soft">A play told a sentence at a time, for a talk or to read alone.</p>
        <ul>
          {(Object.keys(COVERS) as StoryName[]).map((name) => (
            <li key={name}>
              <button type="button" onClick={() => openStory(name)}>
                <strong>{COVERS[name].label}</strong>
                <span class="soft">{COVERS[name].question}</span>
              </button>
            </li>
          ))}
        </ul>
      </section>
    </div>
  );
}
