/** The sentences of a story. Each says only what the rules and the solver returned. */
import type { Advice, Move, Player, Program, Transition } from '../../../pkg/tso_games.js';
import { sameMove } from '../../core/state/match.ts';
import { modelOf, taking } from '../../core/state/models.ts';
import {
  capitalised,
  equation,
  instructionText,
  messageText,
  processNames,
} from '../../drawing/typeset/phrases.ts';
import type { Line } from './line.ts';

export function transitionOf(program: Program, move: Move | undefined): Transition | undefined {
  return move?.kind === 'run'
    ? program.processes[move.process]?.transitions[move.transition]
    : undefined;
}

/** What the last move did, in words that hold under every model. */
export function deed({ game: { program }, frame, before }: Line): string {
  const { move } = frame;
  if (move?.kind === 'pass' && !taking(before?.frame.move))
    return 'The update player moves no message.';
  const instruction = transitionOf(program, move)?.instruction;
  if (move?.kind !== 'run' || (instruction?.op !== 'rd' && instruction?.op !== 'wr'))
    return frame.text;
  const verb = instruction.op === 'rd' ? 'reads' : 'writes';
  return `${processNames(program, [move.process])} ${verb} ${equation(program, instruction)}.`;
}

/** `flush ⟨x, 1⟩ from P1`, or `deliver 2 messages to P3`. */
function updating(line: Line, move: Move): string {
  const { program, settings } = line.game;
  const { verb, direction } = modelOf(settings.semantics);
  const { events } = line.after(move).frame;
  const [first] = events;
  if (!first || !('message' in first)) return `${verb} nothing`;
  const what =
    events.length > 1 ? `${events.length} messages` : messageText(program, first.message);
  const whither = direction === 'to-memory' ? 'from' : 'to';
  return `${verb} ${what} ${whither} ${processNames(program, [first.process])}`;
}

export function bufferName({ game }: Line): string {
  return `${game.settings.semantics} buffers`;
}

export function winnerOf({ game }: Line): Player | undefined {
  return game.verdict?.winner === 'unknown' ? undefined : game.verdict?.winner;
}

export function loserOf(line: Line): Player | undefined {
  const winner = winnerOf(line);
  return winner && (winner === 'process' ? 'update' : 'process');
}

export function wins(line: Line): string {
  const winner = winnerOf(line);
  return winner ? `the ${winner} player wins` : 'the winner is unknown';
}

function destination(program: Program, move: Move): string {
  const process = move.kind === 'run' ? program.processes[move.process] : undefined;
  return process?.states[transitionOf(program, move)?.to ?? 0] ?? '';
}

/** A move of the winner, with what her alternatives would have cost her. */
export function winnersMove(line: Line, move: Move, advice: Advice): string {
  const { program, settings } = line.game;
  const next = line.after(move);
  const { text } = next.frame;
  const others = advice.moves.filter((rated) => !sameMove(rated.move, move));
  const loses = ({ outlook }: (typeof others)[number]) => outlook.winner === loserOf(line);
  const last = line.milestones.at(-1);
  if (move.kind === 'pass' && others.length > 0) {
    return advice.moves.length === line.legal.length && others.every(loses)
      ? `The update player waits: ${modelOf(settings.semantics).noun} now would lose her the game.`
      : text;
  }
  if (taking(move) && last?.kind === 'branch') {
    const process = program.processes[last.process];
    const state = process?.states[line.frame.position.configuration.states[last.process] ?? 0];
    return `Now that she has seen ${process?.name ?? ''} go to ${state ?? ''}, the update player chooses to ${updating(line, move)}.`;
  }
  const sibling = others.find(
    (rated) =>
      move.kind === 'run' &&
      rated.move.kind === 'run' &&
      rated.move.process === move.process &&
      loses(rated),
  );
  if (
    move.kind === 'run' &&
    sibling &&
    last?.kind === 'write' &&
    line.milestones.at(-2)?.kind === 'write'
  ) {
    const name = processNames(program, [move.process]);
    const [good, bad] = [destination(program, move), destination(program, sibling.move)];
    const goesThere = ({ move: other }: (typeof others)[number]) =>
      other.kind === 'run' && other.process === move.process && destination(program, other) === bad;
    if (good !== bad && others.filter(goesThere).every(loses))
      return `Knowing the order of the writes, the process player sends ${name} to ${good}; ${bad} would lose.`;
  }
  return text;
}

