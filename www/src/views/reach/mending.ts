/** The fences that the program on screen lacks, and those that were put in by a click. */
import { computed, signal } from '@preact/signals';
import type { FenceAdvice } from '../../../pkg/tso_games.js';
import { withSettings } from '../../core/wasm/solver.ts';
import { differInSettingsOnly, parsed, text } from '../../core/state/program.ts';
import { reachUnder } from '../../core/state/searching.ts';
import { update } from '../../core/state/state.ts';
import { modelOf } from '../../core/state/models.ts';
import { fencesIn, finalStates, semantics } from './questions.ts';

/** The final states of a test that wants all of them to be targets, which no fence should keep out. */
export const claim = computed(() => {
  const table = finalStates.value?.answer;
  return table?.forall ? table : undefined;
});

/** Fences are asked for once a target is known to be reachable, under a model with buffers. */
export const fenceSearch = computed(() => {
  const model = semantics.value;
  if (claim.value || finalStates.value?.status.value.kind === 'searching') return undefined;
  const isWanted = modelOf(model).queues !== 'none' && reachUnder(model)?.answer?.reachable;
  return isWanted ? fencesIn(text.value) : undefined;
});

const advice = computed(() => fenceSearch.value?.answer);

/** The writes after which they go. */
export const fencePlaces = computed(() => {
  const { answer, spans = [] } = advice.value ?? {};
  if (!answer?.count) return undefined;
  return spans.map((span, index) => ({ ...span, process: answer.fences[index]?.processId ?? 0 }));
});

const mendings = signal<readonly { before: string; after: string }[]>([]);

/** Puts the fences into the visitor's text. */
export function addFences({ applied }: FenceAdvice): void {
  if (applied === undefined) return;
  mendings.value = [...mendings.peek(), { before: text.peek(), after: applied }];
  update({ program: applied });
}

/** If only its settings have changed since fences were added, the text without them. */
export const unmended = computed(() => {
  const settings = parsed.value.program?.settings;
  if (!settings) return undefined;
  const mending = mendings.value.findLast(({ after }) => differInSettingsOnly(after, text.value));
  if (!mending) return undefined;
  return mending.after === text.value ? mending.before : withSettings(mending.before, settings);
});
