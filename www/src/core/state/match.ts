import { computed } from '@preact/signals';
import type {
  Diagnostic,
  Frame,
  Move,
  ParsedPlay,
  Player,
  Settings,
} from '../../../pkg/tso_games.js';
import { Machine } from '../wasm/solver.ts';
import { branchesBeside, captionsUpTo } from './lines.ts';
import { messageOf } from './notices.ts';
import { drawn, readingOf, remembered, type Drawn } from './program.ts';
import { isCaptioned, NO_PLAY, state, update, type Line, type Play } from './state.ts';

/** The longest play that can be read back from its text. */
const MOST_MOVES = 10_000;

export interface Rules {
  /** Where the game differs from the one that the program's text asks for. */
  settings?: Partial<Settings>;
  turns: boolean;
}

/** A line of play that was left for another, at `fork` moves from the start. */
export interface Branch {
  readonly fork: number;
  readonly line: Line;
  /** Its first move from there. */
  readonly move: Move;
}

export function sameMove(a: Move | undefined, b: Move | undefined): boolean {
  return a !== undefined && b !== undefined && moveKey(a) === moveKey(b);
}

/** How many first moves two plays share. */
function shared(a: readonly Move[], b: readonly Move[]): number {
  const parting = a.findIndex((move, index) => !sameMove(move, b[index]));
  return parting < 0 ? a.length : parting;
}

export function sameMoves(a: readonly Move[], b: readonly Move[]): boolean {
  return a.length === b.length && shared(a, b) === a.length;
}

export function moveKey(move: Move): string {
  switch (move.kind) {
    case 'run':
      return `run ${move.process} ${move.transition}`;
    case 'update':
      return `update ${move.process} ${move.count}`;
    case 'update-queue':
      return `update ${move.process} ${move.variable} ${move.count}`;
    case 'propagate':
      return `propagate ${move.process} ${move.variable}`;
    case 'pass':
      return 'pass';
  }
}

export function mover(move: Move): Player {
  return move.kind === 'run' ? 'process' : 'update';
}

/** One play of the current program, kept in the state under `name`, and the ways to change it. */
export class Match {
  readonly name: string;
  readonly #rules: () => Rules;
  /** A step in a long play would be slow if all were read and replayed again, so the last results are kept. */
  #written: { machine: Machine; text: string; moves: Move[] } | undefined;
  #replayed: { machine: Machine; moves: Move[]; frame: Frame }[] = [];

  constructor(name: string, rules: () => Rules) {
    this.name = name;
    this.#rules = rules;
  }

