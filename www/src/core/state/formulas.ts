/** Formulas on the program on screen. */
import { computed } from '@preact/signals';
import type { Diagnostic, Settings } from '../../../pkg/tso_games.js';
import { checkObjective, starvations } from '../wasm/solver.ts';
import { isFormula } from './games.ts';
import { drawn, readingOf } from './program.ts';
import { question, type Bounded } from './searching.ts';

const text = computed(() => drawn.value?.text);

/** For each process of the text, the places from which it might be kept, the likeliest first. */
export const places = computed(() => {
  if (!drawn.value) return [];
  const { source = [] } = readingOf(drawn.value.program) ?? {};
  return starvations(drawn.value.text).filter(
    ({ process }) => source[process]?.notation !== 'added',
  );
});

/** The likeliest place of each process. */
export const firstPlaces = computed(() =>
  places.value.filter(({ process }, index, all) => process !== all[index - 1]?.process),
);

/** What is wrong with an objective, or probably a slip. */
export function faultOf(objective: string): Diagnostic | undefined {
  return text.value === undefined ? undefined : checkObjective(text.value, objective)[0];
}

/** A warning is worth no more than the short try that every question gets. */
const vacuity = question(
  (text, game: string) =>
    async (engine, budget): Promise<Bounded & { warnings: Diagnostic[] }> => ({
      warnings: await engine.call('formulaVacuity', [text, JSON.parse(game) as Settings, budget]),
    }),
);

/** That a condition of the formula never holds, or that no run is fair and infinite. */
export function vacuityOf(settings: Settings): Diagnostic[] {
  if (!isFormula(settings.objective)) return [];
  return vacuity(JSON.stringify(settings))?.answer?.warnings ?? [];
}
