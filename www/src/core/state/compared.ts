/** What Compare sets against each other: two memory models, or two kinds of fairness. */
import { batch, computed } from '@preact/signals';
import type { Fairness, Semantics } from '../../../pkg/tso_games.js';
import { ALL_FAIRNESS, dutiesOf, fairnessOf } from './games.ts';
import { changeGame } from './lines.ts';
import { allModels, modelOf, type Model } from './models.ts';
import { drawn } from './program.ts';
import { option, state, textOption } from './state.ts';

export type Hand = 'left' | 'right';

export const HANDS = ['left', 'right'] as const;

export const otherHand = (hand: Hand): Hand => (hand === 'left' ? 'right' : 'left');

/** The setting in which the two games of Compare differ. The table of all games compares models. */
export const varied = option('varied', ['semantics', 'fairness']);

const USUAL = { left: 'store', right: 'load' } as const;
const names = { left: textOption('left', USUAL.left), right: textOption('right', USUAL.right) };

const modelAt = (hand: Hand) =>
  computed(
    () => allModels().find(({ name }) => name === names[hand].value) ?? modelOf(USUAL[hand]),
  );

export const compared: Record<Hand, { readonly value: Model }> = {
  left: modelAt('left'),
  right: modelAt('right'),
};

/** Choosing the model of the other side swaps the two. */
export function compare(hand: Hand, name: Semantics): void {
  const other = otherHand(hand);
  batch(() => {
    if (compared[other].value.name === name) names[other].set(compared[hand].value.name);
    names[hand].set(name);
  });
}

const kinds = { left: textOption('leftFairness'), right: textOption('rightFairness') };

/** Unless others are chosen: the program's own fairness, without and with `eventual`. */
function usualFairness(hand: Hand): Fairness {
  const { update, process } = dutiesOf(drawn.value?.program.settings.fairness ?? 'none');
  const less = update === 'eventual' ? 'update' : update;
  return fairnessOf({ update: hand === 'left' ? less : 'eventual', process });
}

export const fairnessAt = (hand: Hand): Fairness =>
  ALL_FAIRNESS.find((kind) => kind === kinds[hand].value) ?? usualFairness(hand);

/** The name of the stage on which one kind of fairness is played. */
export const fairnessStage = (hand: Hand) => `${hand}Fair`;

function setFairness(hand: Hand, kind: Fairness): void {
  const own = state.peek().plays[fairnessStage(hand)];
  if (kind !== fairnessAt(hand)) changeGame(fairnessAt(hand), kind, (p) => p !== own || p.isOwn);
  kinds[hand].set(kind);
}

/** As `compare`. The solver's play starts afresh, since it would now play otherwise. */
export function compareFairness(hand: Hand, kind: Fairness): void {
  const other = otherHand(hand);
  batch(() => {
    if (fairnessAt(other) === kind) setFairness(other, fairnessAt(hand));
    setFairness(hand, kind);
  });
}
