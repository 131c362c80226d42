/** Where the visitor is in the lesson. All of it goes into links. */
import { batch, computed, effect } from '@preact/signals';
import { Match } from '../../core/state/match.ts';
import { Pilot } from '../../core/state/pilot.ts';
import { open, text } from '../../core/state/program.ts';
import { display, side, textOption, update, view } from '../../core/state/state.ts';
import { LEVELS } from './levels.ts';
import { forgetTicks, keepTicks, ticks } from './ticks.ts';

function listOption(name: string) {
  const option = textOption(name);
  const items = computed(() => option.value.split('.').filter(Boolean));
  return {
    get value() {
      return items.value;
    },
    set: (items: readonly string[]) => option.set(items.toSorted().join('.')),
  };
}

/** Counted from 1. Without one, the lesson shows its contents. */
const number = textOption('level');
const passed = listOption('passed');
export const fences = listOption('fences');

/** Each level keeps its own play. */
export const STEPS = LEVELS.map((level, index) => ({
  ...level,
  number: index + 1,
  pilot: new Pilot(
    new Match(`level${index + 1}`, () => ({ turns: level.task.plays !== undefined })),
  ),
}));

export type Step = (typeof STEPS)[number];

const isOnScreen = ({ program, task }: Step) =>
  fences.value.length <= (task.fences ?? Infinity) && program(fences.value) === text.value;

/** The level that was asked for, whose program may have been changed since. */
export const asked = computed(() => STEPS.find((step) => String(step.number) === number.value));

export const current = computed(() =>
  asked.value && isOnScreen(asked.value) ? asked.value : undefined,
);

// The state is replaced whenever another program opens, so the ticks are also kept outside it.
effect(() => keepTicks(passed.value));

export const isPassed = (step: Step) => ticks.value.includes(String(step.number));

export function pass(step: Step): void {
  passed.set([...new Set([...ticks.value, String(step.number)])]);
}

export function clearTicks(): void {
  batch(() => {
    passed.set([]);
    forgetTicks();
  });
}

/** The whole lesson is one piece of work, so only entering it replaces a program. */
export function openLevel(step: Step): void {
  const shown = display.value;
  batch(() => {
    if (!STEPS.some(isOnScreen)) open({ program: step.program([]) }, { isChosen: true });
    update({
      program: step.program(fences.value),
      title: `Level ${step.number}: ${step.title}`,
      view: 'lesson',
    });
    number.set(String(step.number));
    passed.set(ticks.value);
    display.set(shown);
    side.set(step.task.plays ?? 'neither');
  });
}

export function startLesson(): void {
  const first = STEPS.find((step) => !isPassed(step)) ?? STEPS[0];
  if (first) openLevel(first);
}

export function showContents(): void {
  batch(() => {
    number.set('');
    update({ view: 'lesson' });
  });
}

/** From another view, returns to the level that was left. From a level, shows the contents. */
export function showLesson(): void {
  if (current.value && view.value !== 'lesson') openLevel(current.value);
  else showContents();
}

export function placeFences(step: Step, places: readonly string[]): void {
  batch(() => {
    step.pilot.pause();
    step.pilot.match.load([]);
    fences.set(places);
    update({ program: step.program(places) });
  });
}
