/** When a program is opened, its answer comes first: the search starts before the page is drawn. */
import { computed, effect, signal, untracked } from '@preact/signals';
import { Machine, parse, reach, solve } from '../wasm/solver.ts';
import { fetchWhole, isWhole } from '../wasm/load.ts';
import { sleep } from './async.ts';
import { mainPilot } from './main.ts';
import { drawn, opening, type Opening } from './program.ts';
import { reachUnder } from './searching.ts';
import { view } from './state.ts';

/** What may be spent on this thread. Most examples take less than a worker's reply is kept waiting. */
const GLANCE = { seconds: 0.005, megabytes: 8 };
/** Nobody misses a picture for so long. */
const PATIENCE_MS = 40;

const due = signal(false);

/** While this holds, pictures wait: drawing one takes longer than most searches. */
export const answerIsDue = computed(() => due.value);

/** Starts the search of the view. Only the gallery's programs are trusted to spare this thread. */
function startSearch({ isExample }: Opening) {
  if (!drawn.value) return undefined;
  const { text, program } = drawn.value;
  const { settings } = program;
  const mayGlance = isExample && isWhole.peek();
  if (view.value === 'reach') {
    const searching = reachUnder(settings.semantics);
    const answer = mayGlance && reach(text, settings.semantics, GLANCE);
    if (answer && !answer.exhausted) searching?.settle(answer);
    else searching?.anticipate();
    return searching;
  }
  const solving = mainPilot.solving.value;
  solving?.anticipate();
  if (mayGlance && solving && !solving.verdict) {
    const solution = solve(text, settings, GLANCE);
    solving.settle(solution.verdict());
    solution.free();
  }
  return solving;
}

function awaitAnswer(opened: Opening): (() => void) | undefined {
  const search = startSearch(opened);
  if (!search) return undefined;
  due.value = true;
  let timer = setTimeout(end, PATIENCE_MS);
  let frame = 0;
  const stopWatching = search.status.subscribe(({ kind }) => {
    if (kind === 'solving' || kind === 'searching') return;
    frame ||= requestAnimationFrame(() => {
      clearTimeout(timer);
      timer = setTimeout(end);
    });
  });
  function end(): void {
    clearTimeout(timer);
    cancelAnimationFrame(frame);
    stopWatching();
    due.value = false;
  }
  return end;
}

/** Browsers compile a function when it is first called, so the first text of a format is slow. */
export async function warmUp(texts: readonly string[]): Promise<void> {
  await fetchWhole();
  for (const text of isWhole.peek() ? texts : []) {
    await sleep(30);
    const settings = parse(text).program?.settings;
    if (!settings) continue;
    await sleep(0);
    const machine = new Machine(text, settings, false);
    machine.choices(machine.frame(reach(text, settings.semantics, GLANCE).run ?? []).position);
    machine.free();
  }
}

export function giveHeadStarts(): void {
  effect(() => {
    const opened = opening.value;
    return opened.isChosen ? untracked(() => awaitAnswer(opened)) : undefined;
  });
}