  readonly #setUp = computed(() => {
    try {
      return { game: drawn.value && this.#gameOf(drawn.value) };
    } catch (error) {
      return { obstacle: messageOf(error) };
    }
  });

  readonly game = computed(() => this.#setUp.value.game);
  /** Why there is no game, if the program cannot be unfolded for this match's rules. */
  readonly obstacle = computed(() => this.#setUp.value.obstacle);

  #gameOf({ text, program: written }: Drawn) {
    const { turns, settings: change } = this.#rules();
    const settings = { ...written.settings, ...change };
    const machine = new Machine(text, settings, turns);
    // The automata of an import depend on the model, and those of code on the locals in a formula.
    const { format, source = [] } = readingOf(written) ?? {};
    const isUnfolded = source.some(({ notation }) => notation !== 'automaton');
    const mayDiffer =
      (settings.semantics !== written.settings.semantics && format !== 'tso') ||
      (settings.objective !== written.settings.objective && isUnfolded);
    const program = (mayDiffer && remembered(machine.parsed()).program) || written;
    return { text, program, settings, turns, machine };
  }

  readonly play = computed(() => state.value.plays[this.name] ?? NO_PLAY);
  readonly #text = computed(() => this.play.value.text);

  readonly #read = computed<ParsedPlay>(() => {
    const [machine, text] = [this.game.value?.machine, this.#text.value];
    if (this.#written?.machine === machine && this.#written?.text === text)
      return { moves: this.#written.moves };
    return machine?.fitPlay(text) ?? { moves: [] };
  });

  /** The play as far as it fits the game. The rest stays in its text, and may come to fit again. */
  readonly moves = computed(() => this.#read.value.moves);
  /** Why the rest does not fit, if there is a rest. */
  readonly misfit = computed(() => this.#read.value.error);
  readonly position = computed(() =>
    Math.max(0, Math.min(this.play.value.position, this.moves.value.length)),
  );
  readonly atEnd = computed(() => this.position.value === this.moves.value.length);
  readonly made = computed(() => this.moves.value.slice(0, this.position.value));
  readonly frame = computed(() => this.#frameAfter(this.made.value));
  readonly frameBefore = computed(() => this.#frameAfter(this.made.value.slice(0, -1)));
  readonly choices = computed(() => {
    const frame = this.frame.value;
    return frame ? (this.game.value?.machine.choices(frame.position) ?? []) : [];
  });

  readonly #lines = computed(() => this.play.value.branches);
  /** By game, since every step of a play asks for them. */
  readonly #movesOf = computed(() => {
    const machine = this.game.value?.machine;
    const known = new WeakMap<Line, Move[]>();
    return (line: Line) => {
      const moves = known.get(line) ?? machine?.fitPlay(line.text).moves ?? [];
      known.set(line, moves);
      return moves;
    };
  });

  /**
   * The lines that were left, as far as they fit. Of those that leave the present line by one move,
   * the latest stands for all, and the others fork from it.
   */
  readonly branches = computed<readonly Branch[]>(() => {
    const ways = new Map<string, Branch>();
    for (const line of this.#lines.value) {
      const moves = this.#movesOf.value(line);
      const fork = shared(moves, this.moves.value);
      const move = moves[fork];
      if (move) ways.set(`${fork} ${moveKey(move)}`, { fork, line, move });
    }
    return [...ways.values()];
  });

  seek(position: number): void {
    this.#save({ position: Math.max(0, Math.min(position, this.moves.peek().length)) });
  }

  /** Makes a legal move. If the play went on differently, that line becomes a branch. */
  move(move: Move, by: 'visitor' | 'solver'): void {
    const position = this.position.peek();
    const play = this.play.peek();
    const isOwn = by === 'visitor' || play.isOwn;
    if (sameMove(move, this.moves.peek()[position])) {
      this.#save({ position: position + 1, isOwn });
    } else if (position < MOST_MOVES) {
      const retraced = this.branches
        .peek()
        .find((branch) => branch.fork === position && sameMove(branch.move, move));
      const captions = {
        ...(retraced && captionsUpTo(retraced.line, position + 1)),
        ...captionsUpTo(play, position),
      };
      const text = this.#write([...this.made.peek(), move]);
      this.#turnTo({ text, captions }, { position: position + 1, isOwn });
    }
  }

  /** Takes back the last move made. If there is more to lose than that move, a branch keeps it. */
  undo(): void {
    const play = this.play.peek();
    const kept = this.made.peek().slice(0, -1);
    const position = kept.length;
    const isAll = this.atEnd.peek() && !this.misfit.peek() && !isCaptioned(play, position);
    const line = { text: this.#write(kept), captions: captionsUpTo(play, position) };
    if (isAll) this.#save({ ...line, position });
    else this.#turnTo(line, { position });
  }

  follow({ fork, line }: Branch, position = fork + 1): void {
    const play = this.play.peek();
    const next = { text: line.text, captions: { ...line.captions, ...captionsUpTo(play, fork) } };
    const branches = play.branches.filter((other) => other !== line);
    this.#save({
      ...next,
      position,
      isOwn: true,
      branches: branchesBeside(next, { ...play, branches }),
    });
  }

  /** If the play left a captioned line and is now back at the fork, returns to that line. */
  endDetour(): void {
    const position = this.position.peek();
    const talk = this.branches
      .peek()
      .find(({ fork, line }) => fork >= position && isCaptioned(line, fork));
    if (talk && !isCaptioned(this.play.peek(), talk.fork)) this.follow(talk, position);
  }

  /** Whether the line on the stage is more than the solver could make again. */
  get isWork(): boolean {
    const play = this.play.peek();
    return play.isOwn || isCaptioned(play);
  }

  /** Shows a line that the solver found, from its start unless it is the present one. */
  load(moves: Move[]): void {
    const next = this.#lineOf(moves);
    const position = sameMoves(moves, this.moves.peek()) ? this.position.peek() : 0;
    if (this.isWork) this.#turnTo(next, { position, isOwn: false });
    else this.#save({ ...next, position });
  }

  /** Replaces the play by one in text, unless that has a fault. */
  paste(text: string): Diagnostic | undefined {
    const read = this.game.peek()?.machine.parsePlay(text);
    if (read && !read.error) this.#turnTo(this.#lineOf(read.moves), { position: 0, isOwn: true });
    return read?.error;
  }

  /** Writes or deletes the caption of this position, and its copies in the branches. */
  caption(text: string): void {
    const [play, made] = [this.play.peek(), this.made.peek()];
    const captioned = (line: Line): Line => {
      const all = Object.entries({ ...line.captions, [made.length]: text });
      const captions = Object.fromEntries(all.filter(([, words]) => words !== ''));
      return { text: line.text, captions };
    };
    const hasCopy = (line: Line) =>
      made.length in line.captions && shared(this.#movesOf.peek()(line), made) === made.length;
    const branches = play.branches.map((line) => (hasCopy(line) ? captioned(line) : line));
    this.#save({ ...captioned(play), branches });
  }

  #frameAfter(moves: Move[]): Frame | undefined {
    const machine = this.game.value?.machine;
    if (!machine) return undefined;
    const known = this.#replayed.find(
      (kept) =>
        kept.machine === machine &&
        kept.moves.length === moves.length &&
        kept.moves.every((move, index) => move === moves[index]),
    ) ?? { machine, moves, frame: machine.frame(moves) };
    this.#replayed = [known, ...this.#replayed.filter((kept) => kept !== known)].slice(0, 3);
    return known.frame;
  }

  #print(moves: Move[]): string {
    return this.game.peek()?.machine.printPlay(moves) ?? '';
  }

  /** These moves, with the captions of those that they share with the present line. */
  #lineOf(moves: Move[]): Line {
    const captions = captionsUpTo(this.play.peek(), shared(moves, this.moves.peek()));
    return { text: this.#print(moves), captions };
  }

  /** The text of moves that continue or shorten the present line. */
  #write(moves: Move[]): string {
    const machine = this.game.peek()?.machine;
    const written = this.#written;
    const extended =
      written?.moves === this.moves.peek() && moves.length === written.moves.length + 1;
    const text = extended ? written.text + this.#print(moves.slice(-1)) : this.#print(moves);
    this.#written = machine && { machine, text, moves };
    return text;
  }

  #turnTo(next: Line, change: Partial<Play>): void {
    this.#save({ ...next, ...change, branches: branchesBeside(next, this.play.peek()) });
  }

  #save(change: Partial<Play>): void {
    update({ plays: { ...state.peek().plays, [this.name]: { ...this.play.peek(), ...change } } });
  }
}
