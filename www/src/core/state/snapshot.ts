/** The state in the form that links, autosaves and saved pages hold. */
import { detectFormat, parse, withSettings } from '../wasm/solver.ts';
import type { Branch, Link, StagePlay } from '../../../pkg/tso_games.js';
import { isWhole } from '../wasm/load.ts';
import { firstView } from './program.ts';
import { FIRST_VIEW, NO_PLAY, type Line, type Play, type State } from './state.ts';

/** A link may also hold the play of another stage as options: `play.load`, `position.load`. */
const PLAY_OPTION = /^(play|position)\.(\w+)$/;

function savedLine({ text, captions }: Line): Branch {
  const said = Object.entries(captions).map(([step, text]) => ({ step: Number(step), text }));
  return { play: text, captions: said };
}

function savedPlay(play: Play): StagePlay {
  return { ...savedLine(play), position: play.position, branches: play.branches.map(savedLine) };
}

export function snapshot({ program, title, view, plays, options }: State): Link {
  const { main = NO_PLAY, ...others } = plays;
  const stages = Object.entries(others).map(([name, play]) => [name, savedPlay(play)] as const);
  return { program, title, view, ...savedPlay(main), stages: Object.fromEntries(stages), options };
}

function restoredLine({ play = '', captions = [] }: Partial<Branch>): Line {
  return {
    text: play,
    captions: Object.fromEntries(captions.map(({ step, text }) => [step, text])),
  };
}

function restoredPlay(saved: Partial<StagePlay>): Play {
  const { play = '', position = 0, branches = [] } = saved;
  return {
    ...restoredLine(saved),
    position,
    branches: branches.map(restoredLine),
    isOwn: play !== '',
  };
}

function playsInOptions(options: Record<string, string>): [string, StagePlay][] {
  return Object.entries(options).flatMap(([key, play]): [string, StagePlay][] => {
    const [, field, name] = PLAY_OPTION.exec(key) ?? [];
    if (field !== 'play' || name === undefined) return [];
    const position = Math.max(0, Math.trunc(Number(options[`position.${name}`])) || 0);
    return [[name, { play, position }]];
  });
}

const mayBeProgram = (text: string) => !isWhole.peek() || parse(text).program !== undefined;

export function restored(saved: Link): State {
  const { program, settings, options = {}, stages = {} } = saved;
  const plays = [...playsInOptions(options), ...Object.entries(stages), ['main', saved] as const];
  return {
    program: settings && mayBeProgram(program) ? withSettings(program, settings) : program,
    title: saved.title ?? '',
    view: saved.view ?? (detectFormat(program) === 'tso' ? FIRST_VIEW : firstView(program)),
    plays: Object.fromEntries(plays.map(([name, play]) => [name, restoredPlay(play)])),
    options: Object.fromEntries(Object.entries(options).filter(([key]) => !PLAY_OPTION.test(key))),
  };
}
