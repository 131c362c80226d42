/** A worker can look for the answer while the page draws the program that was just opened. */
import { effect, untracked } from '@preact/signals';
import { mainPilot } from './main.ts';
import { drawn, opening } from './program.ts';
import { reachUnder } from './searching.ts';
import { view } from './state.ts';

function anticipate(): void {
  const semantics = drawn.value?.program.settings.semantics;
  if (view.value !== 'reach') mainPilot.solving.value?.anticipate();
  else if (semantics) reachUnder(semantics)?.anticipate();
}

export function giveHeadStarts(): void {
  effect(() => {
    if (opening.value.isChosen) untracked(anticipate);
  });
}
