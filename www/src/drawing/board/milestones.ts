import type { Choice, Frame, Player, Program } from '../../../pkg/tso_games.js';
import { mover } from '../../core/state/match.ts';
import { messageRuns, nameRuns, type Run } from '../typeset/runs.ts';

/**
 * A decision that the other player has to live with: a write reaches memory, or a process branches.
 * Who makes them, and when, is what store and load buffers differ in.
 */
export interface Milestone {
  kind: 'write' | 'branch';
  by: Player;
  process: number;
  runs: Run[];
}

/** The milestones of the move that led to `frame`, which was one of `choices`. */
export function milestonesOf(
  program: Program,
  choices: Choice[],
  { move, events }: Frame,
): Milestone[] {
  if (!move) return [];
  return events.flatMap((event): Milestone[] => {
    const made = { by: mover(move), process: event.process };
    if (event.kind === 'updated' || event.kind === 'stored') {
      const message = event.kind === 'updated' ? event.message : { ...event, own: false };
      return [{ ...made, kind: 'write', runs: messageRuns(program, message) }];
    }
    const process = program.processes[event.process];
    if (event.kind !== 'moved' || !process) return [];
    const couldGoElsewhere = choices.some(({ move, disabled }) => {
      if (disabled || move.kind !== 'run' || move.process !== event.process) return false;
      return process.transitions[move.transition]?.to !== event.to;
    });
    const runs = [
      ...nameRuns(process.name),
      { text: ' → ' },
      ...nameRuns(process.states[event.to] ?? ''),
    ];
    return couldGoElsewhere ? [{ ...made, kind: 'branch', runs }] : [];
  });
}
