/** What the view asks about the program on screen. */
import { computed } from '@preact/signals';
import type { Semantics } from '../../../pkg/tso_games.js';
import { allModels } from '../../core/state/models.ts';
import { drawn, parsed } from '../../core/state/program.ts';
import { question } from '../../core/state/searching.ts';

export const semantics = computed(() => drawn.value?.program.settings.semantics ?? 'store');

/** The models that stand side by side, from strong to weak. The others reach what `store` does. */
export const checkedModels = () => allModels().filter(({ direction }) => direction === 'to-memory');

export const outcomesUnder = question(
  (text, model: Semantics) => (engine, budget, report) =>
    engine.call('outcomes', [text, model, budget], report),
);

/** Those of the litmus test on screen, under its model. */
export const finalStates = computed(() =>
  parsed.value.format === 'litmus' ? outcomesUnder(semantics.value) : undefined,
);

/** Slower than the plain answer, so it is asked only once that is "unreachable". */
export const certificateUnder = question(
  (text, model: Semantics) => async (engine, budget, report) => {
    const found = await engine.call('reachCertified', [text, model, budget], report);
    return { ...found, exhausted: found.answer.exhausted };
  },
);

/** The advice has places in the text and a mended copy of it, so each text is asked anew. */
export const fencesIn = question((_, text: string) => {
  const model = semantics.peek();
  return async (engine, budget, report) => {
    const found = await engine.call('fences', [text, model, budget], report);
    return { ...found, exhausted: found.answer.exhausted };
  };
});
