/** The question on infinite runs that is asked of the program on screen. */
import { computed } from '@preact/signals';
import type { Semantics, Settings } from '../../../pkg/tso_games.js';
import { faultOf, firstPlaces, places } from '../../core/state/formulas.ts';
import { ALL_FAIRNESS } from '../../core/state/games.ts';
import { modelOf } from '../../core/state/models.ts';
import { question } from '../../core/state/searching.ts';
import { option, textOption } from '../../core/state/state.ts';
import { semantics } from './questions.ts';

export const FOR_EVER = 'true';

/** What the run is to meet. */
export const objective = textOption('meets', FOR_EVER);

/** By default, what hardware and a scheduler give. */
export const fairness = option('fair', ['eventual+process', ...ALL_FAIRNESS]);

/** The ready-made question on starvation that is being asked, if one is. */
export const starvation = computed(() =>
  [...firstPlaces.value, ...places.value].find((place) => place.objective === objective.value),
);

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

export const searching = computed(() => fairRunUnder(semantics.value));
