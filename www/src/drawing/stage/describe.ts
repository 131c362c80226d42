import type { Configuration, Program } from '../../../pkg/tso_games.js';
import type { Model } from '../../core/state/models.ts';
import { equationRuns, messageRuns, plainText } from '../typeset/runs.ts';

const MOST = 12;

function list<Item>(items: readonly Item[], say: (item: Item, index: number) => string): string {
  const said = items.slice(0, MOST).map(say).join(', ');
  return items.length > MOST ? `${said} and ${items.length - MOST} more` : said;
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
    const state = process.states[states[index] ?? 0] ?? '';
    if (queues === 'none') return `${process.name} is in ${state}`;
    return `${process.name} is in ${state} with ${held ? `${held} in its buffer` : 'an empty buffer'}`;
  });
  const values = list(memory, (value, variable) =>
    plainText(equationRuns(program, variable, value)),
  );
  return values ? `${processes}. Memory holds ${values}.` : `${processes}.`;
}
