import { Prose } from '../../drawing/typeset/Prose.tsx';
import { FENCE_PLACES } from './programs.ts';
import { fences, placeFences, type Step } from './progress.ts';

/** Places a fence or takes it away. One too many takes the place of another. */
export function toggleFence(step: Step, index: number): void {
  const id = FENCE_PLACES[index]?.id;
  if (id === undefined) return;
  const others = fences.value.filter((other) => other !== id);
  const most = step.task.fences ?? 0;
  placeFences(step, others.length < fences.value.length ? others : [...others, id].slice(-most));
}

export function Fences({ step }: { step: Step }) {
  const program = step.pilot.match.game.value?.program;
  const isFull = fences.value.length >= (step.task.fences ?? 0);
  return (
    <fieldset class="level-fences">
      <legend class="eyebrow">A fence after</legend>
      {FENCE_PLACES.map(({ id, process, write }, index) => (
        <label key={id}>
          <input
            type="checkbox"
            checked={fences.value.includes(id)}
            disabled={isFull && !fences.value.includes(id)}
            onChange={() => toggleFence(step, index)}
          />
          <Prose text={`${process}: ${write}`} program={program} />
        </label>
      ))}
    </fieldset>
  );
}
