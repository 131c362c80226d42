import { computed, signal } from '@preact/signals';
import {
  Machine,
  type Diagnostic,
  type Frame,
  type Move,
  type Player,
  type Settings,
} from '../../../pkg/tso_games.js';
import { drawn } from './program.ts';
import { isCaptioned, NO_PLAY, state, update, type Play } from './state.ts';

/** The longest play that can be read back from its text. */
const MOST_MOVES = 10_000;
const MOST_BRANCHES = 8;

export interface Rules {
  /** Where the game differs from the one that the program's text asks for. */
  settings?: Partial<Settings>;
  turns: boolean;
}

/** A line of play that was left for another, at `fork` moves from the start. */
export interface Branch {
  readonly fork: number;
  readonly play: Play;
}

export function sameMove(a: Move | undefined, b: Move | undefined): boolean {
  return a !== undefined && b !== undefined && moveKey(a) === moveKey(b);
}

export function moveKey(move: Move): string {
  switch (move.kind) {
    case 'run':
      return `run ${move.process} ${move.transition}`;
    case 'update':
      return `update ${move.process} ${move.count}`;
    case 'propagate':
      return `propagate ${move.process} ${move.variable}`;
    case 'pass':
      return 'pass';
  }
}

export function mover(move: Move): Player {
  return move.kind === 'run' ? 'process' : 'update';
}

/** Whether it matters that a process is passed over: fairness changes nothing in reachability. */
export function mustRunAll({ objective, fairness }: Settings): boolean {
  return objective === 'safety' && (fairness === 'process' || fairness === 'both');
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

  readonly game = computed(() => {
    if (!drawn.value) return undefined;
    const { text, program } = drawn.value;
    const { turns, settings: change } = this.#rules();
    const settings = { ...program.settings, ...change };
    return { text, program, settings, turns, machine: new Machine(text, settings, turns) };
  });

  readonly play = computed(() => state.value.plays[this.name] ?? NO_PLAY);
  readonly #text = computed(() => this.play.value.text);

  /** The play as far as it is legal. */
  readonly moves = computed(() => {
    const [machine, text] = [this.game.value?.machine, this.#text.value];
    if (this.#written?.machine === machine && this.#written?.text === text)
      return this.#written.moves;
    return machine?.parsePlay(text).moves ?? [];
  });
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

  readonly #left = signal<readonly (Branch & { of: unknown; stem: string })[]>([]);

  /** The lines that were left, and that fork from the present one. */
  readonly branches = computed<readonly Branch[]>(() =>
    this.#left.value.filter(
      ({ of, stem }) => of === this.game.value && this.#text.value.startsWith(stem),
    ),
  );

  seek(position: number): void {
    this.#save({ position: Math.max(0, Math.min(position, this.moves.peek().length)) });
  }

  /** Makes a legal move. If the play went on differently, that line becomes a branch. */
  move(move: Move): void {
    const position = this.position.peek();
    if (sameMove(move, this.moves.peek()[position])) {
      this.seek(position + 1);
    } else if (position < MOST_MOVES) {
      if (position < this.moves.peek().length) this.#leave(position);
      this.#keep([...this.made.peek(), move], position);
    }
  }

  /** Takes back the last move made, and all that came after. */
  undo(): void {
    const kept = this.made.peek().slice(0, -1);
    if (this.moves.peek().length > kept.length + 1) this.#leave(kept.length);
    this.#keep(kept, kept.length);
  }

  follow(branch: Branch): void {
    this.#left.value = this.#left.peek().filter((other) => other !== branch);
    if (branch.fork < this.moves.peek().length) this.#leave(branch.fork);
    this.#save({ ...branch.play, position: branch.fork + 1 });
  }

  /** If the play left a captioned line and is now back at the fork, returns to that line. */
  endDetour(): void {
    const position = this.position.peek();
    const talk = this.branches
      .peek()
      .find(({ fork, play }) => fork >= position && isCaptioned(play, fork));
    if (!talk) return;
    this.#left.value = this.#left.peek().filter((other) => other !== talk);
    this.#save({ ...talk.play, position });
  }

  /** Replaces the play, and stands at its start. */
  load(moves: Move[]): void {
    if (this.moves.peek().length > 0) this.#leave(0);
    this.#save({ ...NO_PLAY, text: this.#print(moves) });
  }

  /** Replaces the play by one in text, unless that has a fault. */
  paste(text: string): Diagnostic | undefined {
    const read = this.game.peek()?.machine.parsePlay(text);
    if (read && !read.error) this.load(read.moves);
    return read?.error;
  }

  caption(text: string): void {
    const position = this.position.peek();
    const others = this.#captionsWhere((step) => step !== position);
    this.#save({ captions: text ? { ...others, [position]: text } : others });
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

  #captionsWhere(keep: (step: number) => boolean): Play['captions'] {
    const captions = Object.entries(this.play.peek().captions);
    return Object.fromEntries(captions.filter(([step]) => keep(Number(step))));
  }

  #keep(moves: Move[], lastCaption: number): void {
    const captions = this.#captionsWhere((step) => step <= lastCaption);
    const [machine, written] = [this.game.peek()?.machine, this.#written];
    const extended =
      written?.moves === this.moves.peek() && moves.length === written.moves.length + 1;
    const text = extended ? written.text + this.#print(moves.slice(-1)) : this.#print(moves);
    this.#written = machine && { machine, text, moves };
    this.#save({ text, position: moves.length, captions });
  }

  #leave(fork: number): void {
    const stem = this.#print(this.moves.peek().slice(0, fork));
    const branch = { fork, stem, play: this.play.peek(), of: this.game.peek() };
    this.#left.value = [...this.#left.peek(), branch].slice(-MOST_BRANCHES);
  }

  #save(change: Partial<Play>): void {
    update({ plays: { ...state.peek().plays, [this.name]: { ...this.play.peek(), ...change } } });
  }
}
