/** What a visitor has made of a state, as opposed to where in it she is looking. */
import { holds } from '../state/lines.ts';
import { NO_PLAY, type Line, type Play, type State } from '../state/state.ts';

const linesOf = (play: Play): Line[] => [play, ...play.branches];

export function captionsOf({ plays }: State): string[] {
  const lines = Object.values(plays).flatMap(linesOf);
  return [...new Set(lines.flatMap(({ captions }) => Object.values(captions)))];
}

function writing(state: State): string {
  const { program, title, options } = state;
  return JSON.stringify([program, title, options.source, captionsOf(state).sort()]);
}

/** Whether the text, the title and the captions are the same. */
export const sameWriting = (a: State, b: State) => writing(a) === writing(b);

function holdsLines(whole: State, part: State): boolean {
  return Object.entries(part.plays).every(([stage, play]) => {
    const lines = linesOf(whole.plays[stage] ?? NO_PLAY);
    return linesOf(play).every((line) => lines.some((other) => holds(other, line)));
  });
}

/** Whether they differ at most in the view, its options and the position in a play. */
export function sameWork(a: State, b: State): boolean {
  return sameWriting(a, b) && holdsLines(a, b) && holdsLines(b, a);
}

/** Whether `later` only adds to `earlier`: text before or after it, moves, branches or captions. */
export function onlyAdds(later: State, earlier: State): boolean {
  return (
    later.title === earlier.title &&
    later.program.includes(earlier.program) &&
    (later.options.source ?? '').includes(earlier.options.source ?? '') &&
    holdsLines(later, earlier)
  );
}

export function hasOwnMoves({ plays }: State): boolean {
  return Object.values(plays).some((play) => play.isOwn || play.branches.length > 0);
}
