/** The two memory models that Compare and the table of all games set against each other. */
import { batch, computed } from '@preact/signals';
import type { Semantics } from '../../../pkg/tso_games.js';
import { allModels, modelOf, type Model } from './models.ts';
import { textOption } from './state.ts';

export type Hand = 'left' | 'right';

export const HANDS = ['left', 'right'] as const;

export const otherHand = (hand: Hand): Hand => (hand === 'left' ? 'right' : 'left');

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
