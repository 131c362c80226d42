/** Offers the words that fit at the cursor. Names come from the text, which need not be whole. */
import {
  snippetCompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
} from '@codemirror/autocomplete';
import type { EditorState } from '@codemirror/state';
import { ALL_FAIRNESS } from '../../core/state/games.ts';
import { allModels } from '../../core/state/models.ts';
import { KEYWORDS, statements } from '../typeset/automata.ts';
import type { Role, Token } from '../typeset/roles.ts';
import { CODE, isCode, scan } from '../typeset/tokens.ts';
import { contextOf, textFormat, tokensOf } from './contexts.ts';

/** Names are gathered from this many lines on each side of the cursor. */
const REACH = 5000;
const CODE_REACH = 500;

const words = (labels: Iterable<string>, detail?: string): Completion[] =>
  Array.from(new Set(labels), (label) => ({ label, detail }));

const FIXED: Partial<Record<Role, Completion[]>> = {
  objective: [
    ...words(['reach', 'safety', 'target']),
    ...Object.entries({
      inf: 'infinitely often',
      fin: 'finitely often',
      eventually: 'at some time',
      never: 'at no time',
      parity: 'the last that recurs is even',
    }).map(([label, detail]) => snippetCompletion(`${label}(\${})`, { label, detail })),
  ],
  fairness: words(ALL_FAIRNESS),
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

function namesAround(
  state: EditorState,
  cursor: number,
): { names: Name[]; process: string | undefined } {
  const { doc } = state;
  const here = doc.lineAt(cursor).number;
  const names: Name[] = [];
  let [process, processHere]: (string | undefined)[] = [];
  for (let n = Math.max(1, here - REACH); n <= Math.min(doc.lines, here + REACH); n++) {
    const line = doc.line(n);
    for (const tokens of contextOf(state, n).depth > 0 ? [] : statements(line.text)) {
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

const WORD = /^[\p{L}\p{N}_]*$/u;

const STATEMENTS: Completion[] = [
  'loop {\n\t${}\n}',
  'while ${condition} {\n\t${}\n}',
  'if ${condition} {\n\t${}\n}',
  'for ${k} in ${first}..${last} {\n\t${}\n}',
  'either {\n\t${}\n} or {\n}',
  'cas(${x}, ${old}, ${new})',
  'xchg(${x}, ${value})',
  'faa(${x}, ${n})',
].map((template) => snippetCompletion(template, { label: /^\w+/.exec(template)?.[0] ?? '' }));

/** What code declares near the cursor, with the word that declares each. */
function declared(state: EditorState, cursor: number): Map<string, string> {
  const here = state.doc.lineAt(cursor).number;
  const found = new Map<string, string>();
  const last = Math.min(state.doc.lines, here + CODE_REACH);
  for (let line = Math.max(1, here - CODE_REACH); line <= last; line++) {
    const tokens = tokensOf(state, line);
    for (const [at, { text, role }] of tokens.entries()) {
      const before = tokens[at - 1]?.text ?? '';
      // Outside braces, `flag[2]` is one token.
      const name = text.replace(/\[.*/, '');
      if (['var', 'const', 'local'].includes(before)) found.set(name, before);
      else if (tokens[at + 1]?.text === 'in' && role === 'name')
        found.set(name, before === 'for' ? 'local' : 'index');
      else if (role === 'label' && before !== 'goto') found.set(name, 'label');
    }
  }
  return found;
}

function completeCode(state: EditorState, cursor: number, before: Token | undefined): Completion[] {
  const wantsLabel = before?.text === 'goto';
  const names = [...declared(state, cursor)]
    .filter(([, kind]) => (kind === 'label') === wantsLabel)
    .map(([label, detail]) => ({ label, detail }));
  if (wantsLabel) return names;
  const plain = [...CODE.keywords, ...CODE.instructions].filter(
    (word) => !STATEMENTS.some(({ label }) => label === word),
  );
  return [...names, ...STATEMENTS, ...words(plain)];
}

export function complete({ state, pos, explicit }: CompletionContext): CompletionResult | null {
  if (state.facet(textFormat) !== 'tso') return null;
  const line = state.doc.lineAt(pos);
  const context = contextOf(state, line.number);
  const typed = `${line.text.slice(0, pos - line.from)}_`;
  if (isCode(typed, context)) {
    const [word, before] = scan(typed, 'tso', context).tokens.toReversed();
    if (!word || ['comment', 'value'].includes(word.role) || (word.text === '_' && !explicit))
      return null;
    if (['var', 'const', 'local', 'process', 'for'].includes(before?.text ?? '')) return null;
    return {
      from: line.from + word.from,
      options: completeCode(state, pos, before),
      validFor: WORD,
    };
  }
  // One more letter makes a word of what is being typed, even before its first.
  const statement = statements(typed).at(-1) ?? [];
  const [word, sign, qualifier] = statement.toReversed();
  if (!word || word.role === 'comment') return null;
  if (word.text === '_' && !explicit && sign?.text !== '(' && sign?.text !== '.') return null;

  const { names, process } = namesAround(state, pos);
  const owner = sign?.text === '.' ? qualifier?.text : process;
  const known = (role: Role) =>
    words(
      names
        .filter((name) => name.role === role && (role !== 'state' || name.process === owner))
        .map(({ text }) => text),
      role,
    );
  const options = [...(FIXED[word.role] ?? known(word.role))];
  if (!sign) options.push(...words([...KEYWORDS, 'const']));
  if (sign?.text === '.' && options.length === 0) {
    const inCode = [...declared(state, pos)].filter(([, kind]) =>
      ['label', 'local'].includes(kind),
    );
    options.push(...inCode.map(([label, detail]) => ({ label, detail })), { label: 'end' });
  }
  const isInCondition = statement[0]?.text === 'objective' && statement.length > 2;
  if ((statement[0]?.text === 'target' || isInCondition) && sign && sign.text !== '.')
    options.push(...known('process'));
  return { from: line.from + word.from, options, validFor: WORD };
}