/** A move of the losing process player that was not put to the audience. */
export function forcedRun(line: Line, next: Line): string {
  const reason =
    line.legal.length === 1
      ? 'The process player has one move left'
      : 'Stalling cannot save the process player';
  return `${reason}: ${deed(next)}`;
}

/** Why the last step into a target cannot be taken here, if there is such a step. */
function barredTarget({ game: { program }, choices }: Line): string | undefined {
  for (const { move, disabled } of choices) {
    const process = move.kind === 'run' ? program.processes[move.process] : undefined;
    const to = transitionOf(program, move)?.to;
    if (disabled && to !== undefined && process?.targets.includes(to)) {
      return `${disabled}, which bars the way to ${destination(program, move)}`;
    }
  }
  return undefined;
}

export function outcome(line: Line, lasso: Advice['lasso']): string {
  const { program, settings } = line.game;
  if (line.frame.ending) return line.frame.ending.text;
  if (!lasso || !winnerOf(line)) return `The play goes on from here, and ${wins(line)}.`;
  if (lasso.starved.length > 0) {
    return `This can go on for ever, with no move for ${processNames(program, lasso.starved)}: ${wins(line)}.`;
  }
  const forEver = `can go on for ever${settings.fairness === 'process' ? ', and is fair' : ''}`;
  const barred = barredTarget(line);
  return barred
    ? `${barred}; this ${forEver}, so ${wins(line)}.`
    : `This ${forEver}, so ${wins(line)}.`;
}

export function otherBranch(line: Line, move: Move): string {
  const name = move.kind === 'run' ? processNames(line.game.program, [move.process]) : '';
  return `And had ${name} gone to ${destination(line.game.program, move)} instead?`;
}

/** If the winner put the writes of two processes in order: that, and whether she knew of a branch. */
function ordering(line: Line): string | undefined {
  const { milestones } = line;
  const writes = milestones.filter(({ kind }) => kind === 'write');
  const [branch, last] = [milestones.find(({ kind }) => kind === 'branch'), writes.at(-1)];
  const raced = writes.some(({ process }) => process !== last?.process);
  if (!last || !raced || last.by !== winnerOf(line)) return undefined;
  if (!branch) return `the ${last.by} player decides which write comes last`;
  const name = processNames(line.game.program, [branch.process]);
  return milestones.indexOf(branch) < milestones.indexOf(last)
    ? `the ${last.by} player orders the writes after seeing ${name}’s branch`
    : `the ${last.by} player has fixed their order before ${name} branches`;
}

/** The order of the writes is given as the cause only where each winner was seen to choose it. */
export function moral(store: Line, load: Line): string {
  if (winnerOf(store) && winnerOf(store) === winnerOf(load)) {
    return `In this game the buffers make no difference: ${wins(store)} with both.`;
  }
  const [left, right] = [ordering(store), ordering(load)];
  return left && right
    ? `With store buffers ${left}; with load buffers ${right}.`
    : `With store buffers ${wins(store)}; with load buffers ${wins(load)}.`;
}

/** A button's words for a move at a branch. */
export function optionLabel(line: Line, move: Move): string {
  const { program } = line.game;
  const instruction = transitionOf(program, move)?.instruction;
  if (move.kind !== 'run' || !instruction) return capitalised(updating(line, move));
  const name = processNames(program, [move.process]);
  const run = `${name}: ${instructionText(program, instruction)}`;
  const made = line.after(move).milestones.slice(line.milestones.length);
  if (!made.some(({ kind }) => kind === 'branch')) return run;
  return `${instruction.op === 'skip' ? name : run} → ${destination(program, move)}`;
}
