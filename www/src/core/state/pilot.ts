import { batch, computed, signal, type ReadonlySignal } from '@preact/signals';
import type { Advice, Move, Player, Round } from '../../../pkg/tso_games.js';
import { latestOnly, Queue, sleep } from './async.ts';
import { modelOf } from './models.ts';
import { mover, sameMove, type Match } from './match.ts';
import { error } from './program.ts';
import { solvingOf, type Solving } from './solving.ts';
import { display, side } from './state.ts';

/** How long a move is left on the stage before the next, in milliseconds. */
function pause(made: readonly Move[]): number {
  const [last, beforeLast] = [made.at(-1), made.at(-2)];
  if (!last) return 100;
  if (last.kind !== 'pass') return 1150;
  return beforeLast?.kind === 'run' ? 750 : 350;
}

export function visitorPlays(player: Player): boolean {
  return side.value === player || side.value === 'both';
}

/** Moves of a play that can repeat for ever, from position `start` to `end`. */
export interface Loop {
  start: number;
  end: number;
  round: Round;
  /** Whether the play has just come round. */
  isClosed: boolean;
  /** If the play is in the loop: where it stands, as the parts of `round` count. */
  turn: number | undefined;
}

/** The solver at a match: it gives the verdict, rates the moves, and plays the sides left to it. */
export class Pilot {
  readonly match: Match;
  readonly #queue = new Queue();
  readonly #inTurn = latestOnly();
  /** Tells a run from the ones that were paused before it. */
  readonly #run = signal<object | undefined>(undefined);

  constructor(match: Match) {
    this.match = match;
  }

  /** Absent while the text has an error, and under a model that has no game. */
  readonly solving: ReadonlySignal<Solving | undefined> = computed(() => {
    const game = this.match.game.value;
    if (!game || error.value || !modelOf(game.settings.semantics).hasGame) return undefined;
    return solvingOf(game.text, game.settings);
  });

  readonly #verdict = computed(() => this.solving.value?.verdict);

  readonly #request = computed(() => {
    const [solving, made] = [this.solving.value, this.match.made.value];
    if (!solving || !this.match.game.value?.turns || !this.#verdict.value) return undefined;
    const answer = signal<Advice>();
    const done = this.#inTurn(() => solving.ask('advise', made));
    return { answer, done: done.then((advice) => (answer.value = advice)) };
  });

  /** For the present position, and never for another. */
  readonly advice = computed(() => this.#request.value?.answer.value);
  readonly thinking = computed(() => this.#request.value !== undefined && !this.advice.value);
  readonly running = computed(() => this.#run.value !== undefined);

  readonly loop = computed((): Loop | undefined => {
    const { start = 0, round } = this.advice.value?.lasso ?? {};
    return round && { start, end: this.match.position.value, round, isClosed: true, turn: 0 };
  });

  readonly canGoOn = computed(
    () =>
      !this.match.atEnd.value ||
      (this.#request.value !== undefined && !this.match.frame.value?.ending),
  );

  readonly awaitsVisitor = computed(() => {
    const { ending, position } = this.match.frame.value ?? {};
    return this.match.atEnd.value && !ending && !!position?.turn && visitorPlays(position.turn);
  });

  /** Steps are queued, so keys pressed faster than the solver answers all count, in order. */
  forward(): void {
    this.pause();
    this.#queue.add(() => this.step());
  }

  seek(target: (position: number) => number): void {
    this.pause();
    this.#queue.add(() => {
      this.match.seek(target(this.match.position.peek()));
      // A speaker has no timeline by which to find her way back.
      if (display.value === 'present') this.match.endDetour();
    });
  }

  /** A move by the visitor. The solver answers it, unless she plays both sides or gives a talk. */
  move(move: Move): void {
    batch(() => {
      this.pause();
      this.match.move(move, 'visitor');
    });
    if (side.value !== 'neither' || display.value !== 'present') this.answer(mover(move));
  }

  /** Lets the solver play up to the visitor's turn. If she has taken no side, she is `standIn`. */
  answer(standIn?: Player): void {
    const turn = this.match.frame.peek()?.position.turn;
    const isHers = (player: Player) => player === standIn || visitorPlays(player);
    if (!turn || isHers(turn) || !(isHers('process') || isHers('update'))) return;
    void this.#playOn(pause(this.match.made.peek()) * 0.7, isHers);
  }

  /** In a new game the solver makes the opening move if that is its own, or the one that it owed. */
  begin(): void {
    const isDue = this.match.play.peek().text === '' || this.running.peek();
    if (isDue && this.solving.peek()) this.answer();
  }

  /** A click that came before the solver's turn was over: it moves at once, and then so does she. */
  hurry(move: Move): void {
    const { match } = this;
    const solverIsNext = () => {
      const turn = match.frame.peek()?.position.turn;
      return turn !== undefined && turn !== mover(move) && !visitorPlays(turn);
    };
    if (!solverIsNext() || !this.#request.peek()) return;
    this.pause();
    this.#queue.add(async () => {
      while (solverIsNext()) if (!(await this.step())) return;
      const choice = match.choices.peek().find((other) => sameMove(other.move, move));
      if (choice && !choice.disabled) this.move(move);
    });
  }

  /** Takes back the last move; against the solver, all since the visitor's own. */
  undo(): void {
    this.pause();
    const solverIsNext = () => {
      const turn = this.match.frame.peek()?.position.turn;
      return turn !== undefined && side.value !== 'neither' && !visitorPlays(turn);
    };
    batch(() => {
      do this.match.undo();
      while (this.match.position.peek() > 0 && solverIsNext());
    });
  }

  play(): void {
    if (!this.canGoOn.peek()) this.match.seek(0);
    void this.#playOn(0);
  }

  pause(): void {
    this.#run.value = undefined;
  }

  /** Makes the next move of the play, or else the solver's. Says whether there was one. */
  protected async step(): Promise<boolean> {
    const { match } = this;
    if (!match.atEnd.peek()) {
      match.seek(match.position.peek() + 1);
      return true;
    }
    const [request, position] = [this.#request.peek(), match.position.peek()];
    const best = (await request?.done)?.best;
    if (!best || request !== this.#request.peek()) return false;
    match.move(best, 'solver');
    return match.position.peek() > position;
  }

  /** Whether the play has gone round a loop since position `from`, with nobody to break out of it. */
  async #cameRound(from: number): Promise<boolean> {
    if (side.value !== 'neither' || !this.match.atEnd.peek()) return false;
    const lasso = (await this.#request.peek()?.done)?.lasso;
    return lasso !== undefined && lasso.start >= from;
  }

  /** Plays on until the end, the visitor's turn, or once round a loop. */
  async #playOn(delay: number, stopsFor?: (player: Player) => boolean): Promise<void> {
    const { match } = this;
    const [run, game, from] = [{}, match.game.peek(), match.position.peek()];
    const live = () => this.#run.peek() === run && match.game.peek() === game;
    const mayMove = () => {
      const { ending, position } = match.frame.peek() ?? {};
      const isHers = position?.turn !== undefined && stopsFor?.(position.turn) === true;
      return live() && !ending && !isHers && !this.awaitsVisitor.peek();
    };
    this.#run.value = run;
    for (let wait = delay; ; wait = pause(match.made.peek())) {
      await sleep(wait);
      if (!mayMove()) break;
      if (match.atEnd.peek() && this.solving.peek()?.status.peek().kind === 'solving') continue;
      if ((await this.#cameRound(from)) || !live() || !(await this.step()) || !mayMove()) break;
    }
    if (this.#run.peek() === run) this.pause();
  }
}
