/** The kinds of scene that stories are made of. They turn the solver's strategies into steps. */
import type { Move, Player } from '../../../pkg/tso_games.js';
import { modelOf, taking } from '../../core/state/models.ts';
import type { Line } from './line.ts';
import {
  forcedRun,
  loserOf,
  optionLabel,
  otherBranch,
  outcome,
  transitionOf,
  winnersMove,
} from './words.ts';

export interface Question {
  player: Player;
  options: { label: string; move: Move }[];
  picked: number;
  /** How many questions of the act came before. */
  number: number;
}

/** One step of a play with its sentence. A question asks for the move that comes next. */
export interface Step {
  text: string;
  line: Line;
  looping?: boolean;
  question?: Question;
}

/** A story on someone's own program must end too. */
export const MOST_STEPS = 40;
const MOST_OPTIONS = 5;
export const PASS: Move = { kind: 'pass' };

/** A turn of the loser. Waiting on the spot is left out, so that every story has finitely many ways. */
function options(line: Line): Move[] {
  const moves = line.legal.map(({ move }) => move);
  const { program, settings } = line.game;
  const matters = (move: Move) => {
    if (move.kind === 'run') {
      const edge = transitionOf(program, move);
      return edge?.from !== edge?.to || edge?.instruction.op === 'wr';
    }
    if (move.kind === 'pass' || modelOf(settings.semantics).direction === 'to-memory') return true;
    return program.processes[move.process]?.transitions.some(
      ({ instruction }) => instruction.op !== 'wr',
    );
  };
  return moves.filter(matters).slice(0, MOST_OPTIONS);
}

/** The whole turn that starts with `move`. */
function turn(line: Line, move: Move): Line {
  return taking(move) ? line.after(move).after(PASS) : line.after(move);
}

/** The option that shows most if the audience just goes on: messages pile up, and then move one by one. */
function suggestion(line: Line, moves: Move[]): number {
  if (line.frame.position.turn === 'process') return 0;
  const moreToCome = turn(line, PASS).legal.some(({ move }) => {
    const edge = transitionOf(line.game.program, move);
    return edge && edge.instruction.op !== 'rd';
  });
  const survives = (move: Move) => !turn(line, move).frame.ending;
  return Math.max(
    0,
    moves.findIndex((move) => survives(move) && (move.kind === 'pass') === moreToCome),
  );
}

async function solversStep(line: Line): Promise<Step | undefined> {
  const advice = await line.advice();
  if (!advice?.best) return undefined;
  const text = winnersMove(line, advice.best, advice);
  const next = line.after(advice.best);
  const done = taking(advice.best) && (await next.advice())?.best?.kind === 'pass';
  return { text, line: done ? next.after(PASS) : next };
}

/** Goes on from the last of `steps` to an end or a loop. The loser's moves come from `pick`. */
async function playOut(steps: Step[], pick?: (line: Line, moves: Move[]) => number): Promise<void> {
  for (let line = steps.at(-1)?.line; line; line = steps.at(-1)?.line) {
    const lasso = (await line.advice())?.lasso;
    const moves = pick && line.frame.position.turn === loserOf(line) ? options(line) : [];
    let step: Step | undefined;
    if (!line.frame.ending && !lasso && steps.length < MOST_STEPS) {
      const move = moves[moves.length > 1 ? (pick?.(line, moves) ?? 0) : 0];
      const forced = move?.kind === 'run' && moves.length === 1;
      step = move
        ? {
            line: turn(line, move),
            text: forced ? forcedRun(line, line.after(move)) : line.after(move).frame.text,
          }
        : await solversStep(line);
    }
    steps.push(step ?? { text: outcome(line, lasso), line, looping: lasso !== undefined });
    if (!step) return;
  }
}

/** A strategy with memory may go round a loop several times before it is seen to close. Once is enough. */
function withoutRepeats(steps: Step[]): Step[] {
  const seen = new Set<string>();
  return steps.filter(({ text, line, question }) => {
    const key = JSON.stringify([text, line.frame.position, line.frame.move]);
    const isNew = !seen.has(key);
    seen.add(key);
    return isNew || question;
  });
}

/** The solver plays both sides. */
export async function exhibition(start: Line, opening: string): Promise<Step[]> {
  const steps = [{ text: opening, line: start }];
  await playOut(steps);
  return withoutRepeats(steps);
}

/**
 * The audience plays the loser, by `picks`, and the solver's strategy answers. If they took one of
 * two branches of a process, the other is then played too.
 */
export async function duel(
  start: Line,
  opening: string,
  picks: readonly number[],
): Promise<Step[]> {
  const steps: Step[] = [{ text: opening, line: start }];
  let number = 0;
  let untried: { line: Line; move: Move } | undefined;
  await playOut(steps, (line, moves) => {
    const wanted = picks[number] ?? -1;
    const picked = moves[wanted] ? wanted : suggestion(line, moves);
    const [step, taken] = [steps.at(-1), moves[picked]];
    if (step && line.frame.position.turn) {
      const options = moves.map((move) => ({ move, label: optionLabel(line, move) }));
      step.question = { player: line.frame.position.turn, options, picked, number: number++ };
    }
    const goal = (move?: Move) => transitionOf(line.game.program, move)?.to;
    const sibling = moves.find(
      (move) =>
        goal(move) !== goal(taken) &&
        move.kind === 'run' &&
        taken?.kind === 'run' &&
        move.process === taken.process,
    );
    if (sibling) untried ??= { line, move: sibling };
    return picked;
  });
  if (!untried) return withoutRepeats(steps);
  const again = [
    { text: otherBranch(untried.line, untried.move), line: untried.line.after(untried.move) },
  ];
  await playOut(again, suggestion);
  return [steps, again].flatMap(withoutRepeats);
}
