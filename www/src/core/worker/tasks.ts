/** All that runs off the main thread. */
import type { Budget, Semantics, Settings, Solution } from '../../../pkg/tso_games.js';
import {
  fairRunWithCertificate,
  fences,
  formulaVacuity,
  outcomes,
  parse,
  reach,
  reachCertified,
  solve,
  solveAside,
  spinningRun,
} from '../wasm/solver.ts';
import smallGame from '../gallery/programs/three-processes.tso?raw';
import { layOut, type Sketch } from '../layout/layOut.ts';
import { untangle, type Item, type Tie } from '../layout/untangle.ts';
import type { Report } from './protocol.ts';

/** What a solution can be asked. */
export type Question = Exclude<keyof Solution, 'free' | 'resume' | symbol>;

/** A worker keeps the one game that it solved last. */
let kept: Solution | undefined;

function solution(): Solution {
  if (!kept) throw new Error('The game has not been solved.');
  return kept;
}

function keep(search: () => Solution) {
  kept?.free();
  kept = undefined;
  kept = search();
  return kept.verdict();
}

/** A search on a program under one memory model, as a task. */
function underModel<Answer>(
  search: (text: string, semantics: Semantics, budget: Budget, report: Report) => Answer,
) {
  return (report: Report, text: string, semantics: Semantics, budget: Budget) =>
    search(text, semantics, budget, report);
}

export const tasks = {
  layOut: (_: Report, sketch: Sketch) => layOut(sketch),
  untangle: (_: Report, columns: Item[][], ties: Tie[]) => untangle(columns, ties),
  read: (_: Report, text: string) => {
    const start = performance.now();
    return { reading: parse(text), milliseconds: performance.now() - start };
  },
  solve: (report: Report, text: string, settings: Settings, budget: Budget) =>
    keep(() => solve(text, settings, budget, report)),
  solveAside: (_: Report, text: string, settings: Settings, budget: Budget) =>
    keep(() => solveAside(text, settings, budget)),
  // `reach` is another function once the whole module has come, so it is looked up for each call.
  reach: underModel((...args) => reach(...args)),
  reachCertified: underModel(reachCertified),
  fences: underModel(fences),
  outcomes: underModel(outcomes),
  fairRun: (report: Report, text: string, settings: Settings, budget: Budget) => {
    const { answer, certificate } = fairRunWithCertificate(text, settings, budget, report);
    return { ...answer, certificate };
  },
  spinningRun: (_: Report, text: string, settings: Settings, budget: Budget) =>
    spinningRun(text, settings, budget),
  formulaVacuity: (_: Report, text: string, settings: Settings, budget: Budget) =>
    formulaVacuity(text, settings, budget),
  resume: (report: Report, budget: Budget) => solution().resume(budget, report),
  ask: (_: Report, question: Question, args: unknown[]) =>
    (solution()[question] as (...args: unknown[]) => unknown)(...args),
};

/** A worker's first game takes several times as long as its second. */
export function warmUp(): void {
  const game = solve(
    smallGame,
    { objective: 'safety', fairness: 'process', semantics: 'store' },
    { megabytes: 8 },
  );
  game.verdict();
  game.advise([]);
  game.free();
}

export type Tasks = typeof tasks;
