/** The question on infinite runs that is asked of the program on screen. */
import { batch, computed } from '@preact/signals';
import type { Semantics, Settings } from '../../../pkg/tso_games.js';
import { faultOf, places } from '../../core/state/formulas.ts';
import { ALL_FAIRNESS, dutiesOf } from '../../core/state/games.ts';
import { modelOf } from '../../core/state/models.ts';
import { drawn } from '../../core/state/program.ts';
import { question } from '../../core/state/searching.ts';
import { option, textOption } from '../../core/state/state.ts';
import { semantics } from './questions.ts';

export const FOR_EVER = 'true';

/** What the run is to meet. */
export const objective = textOption('meets', FOR_EVER);

/** By default, what hardware and a scheduler give. */
export const fairness = option('fair', ['eventual+process', ...ALL_FAIRNESS]);

/** The name of a process that is asked about, until the visitor has said which place matters. */
const unplaced = textOption('starve');

export const placesOf = (process: number | undefined) =>
  places.value.filter((place) => place.process === process);

/** The places that she has to choose from, while she has to. */
export const placesToChoose = computed(() =>
  placesOf(drawn.value?.program.processes.findIndex(({ name }) => name === unplaced.value)),
);

export const isChoosing = computed(() => placesToChoose.value.length > 0);

/** The ready-made question on starvation that is being asked, if one is. */
export const starvation = computed(() =>
  isChoosing.value ? undefined : places.value.find((place) => place.objective === objective.value),
);

export function ask(formula: string): void {
  batch(() => {
    unplaced.set('');
    objective.set(formula);
  });
}

/** Asks about the critical section. If the program names none, nothing is guessed. */
export function askIfStarves(process: number): void {
  const critical = placesOf(process).find(({ critical }) => critical);
  if (critical) ask(critical.objective);
  else unplaced.set(drawn.value?.program.processes[process]?.name ?? '');
}

const fits = computed(() => faultOf(objective.value)?.severity !== 'error');

/** Absent if the objective does not fit the program, or the model has no turns. */
function settingsUnder(model: Semantics): Settings | undefined {
  if (!fits.value || !modelOf(model).hasGame) return undefined;
  return { objective: objective.value, fairness: fairness.value, semantics: model };
}

export const settings = computed(() => settingsUnder(semantics.value));

const runOf = question(
  (text, game: string) => (engine, budget, report) =>
    engine.call('fairRun', [text, JSON.parse(game) as Settings, budget], report),
);

export function fairRunUnder(model: Semantics) {
  const game = settingsUnder(model);
  return game && runOf(JSON.stringify(game));
}

export const searching = computed(() =>
  isChoosing.value ? undefined : fairRunUnder(semantics.value),
);

const spinningRunOf = question(
  (text, game: string) => (engine, budget) =>
    engine.call('spinningRun', [text, JSON.parse(game) as Settings, budget]),
);

/** Whether a process that cannot starve would do so if it only got to try again and again. */
export const restsOnFairness = computed(() => {
  const answer = searching.value?.answer;
  if (!starvation.value || answer?.exists !== false || answer.stuck !== false) return false;
  if (dutiesOf(fairness.value).process === 'none') return false;
  return spinningRunOf(JSON.stringify(answer.settings))?.answer?.exists === true;
});
