/** The stage on which a fair run is played, round and round. Like every run, it has no turns. */
import { computed } from '@preact/signals';
import type { Move } from '../../../pkg/tso_games.js';
import { Match, sameMove } from '../../core/state/match.ts';
import { Pilot, type Loop } from '../../core/state/pilot.ts';
import { searching, settings } from './liveness.ts';

const steps = (moves: Move[] = []) => moves.filter(({ kind }) => kind !== 'pass');

/** The run of the answer: a lasso, a run into a target, or else one that may have got stuck. */
export const found = computed(() => {
  const answer = searching.value?.answer;
  if (!answer) return undefined;
  const ending = answer.stuck === false ? [] : answer.deadlockRun;
  const [stem, loop] = [steps(answer.stem ?? ending), steps(answer.loop)];
  // The core counts the passes too. Between two instructions no process changes its state.
  const turns = (answer.loop ?? []).flatMap(({ kind }, index, all) => {
    const next = all.findIndex((move, at) => at >= index && move.kind === 'run');
    return kind === 'pass' ? [] : [Math.max(0, next)];
  });
  return { stem, loop, turns, round: answer.round, moves: [...stem, ...loop] };
});

class LassoPilot extends Pilot {
  override readonly solving = computed(() => undefined);
  override readonly awaitsVisitor = computed(() => false);

  /** The lasso, as long as the play on the stage keeps to it and has all of it. */
  readonly #lasso = computed(() => {
    const [lasso, moves] = [found.value, this.match.moves.value];
    if (!lasso?.round || moves.length < lasso.moves.length) return undefined;
    const { stem, loop } = lasso;
    const isHers = (move: Move, index: number) =>
      sameMove(move, stem[index] ?? loop[(index - stem.length) % loop.length]);
    return moves.every(isHers) ? { ...lasso, round: lasso.round } : undefined;
  });

  override readonly canGoOn = computed(
    () => !this.match.atEnd.value || this.#lasso.value !== undefined,
  );

  override readonly loop = computed((): Loop | undefined => {
    if (!this.#lasso.value) return undefined;
    const { stem, loop, turns, round } = this.#lasso.value;
    const past = this.match.position.value - stem.length;
    const rounds = Math.max(0, Math.ceil(past / loop.length) - 1);
    const start = stem.length + rounds * loop.length;
    const end = Math.min(start + loop.length, this.match.moves.value.length);
    const isClosed = past > 0 && past % loop.length === 0;
    const turn = past < 0 ? undefined : turns[past % loop.length];
    return { start, end, round, isClosed, turn };
  });

  /** At the end it goes back to where it stood a round ago, unless a buffer has grown since. */
  protected override step(): Promise<boolean> {
    const [{ match }, lasso] = [this, this.#lasso.peek()];
    if (!lasso || !match.atEnd.peek()) return super.step();
    const position = match.position.peek();
    const offset = (position - lasso.stem.length) % lasso.loop.length;
    const next = lasso.loop[offset];
    if (!lasso.round.growing) match.seek(lasso.stem.length + offset + 1);
    else if (next) match.move(next, 'solver');
    return Promise.resolve(!lasso.round.growing || match.position.peek() > position);
  }
}

export const lassoPilot = new LassoPilot(
  new Match('lasso', () => ({ turns: false, settings: settings.value })),
);
