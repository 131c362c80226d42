/** The state in the form that links, autosaves and saved pages hold. */
import { parse, withSettings, type Link } from '../../../pkg/tso_games.js';
import { open } from './program.ts';
import { FIRST_VIEW, NO_PLAY, type Play, type State } from './state.ts';

/** The plays of other stages than the main one travel as options: `play.load`, `position.load`. */
const OTHER_PLAY = /^(play|position)\.(\w+)$/;

export function snapshot({ program, title, view, plays, options }: State): Link {
  const { main = NO_PLAY, ...others } = plays;
  const otherPlays = Object.entries(others).flatMap(([name, play]): [string, string][] => [
    [`play.${name}`, play.text],
    [`position.${name}`, String(play.position)],
  ]);
  return {
    program,
    title,
    view,
    play: main.text,
    position: main.position,
    captions: Object.entries(main.captions).map(([step, text]) => ({ step: Number(step), text })),
    options: { ...options, ...Object.fromEntries(otherPlays) },
  };
}

export function restore(saved: Link): void {
  const main: Play = {
    text: saved.play ?? '',
    position: saved.position ?? 0,
    captions: Object.fromEntries((saved.captions ?? []).map(({ step, text }) => [step, text])),
  };
  const entries = Object.entries(saved.options ?? {});
  const others = entries.flatMap(([key, text]): [string, Play][] => {
    const [, field, name] = OTHER_PLAY.exec(key) ?? [];
    if (field !== 'play' || name === undefined) return [];
    const position = Math.trunc(Number(saved.options?.[`position.${name}`])) || 0;
    return [[name, { ...NO_PLAY, text, position }]];
  });
  const { program, settings } = saved;
  open({
    program: settings && parse(program).program ? withSettings(program, settings) : program,
    title: saved.title ?? '',
    view: saved.view ?? FIRST_VIEW,
    plays: { ...Object.fromEntries(others), main },
    options: Object.fromEntries(entries.filter(([key]) => !OTHER_PLAY.test(key))),
  });
}
