import type { Model } from '../../core/state/models.ts';
import type { Configuration, ProcessSource, Program } from '../../../pkg/tso_games.js';
import { readingOf } from '../../core/state/program.ts';
import { equationRuns, messageRuns, plainText } from '../typeset/runs.ts';

const MOST = 12;

function list<Item>(items: readonly Item[], say: (item: Item, index: number) => string): string {
  const said = items.slice(0, MOST).map(say).join(', ');
  return items.length > MOST ? `${said} and ${items.length - MOST} more` : said;
}

/** The line and the locals of a process that was not written as an automaton. */
function placeIn(source: ProcessSource | undefined, state: number): string | undefined {
  const { statement = -1, locals } = source?.states[state] ?? {};
  if (!locals) return undefined;
  const line = source?.statements[statement]?.line;
  const values = list(locals, ({ name, value }) => `${name} = ${value}`);
  return `${line === undefined ? 'end' : `line ${line}`}${values && ` (${values})`}`;
}

/** A configuration in words, for those who do not see the stage. */
export function describe(
  program: Program,
  { queues }: Model,
  { states, buffers, memory }: Configuration,
): string {
  const processes = list(program.processes, (process, index) => {
    const messages = buffers[index]?.messages ?? [];
    const held = list(messages, (message) => plainText(messageRuns(program, message)));
    const at = states[index] ?? 0;
    const state = placeIn(readingOf(program)?.source[index], at) ?? process.states[at] ?? '';
    if (queues === 'none') return `${process.name} is in ${state}`;
    return `${process.name} is in ${state} with ${held ? `${held} in its buffer` : 'an empty buffer'}`;
  });
  const values = list(memory, (value, variable) =>
    plainText(equationRuns(program, variable, value)),
  );
  return values ? `${processes}. Memory holds ${values}.` : `${processes}.`;
}
