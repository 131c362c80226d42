/**
 * The solver's functions, as the page and its workers call them. On the site they are at first those
 * of a small module that reads only automata. The whole module takes its place when it has come.
 */
import * as whole from '../../../pkg/tso_games.js';
import { first } from './first.ts';

export type Machine = whole.Machine;

/** Both modules have these. Where the first one reads no program, only the whole one can say why. */
export let {
  channelAfter,
  checkObjective,
  decode,
  decodeLink,
  detectFormat,
  Machine,
  models,
  parse,
  reach,
  reduce,
  solve,
  starvations,
  withSettings,
} = first;

/** These must wait for the whole module: see `isWhole` and `needWhole`. */
export const {
  exportPlay,
  exportProgram,
  fairRunWithCertificate,
  fences,
  formulaVacuity,
  importProgram,
  outcomes,
  reachCertified,
  solveAside,
  spinningRun,
  takesLong,
} = whole;

/** A compiled module, as the page hands it to a worker. */
export interface Compiled {
  module: WebAssembly.Module;
  isWhole: boolean;
}

/** Makes a module's functions callable on this thread. What the first one has made stays usable. */
export async function start({ module, isWhole }: Compiled): Promise<void> {
  const bindings = isWhole ? whole : first;
  await bindings.default({ module_or_path: module });
  ({
    channelAfter,
    checkObjective,
    decode,
    decodeLink,
    detectFormat,
    Machine,
    models,
    parse,
    reach,
    reduce,
    solve,
    starvations,
    withSettings,
  } = bindings);
}
