/** Which example is on screen. A title does not tell: it outlasts edits, and a link may have any. */
import { computed } from '@preact/signals';
import { parse } from '../wasm/solver.ts';
import { differInSettingsOnly, parsed, text } from '../state/program.ts';
import { title, type State } from '../state/state.ts';
import { programOf, type Entry } from './examples.ts';
import { GALLERY } from './tour.ts';

function entryCalled(name: string): Entry | undefined {
  return GALLERY.flatMap(({ examples }) => examples).find((entry) => entry.title === name);
}

/** The text that one edits in the example of this name: its program, or a construction's source. */
export function exampleCalled(name: string): string | undefined {
  const entry = entryCalled(name);
  return entry && ('source' in entry ? entry.source.text : programOf(entry));
}

/** Whether the gallery can give this program again. */
export function isExample({ title, program }: State): boolean {
  const entry = entryCalled(title);
  return entry !== undefined && programOf(entry) === program;
}

/** The example whose program is on screen, and whether it is in the game that it opens in. */
export const shownExample = computed(() => {
  const entry = entryCalled(title.value);
  if (!entry || !parsed.value.program) return undefined;
  const original = programOf(entry);
  if (original === text.value) return { entry, inOwnGame: true };
  if (!differInSettingsOnly(original, text.value)) return undefined;
  const own = parse(original).program?.settings;
  return {
    entry,
    inOwnGame: JSON.stringify(own) === JSON.stringify(parsed.value.program.settings),
  };
});

export const isEditedExample = computed(
  () => entryCalled(title.value) !== undefined && shownExample.value === undefined,
);
