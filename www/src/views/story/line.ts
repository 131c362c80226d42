/** Plays as a story walks them: a tree in which every position is worked out once. */
import type {
  Advice,
  Choice,
  Frame,
  Move,
  Program,
  Settings,
  Verdict,
} from '../../../pkg/tso_games.js';
import { Machine } from '../../core/wasm/solver.ts';
import { milestonesOf, type Milestone } from '../../drawing/board/milestones.ts';
import { moveKey, sameMove } from '../../core/state/match.ts';
import { taking } from '../../core/state/models.ts';
import type { Drawn } from '../../core/state/program.ts';
import type { Solving } from '../../core/state/solving.ts';

interface Game {
  program: Program;
  settings: Settings;
  machine: Machine;
  /** Both are absent under `dual`. */
  solving?: Solving;
  verdict?: Verdict;
}

/** A play from the start of a game. */
export class Line {
  readonly game: Game;
  readonly frame: Frame;
  readonly before: Line | undefined;
  readonly moves: Move[];
  readonly milestones: Milestone[];
  readonly choices: Choice[];
  readonly #next = new Map<string, Line>();
  #advice: Promise<Advice | undefined> | undefined;

  static start({ text, program }: Drawn, settings: Settings, solving?: Solving): Line {
    const machine = new Machine(text, settings, true);
    return new Line(
      { program, settings, machine, solving, verdict: solving?.verdict },
      machine.start(),
    );
  }

  private constructor(game: Game, frame: Frame, before?: Line) {
    this.game = game;
    this.frame = frame;
    this.before = before;
    this.moves = before && frame.move ? [...before.moves, frame.move] : [];
    this.milestones = before
      ? [...before.milestones, ...milestonesOf(game.program, before.choices, frame)]
      : [];
    this.choices = game.machine.choices(frame.position);
  }

  get legal(): Choice[] {
    return this.choices.filter(({ disabled }) => !disabled);
  }

  allows(move: Move): boolean {
    return this.legal.some((choice) => sameMove(choice.move, move));
  }

  after(move: Move): Line {
    let next = this.#next.get(moveKey(move));
    if (!next) {
      next = new Line(this.game, this.game.machine.step(this.frame, move), this);
      this.#next.set(moveKey(move), next);
    }
    return next;
  }

  advice(): Promise<Advice | undefined> {
    return (this.#advice ??= Promise.resolve(this.game.solving?.ask('advise', this.moves)));
  }

  /** The line up to the move that is worth showing: the pass that ends a turn of updates is not. */
  get shown(): Line {
    const closes = this.frame.move?.kind === 'pass' && taking(this.before?.frame.move);
    return (closes && this.before) || this;
  }
}
