/** Automata with their layouts, which a worker computes. */
import { signal, type ReadonlySignal } from '@preact/signals';
import { useMemo, useRef } from 'preact/hooks';
import type { Process, Program } from '../../../pkg/tso_games.js';
import type { Layout, Sketch } from '../../core/layout/layOut.ts';
import { messageOf, notice } from '../../core/state/notices.ts';
import { readingOf } from '../../core/state/program.ts';
import { processesAs } from '../../core/state/state.ts';
import { Engine } from '../../core/worker/client.ts';
import { covers, figure, type Figure } from './figure.ts';
import { listingOf, scriptOf, type Listing } from './listing.ts';
import type { StageProps } from './scene.ts';

export interface Drawing {
  figure: Figure;
  layout: Layout;
  /** From left to right, where that may suit a wide screen better. */
  sideways?: Layout;
}

/** A process as it stands on the stage. */
export type Form = Drawing | Listing;

export const isListing = (form: Form): form is Listing => 'script' in form;

/** By process, its source if it is to be shown so. */
export function useListings(
  program: Program | undefined,
  fences: StageProps['fences'],
): (Listing | undefined)[] {
  const reading = program && processesAs.value === 'source' ? readingOf(program) : undefined;
  return useMemo(
    () =>
      reading?.source.map((source, process) => {
        if (!program || source.states.length === 0) return undefined;
        const own = fences?.filter((fence) => fence.process === process) ?? [];
        return listingOf(scriptOf(program, process, source, reading.format, own));
      }) ?? [],
    [reading, fences],
  );
}

/** Only a few automata of middling size can fit the screen sideways and not upright. */
const MAY_TURN = { processes: 4, fewestStates: 4, mostStates: 16 };
const MOST_KEPT = 600;
const engine = new Engine();
const layouts = new Map<string, ReadonlySignal<Layout | undefined>>();

/** Equal sketches share a layout, so most edits redraw at once. */
function layoutOf(sketch: Sketch): ReadonlySignal<Layout | undefined> {
  const key = JSON.stringify(sketch);
  const known = layouts.get(key);
  if (known) return known;
  if (layouts.size === MOST_KEPT) layouts.clear();
  const layout = signal<Layout>();
  layouts.set(key, layout);
  engine.call('layOut', [sketch]).then(
    (result) => (layout.value = result),
    (error: unknown) => {
      layouts.delete(key);
      notice(`An automaton could not be drawn. ${messageOf(error)}`);
    },
  );
  return layout;
}

interface Entry {
  figure: Figure;
  layout: ReadonlySignal<Layout | undefined>;
  sideways: ReadonlySignal<Layout | undefined> | undefined;
  drawing?: Drawing;
}

/** A drawing of each process around its state in `states`, or its listing, once all are laid out. */
export function useDrawings(
  program: Program | undefined,
  states: readonly number[],
  upright = false,
  listings: (Listing | undefined)[] = [],
): Form[] | undefined {
  const entries = useRef(new WeakMap<Process, Entry>()).current;
  if (!program) return undefined;
  const drawings = program.processes.map((process, index) => {
    if (listings[index]) return listings[index];
    const current = states[index] ?? process.initial;
    let entry = entries.get(process);
    if (!entry || !covers(entry.figure, current)) {
      const next = figure(program, process, index, current);
      const { length } = next.states;
      const mayTurn =
        !upright &&
        program.processes.length <= MAY_TURN.processes &&
        next.whole &&
        length >= MAY_TURN.fewestStates &&
        length <= MAY_TURN.mostStates;
      const sideways = mayTurn ? layoutOf({ ...next.sketch, sideways: true }) : undefined;
      entries.set(process, (entry = { figure: next, layout: layoutOf(next.sketch), sideways }));
    }
    const [layout, sideways] = [entry.layout.value, entry.sideways?.value];
    if (!layout || (entry.sideways && !sideways)) return undefined;
    return (entry.drawing ??= { figure: entry.figure, layout, sideways });
  });
  return drawings.every((drawing) => drawing !== undefined) ? drawings : undefined;
}
