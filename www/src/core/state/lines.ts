/** Keeping the lines of a play: none is dropped unless another holds all of it. */
import { isCaptioned, NO_PLAY, state, update, type Line, type Play } from './state.ts';

export function captionsUpTo({ captions }: Line, position: number): Line['captions'] {
  return Object.fromEntries(Object.entries(captions).filter(([step]) => Number(step) <= position));
}

/** Whether `line` has every move and caption of `part`. */
export function holds(line: Line, part: Line): boolean {
  const isSaid = ([step, words]: [string, string]) => line.captions[Number(step)] === words;
  return line.text.startsWith(part.text) && Object.entries(part.captions).every(isSaid);
}

/** The branches of a play once `next` has taken the place of its line. */
export function branchesBeside(next: Line, { text, captions, branches }: Play): Line[] {
  const left = { text, captions };
  const lines = branches.some((branch) => holds(branch, left))
    ? branches
    : [...branches.filter((branch) => !holds(left, branch)), left];
  return lines.filter((line) => !holds(next, line));
}

/** The games in which lines were set aside during this visit, and how they stood then. */
const setAside = new Map<string, Play>();

/**
 * Gives each stage a fresh start in the game `to`, or the line that it last had there. Its line
 * becomes a branch, unless it `stays` or a speaker has written for it.
 */
export function changeGame(from: string, to: string, stays: (play: Play) => boolean): void {
  const plays = Object.entries(state.peek().plays).map(([stage, play]): [string, Play] => {
    if (isCaptioned(play) || stays(play)) return [stage, play];
    setAside.set(`${stage} ${from}`, play);
    const earlier = setAside.get(`${stage} ${to}`);
    const next = earlier && play.branches.some((line) => holds(line, earlier)) ? earlier : NO_PLAY;
    return [stage, { ...next, branches: branchesBeside(next, play) }];
  });
  update({ plays: Object.fromEntries(plays) });
}
