/** Where the story stands. It is a function of the program, the audience's picks and one number. */
import { batch, computed, effect, signal } from '@preact/signals';
import { beat, picks, storyName } from '../../core/gallery/stories.ts';
import { Queue, report } from '../../core/state/async.ts';
import { modelOf } from '../../core/state/models.ts';
import { drawn, error } from '../../core/state/program.ts';
import { solvingOf } from '../../core/state/solving.ts';
import { view } from '../../core/state/state.ts';
import { Line } from './line.ts';
import { STORIES, type Beat } from './stories.ts';

export type Script = readonly (Beat & { act: number })[];

const story = computed(() => STORIES[storyName.value]);
const readPicks = () =>
  picks.value.split('/').map((act) => (act ? act.split('.').map(Number) : []));

/** The story's games on the current program. */
export const games = computed(() => {
  const program = drawn.value;
  if (!program || error.value) return [];
  return story.value.games.map((settings) => ({
    settings,
    program,
    solving: modelOf(settings.semantics).hasGame ? solvingOf(program.text, settings) : undefined,
  }));
});

/** The first game that the story is still waiting for. */
export const unsolved = computed(
  () =>
    games.value.map(({ solving }) => solving).filter((solving) => solving && !solving.verdict)[0],
);

const starts = computed(() =>
  games.value.length === 0 || unsolved.value
    ? undefined
    : new Map(
        games.value.map(({ program, settings, solving }) => [
          settings,
          Line.start(program, settings, solving),
        ]),
      ),
);

const writing = computed(() => {
  const lines = starts.value;
  if (!lines) return undefined;
  const result = signal<Script>();
  story.value
    .tell((game) => lines.get(game) as Line, readPicks())
    .then(
      (acts) =>
        (result.value = acts.flatMap((beats, act) => beats.map((beat) => ({ ...beat, act })))),
    )
    .catch(report);
  return result;
});

/** Absent while the solver is being asked. */
export const script = computed(() => writing.value?.value);

export function positionIn(beats: Script): number {
  return Math.max(0, Math.min(Math.trunc(Number(beat.value)) || 0, beats.length - 1));
}

const queue = new Queue();

/** Waits for the script, and for all earlier keys, so that none is lost or applied to an old script. */
function withScript(act: (beats: Script, position: number) => void): void {
  queue.add(async () => {
    let stop = () => {};
    const beats = await new Promise<Script | undefined>((resolve) => {
      stop = effect(() => {
        if (view.value !== 'story' || error.value) resolve(undefined);
        else if (script.value) resolve(script.value);
      });
    });
    stop();
    if (beats) batch(() => act(beats, positionIn(beats)));
  });
}

export function go(target: (position: number, beats: Script) => number): void {
  withScript((beats, position) => {
    beat.set(String(Math.max(0, Math.min(target(position, beats), beats.length - 1))));
  });
}

/** Marks an option of the present question, which the next step takes. Later picks of the act go. */
export function pick(which: (picked: number, options: number) => number, andGo = false): void {
  withScript((beats, position) => {
    const { question, act = 0 } = beats[position] ?? {};
    const index = question ? which(question.picked, question.options.length) : -1;
    if (!question?.options[index]) return;
    if (index !== question.picked) {
      const earlier = beats.slice(0, position).filter((other) => other.act === act);
      const taken = earlier.flatMap((other) => other.question?.picked ?? []);
      const all = story.value.acts.map((_, other) =>
        other === act ? [...taken, index] : (readPicks()[other] ?? []),
      );
      picks.set(all.map((picked) => picked.join('.')).join('/'));
    }
    if (andGo) beat.set(String(position + 1));
  });
}
