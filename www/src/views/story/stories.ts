/** The stories. They fix the games and the order of the acts; every move and winner is computed. */
import type { Fairness, Objective, Semantics, Settings } from '../../../pkg/tso_games.js';
import { aim } from '../../drawing/typeset/phrases.ts';
import type { Line } from './line.ts';
import { duel, exhibition, MOST_STEPS, PASS, type Question, type Step } from './scenes.ts';
import { bufferName, deed, loserOf, moral, winnerOf, wins } from './words.ts';

/** One sentence, over two stages. */
export interface Beat {
  text: string;
  stages: readonly [Omit<Step, 'text'>, Omit<Step, 'text'>];
  /** The stage to look at, if not both. */
  focus?: 0 | 1;
  question?: Question;
  /** Whether it sums up who decided what. */
  moral?: boolean;
}

export interface Story {
  games: Settings[];
  acts: string[];
  /** The beats of each act, from the starts of `games` and the audience's picks in each act. */
  tell: (
    start: (game: Settings) => Line,
    picks: readonly (readonly number[])[],
  ) => Promise<Beat[][]>;
}

const game = (objective: Objective, fairness: Fairness, semantics: Semantics) => ({
  objective,
  fairness,
  semantics,
});

const both = (text: string, left: Line, right: Line): Beat => ({
  text,
  stages: [{ line: left }, { line: right }],
});

/** Two plays at once, if one sentence is true of both at each step, and else one after the other. */
function together(left: Step[], right: Step[]): Beat[] {
  const told = (steps: Step[]) =>
    steps.map(({ text, line }, index) =>
      index === 0 || index === steps.length - 1 ? text : deed(line.shown),
    );
  const [texts, others] = [told(left), told(right)];
  const isAlike = texts.length === others.length && texts.every((text, at) => text === others[at]);
  const [start, end] = [right[0], left.at(-1)];
  if (!start || !end) return [];
  if (isAlike)
    return left.map((step, at) => ({ text: texts[at] ?? '', stages: [step, right[at] ?? start] }));
  return [
    ...left.map((step, at): Beat => ({
      text: step.text,
      stages: [step, start],
      focus: at ? 0 : undefined,
    })),
    ...right.slice(1).map((step): Beat => ({ text: step.text, stages: [end, step], focus: 1 })),
  ];
}

function challenge(line: Line): string {
  const loser = loserOf(line);
  const dare = loser ? ` Try to beat her as the ${loser} player.` : '';
  return `With ${bufferName(line)} ${wins(line)}.${dare}`;
}

/** An act under store buffers, one under load buffers, and the two plays side by side. */
async function contrast(
  store: Line,
  load: Line,
  picks: readonly (readonly number[])[],
): Promise<[Beat[], Beat[], Beat[]]> {
  const left = await duel(store, challenge(store), picks[0] ?? []);
  const right = await duel(load, challenge(load), picks[1] ?? []);
  const [leftEnd = { line: store }, rightEnd = { line: load }] = [left.at(-1), right.at(-1)];
  return [
    left.map((step) => ({ ...step, stages: [step, { line: load }], focus: 0 })),
    right.map((step) => ({ ...step, stages: [leftEnd, step], focus: 1 })),
    [{ text: moral(leftEnd.line, rightEnd.line), stages: [leftEnd, rightEnd], moral: true }],
  ];
}

const TWO_KINDS =
  'One program, two kinds of buffer: a write waits on its way down to memory, or on its way up to the readers.';

const PLAIN = [game('safety', 'none', 'store'), game('safety', 'none', 'load')] as const;
const PROCESS_FAIR = [
  game('safety', 'process', 'store'),
  game('safety', 'process', 'load'),
] as const;
const UPDATE_FAIR = [game('reach', 'update', 'store'), game('reach', 'update', 'load')] as const;
const DUAL = game('safety', 'process', 'dual');

const storeAgainstLoad: Story = {
  games: [...PLAIN, ...PROCESS_FAIR],
  acts: ['No fairness', 'Store buffers', 'Load buffers', 'The difference'],
  async tell(start, picks) {
    const [left, right] = [start(PLAIN[0]), start(PLAIN[1])];
    const [store, load] = [start(PROCESS_FAIR[0]), start(PROCESS_FAIR[1])];
    const opening =
      winnerOf(left) && winnerOf(left) === winnerOf(right)
        ? `Without fairness nothing differs: ${wins(left)} on both sides.`
        : `Without fairness ${wins(left)} on the left, and ${wins(right)} on the right.`;
    const plain = together(await exhibition(left, opening), await exhibition(right, opening));
    const [second, ...rest] = await contrast(store, load, picks.slice(1));
    const roles = `The process player runs instructions for ever and must ${aim(left.game.program, 'out of')}; the update player moves the messages.`;
    const fairness =
      'Now add process fairness: the process player may not pass over a process for ever.';
    return [
      [both(TWO_KINDS, left, right), both(roles, left, right), ...plain],
      [both(fairness, store, load), ...second],
      ...rest,
    ];
  },
};

const lastWriteWins: Story = {
  games: [...UPDATE_FAIR],
  acts: ['The game', 'Store buffers', 'Load buffers', 'The difference'],
  async tell(start, picks) {
    const [store, load] = [start(UPDATE_FAIR[0]), start(UPDATE_FAIR[1])];
    const opening = [
      `In this reachability game the process player must ${aim(store.game.program, 'into')}.`,
      'Update fairness: the update player may not leave her stuck while a message still waits in a buffer.',
    ];
    return [
      opening.map((text) => both(text, store, load)),
      ...(await contrast(store, load, picks.slice(1))),
    ];
  },
};

/** Why the process player can go on under `load` but not under `dual`, if that is so. */
function starvation(dual: Line, load: Line): string {
  if (dual.frame.ending?.reason === 'deadlock' && !load.frame.ending) {
    return 'On the left nothing was propagated, so no read is enabled: the update player wins by doing nothing.';
  }
  const barred = dual.choices.find(({ move, disabled }) => disabled && load.allows(move));
  return barred?.disabled && !dual.frame.ending
    ? `On the left the process player cannot follow: ${barred.disabled}.`
    : 'In this play no read was starved.';
}

/** The process player's moves under `load`, tried under `dual`, against an update player who does nothing. */
async function shadow(dual: Line, load: Line): Promise<Beat[]> {
  const beats: Beat[] = [];
  while (beats.length < MOST_STEPS) {
    const advice = await load.advice();
    const move = dual.frame.position.turn === 'update' ? PASS : advice?.best;
    if (!move || advice?.lasso || !dual.allows(move)) break;
    [dual, load] = [dual.after(move), load.after(move)];
    beats.push(both(deed(dual), dual, load));
  }
  const ours = `So under load every write is propagated, and the update player only delays it. Then ${wins(load)}. This definition is ours.`;
  return [...beats, both(starvation(dual, load), dual, load), both(ours, dual, load)];
}

const whyNotDual: Story = {
  games: [DUAL, PROCESS_FAIR[1]],
  acts: ['A starved read'],
  async tell(start) {
    const [dual, load] = [start(DUAL), start(PROCESS_FAIR[1])];
    const opening =
      'On the left are the paper’s load-buffer rules word for word: a value reaches a buffer only if the update player propagates it.';
    return [[both(opening, dual, load), ...(await shadow(dual, load))]];
  },
};

export const STORIES = { load: storeAgainstLoad, update: lastWriteWins, dual: whyNotDual };
