/** Offers the words that fit at the cursor. Names come from the text, which need not be whole. */
import {
  snippetCompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
} from '@codemirror/autocomplete';
import type { Text } from '@codemirror/state';
import { allModels } from '../../core/state/models.ts';
import { KEYWORDS, statements, type Role } from './tokens.ts';

/** Names are gathered from this many lines on each side of the cursor. */
const REACH = 5000;

const words = (labels: Iterable<string>, detail?: string): Completion[] =>
  Array.from(new Set(labels), (label) => ({ label, detail }));

const FIXED: Partial<Record<Role, Completion[]>> = {
  objective: words(['reach', 'safety']),
  fairness: words(['none', 'update', 'process', 'both']),
  get semantics() {
    return words(allModels().map(({ name }) => name));
  },
  instruction: [
    snippetCompletion('rd(${x}, ${d})', { label: 'rd', detail: 'read' }),
    snippetCompletion('wr(${x}, ${d})', { label: 'wr', detail: 'write' }),
    snippetCompletion('arw(${x}, ${d}, ${e})', { label: 'arw', detail: 'atomic read-write' }),
    { label: 'mf', detail: 'memory fence' },
    { label: 'skip', detail: 'do nothing' },
  ],
};

interface Name {
  text: string;
  role: Role;
  /** The process that it stands in, or that qualifies it as in `P.q`. */
  process: string | undefined;
  isAtCursor: boolean;
}

function namesAround(doc: Text, cursor: number): { names: Name[]; process: string | undefined } {
  const here = doc.lineAt(cursor).number;
  const names: Name[] = [];
  let [process, processHere]: (string | undefined)[] = [];
  for (let n = Math.max(1, here - REACH); n <= Math.min(doc.lines, here + REACH); n++) {
    const line = doc.line(n);
    for (const tokens of statements(line.text)) {
      for (const [at, { from, text, role }] of tokens.entries()) {
        const qualified = tokens[at - 1]?.text === '.';
        if (role === 'process' && tokens[at + 1]?.text !== '.') process = text;
        const isAtCursor = line.from + from <= cursor && cursor <= line.from + from + text.length;
        if (!qualified) names.push({ text, role, process, isAtCursor });
      }
    }
    if (n === here) processHere = process;
  }
  return { names: names.filter(({ isAtCursor }) => !isAtCursor), process: processHere };
}

export function complete({ state, pos, explicit }: CompletionContext): CompletionResult | null {
  const line = state.doc.lineAt(pos);
  // One more letter makes a word of what is being typed, even before its first.
  const statement = statements(`${line.text.slice(0, pos - line.from)}_`).at(-1) ?? [];
  const [word, sign, qualifier] = statement.toReversed();
  if (!word || word.role === 'comment') return null;
  if (word.text === '_' && !explicit && sign?.text !== '(' && sign?.text !== '.') return null;

  const { names, process } = namesAround(state.doc, pos);
  const owner = sign?.text === '.' ? qualifier?.text : process;
  const known = (role: Role) =>
    words(
      names
        .filter((name) => name.role === role && (role !== 'state' || name.process === owner))
        .map(({ text }) => text),
      role,
    );
  const options = [...(FIXED[word.role] ?? known(word.role))];
  if (!sign) options.push(...words(KEYWORDS));
  if (statement[0]?.text === 'target' && sign && sign.text !== '.')
    options.push(...known('process'));
  return { from: line.from + word.from, options, validFor: /^[\p{L}\p{N}_]*$/u };
}
