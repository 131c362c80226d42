/** The kinds of task that a level sets: when each is done, and the hint for it. Both are the solver's. */
import type { Move, Player } from '../../../pkg/tso_games.js';
import { sameMove, type Match } from '../../core/state/match.ts';
import type { Pilot } from '../../core/state/pilot.ts';
import { reachUnder } from '../../core/state/searching.ts';
import { choiceLabel } from '../../drawing/board/TurnBar.tsx';
import { equation, messageText, processNames } from '../../drawing/typeset/phrases.ts';

export interface Hint {
  text: string;
  /** The move to point at. */
  move?: Move;
  /** A run to watch. */
  run?: Move[];
}

export interface Task {
  /** The side that the visitor takes against the solver. Without one she makes every step. */
  plays?: Player;
  /** How many fences she may place. */
  fences?: number;
  /** What the solver has confirmed, once the task is done. */
  done: (pilot: Pilot) => string | undefined;
  /** Why this attempt has failed, if it has. */
  failed?: (pilot: Pilot) => string | undefined;
  /** Absent while the solver thinks. */
  hint: (pilot: Pilot) => Hint | undefined;
}

function reachability({ game }: Match) {
  return game.value && reachUnder(game.value.settings.semantics)?.answer;
}

const hasFinished = ({ choices }: Match) => !choices.value.some(({ move }) => move.kind === 'run');

function pointAt(match: Match, move: Move | undefined, lead: string): Hint | undefined {
  const choice = match.choices.value.find((choice) => sameMove(choice.move, move));
  const frame = match.frame.value;
  return choice && frame && { text: `${lead} ${choiceLabel(choice, frame)}.`, move };
}

/** What is left of a run that enters a target after the moves `made`, if that still enters one. */
function restOf(match: Match, run: Move[], made: Move[]): Move[] | undefined {
  const rest = [...run];
  for (const move of made) {
    const at = rest.findIndex((other) => sameMove(other, move));
    if (at >= 0) rest.splice(at, 1);
  }
  const machine = match.game.value?.machine;
  const read = machine?.parsePlay(machine.printPlay([...made, ...rest]));
  return read && !read.error && machine?.frame(read.moves).inTarget ? rest : undefined;
}

export const reachTarget: Task = {
  done: ({ match }) => (match.frame.value?.inTarget ? 'That is the target.' : undefined),
  failed: ({ match }) =>
    hasFinished(match) ? 'Both processes have finished, but not in the target.' : undefined,
  hint({ match }) {
    const run = reachability(match)?.run;
    const made = match.made.value;
    for (let back = 0; run && back <= made.length; back++) {
      const rest = restOf(match, run, made.slice(0, made.length - back));
      if (rest && back === 0) return pointAt(match, rest[0], 'The solver would go on with');
      if (rest)
        return {
          text: `The solver has a way from ${back === 1 ? 'one move' : `${back} moves`} back. Undo.`,
        };
    }
    return undefined;
  },
};

export const failToReach: Task = {
  done({ match }) {
    const answer = reachability(match);
    return hasFinished(match) && answer?.reachable === false
      ? 'You could not, and nobody can: the solver has checked every run.'
      : undefined;
  },
  hint({ match }) {
    const move = match.choices.value.find(({ disabled }) => !disabled)?.move;
    return reachability(match)?.reachable === false
      ? pointAt(
          match,
          move,
          'The solver finds no way either. To see why, play to the end, say with',
        )
      : undefined;
  },
};

export const mend: Task = {
  fences: 2,
  done: ({ match }) =>
    reachability(match)?.reachable === false
      ? 'The solver finds no way in, however long the buffers grow.'
      : undefined,
  failed: ({ match }) =>
    reachability(match)?.reachable ? 'The solver can still get both into cs.' : undefined,
  hint({ match }) {
    const run = reachability(match)?.run;
    const game = match.game.value;
    if (!run || !game) return undefined;
    const { program, machine } = game;
    for (const { events, position } of machine.replay(run)) {
      const read = events.find((event) => event.kind === 'read');
      const waiting = read && position.configuration.buffers[read.process]?.messages.at(-1);
      if (!waiting) continue;
      const reader = `${processNames(program, [read.process])} reads ${equation(program, read)}`;
      const text = `In the solver’s run, ${reader} while ${messageText(program, waiting)} is still in its buffer.`;
      return { text, run };
    }
    return undefined;
  },
};

/** The solver's move for the visitor, who is the update player. */
function advised(pilot: Pilot, lead: string): Hint | undefined {
  return pilot.awaitsVisitor.value
    ? pointAt(pilot.match, pilot.advice.value?.best, lead)
    : undefined;
}

const isLost = ({ advice }: Pilot) => advice.value?.outlook.winner === 'process';

export const beatTheSolver: Task = {
  plays: 'update',
  done({ match }) {
    const ending = match.frame.value?.ending;
    return ending?.winner === 'update' ? ending.text : undefined;
  },
  failed: (pilot) =>
    isLost(pilot) ? 'The win has slipped: from here the solver can escape for ever.' : undefined,
  hint: (pilot) =>
    isLost(pilot)
      ? { text: 'No move wins from here. Undo.' }
      : advised(pilot, 'In your place the solver would choose:'),
};

export const failToBeatIt: Task = {
  plays: 'update',
  done: (pilot) =>
    isLost(pilot) && pilot.advice.value?.lasso?.starved.length === 0
      ? 'The play has come round in a fair loop, which the solver can keep up whatever you do.'
      : undefined,
  hint: (pilot) =>
    isLost(pilot)
      ? advised(pilot, 'The solver finds no move that wins for you. See for yourself:')
      : undefined,
};
