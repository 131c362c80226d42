/** What there is to draw of an automaton, measured and ready to be laid out. */
import type { Process, Program } from '../../../pkg/tso_games.js';
import type { Sketch } from '../../core/layout/layOut.ts';
import { atLeast } from '../typeset/legible.ts';
import { measure } from '../typeset/measure.ts';
import { instructionRuns, nameRuns, type Run } from '../typeset/runs.ts';

export const FONT = 17;
/** The size of the words that explain the stage. */
export const noteFont = () => atLeast(FONT, 12);
export const ROW = 21;
const STATE = 34;

/** An automaton up to this size is drawn whole. Layout takes time, and more would be a hairball. */
const WHOLE = { states: 120, arrows: 200 };
/** Of a larger one, this much around the current state is drawn. */
const PART = { states: 40, arrows: 64 };
const MOST_ROWS = 6;

export interface FigureState {
  id: number;
  runs: Run[];
  initial: boolean;
  target: 'local' | 'joint' | undefined;
  /** Whether some arrows out of it are not drawn. */
  cut: boolean;
}

/** All transitions between two states. A row without a transition counts those left out. */
export interface FigureArrow {
  from: number;
  to: number;
  rows: { transition?: number; runs: Run[] }[];
}

export interface Figure {
  whole: boolean;
  states: FigureState[];
  arrows: FigureArrow[];
  sketch: Sketch;
}

/** By source state, then by target state: the transitions. */
type Bundles = Map<number, number[]>[];

const bundlesOf = new WeakMap<Process, Bundles>();

function bundles(process: Process): Bundles {
  let found = bundlesOf.get(process);
  if (!found) {
    const built: Bundles = [];
    process.transitions.forEach(({ from, to }, transition) => {
      const out = (built[from] ??= new Map());
      const parallel = out.get(to);
      if (parallel) parallel.push(transition);
      else out.set(to, [transition]);
    });
    bundlesOf.set(process, (found = built));
  }
  return found;
}

/** The states and arrows met first on a walk from `roots`, breadth first. */
function explore(out: Bundles, roots: number[], limit: typeof PART) {
  const states = new Set(roots);
  const [arrows, cut] = [new Array<[number, number]>(), new Set<number>()];
  for (const from of states) {
    for (const to of out[from]?.keys() ?? []) {
      if (arrows.length === limit.arrows || (!states.has(to) && states.size === limit.states)) {
        cut.add(from);
        break;
      }
      states.add(to);
      arrows.push([from, to]);
    }
  }
  return { states: [...states], arrows, cut };
}

function rows(program: Program, process: Process, transitions: number[]): FigureArrow['rows'] {
  const shown = transitions.length > MOST_ROWS ? transitions.slice(0, MOST_ROWS - 1) : transitions;
  const labelled = shown.flatMap((transition) => {
    const instruction = process.transitions[transition]?.instruction;
    return instruction ? [{ transition, runs: instructionRuns(program, instruction) }] : [];
  });
  const more = transitions.length - shown.length;
  return more > 0 ? [...labelled, { runs: [{ text: `${more} more` }] }] : labelled;
}

function sketch(states: FigureState[], arrows: FigureArrow[]): Sketch {
  const place = new Map(states.map(({ id }, index) => [id, index]));
  return {
    states: states.map(({ runs, target }) => {
      const [width, ring] = [measure(runs, FONT), target ? 6 : 0];
      return { width: (width <= STATE - 10 ? STATE : width + 18) + ring, height: STATE + ring };
    }),
    arrows: arrows.map(({ from, to, rows }) => ({
      from: place.get(from) ?? 0,
      to: place.get(to) ?? 0,
      width: Math.max(...rows.map(({ runs }) => measure(runs, FONT))) + 12,
      height: rows.length * ROW,
    })),
  };
}

/** The automaton of process number `index`, or if it is too large, the part around `current`. */
export function figure(program: Program, process: Process, index: number, current: number): Figure {
  const out = bundles(process);
  const whole =
    process.states.length <= WHOLE.states &&
    out.reduce((sum, arrows) => sum + arrows.size, 0) <= WHOLE.arrows;
  const part = whole
    ? explore(out, [process.initial, ...process.states.keys()], WHOLE)
    : explore(out, [current], PART);
  const local = new Set(process.targets);
  const joint = new Set(
    program.jointTargets.flat().flatMap((at) => (at.process === index ? [at.state] : [])),
  );
  const states = part.states.map((id): FigureState => ({
    id,
    runs: nameRuns(process.states[id] ?? ''),
    initial: id === process.initial,
    target: local.has(id) ? 'local' : joint.has(id) ? 'joint' : undefined,
    cut: part.cut.has(id),
  }));
  const arrows = part.arrows.map(([from, to]) => ({
    from,
    to,
    rows: rows(program, process, out[from]?.get(to) ?? []),
  }));
  return { whole, states, arrows, sketch: sketch(states, arrows) };
}

/** Whether a play can go on in this figure, which then stays still. */
export function covers({ states }: Figure, current: number): boolean {
  return states.some(({ id, cut }, index) => id === current && (!cut || index === 0));
}
