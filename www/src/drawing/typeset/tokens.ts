/**
 * The role of each word of a program, for colours and completion. It is a guess that works on
 * unfinished lines; whether a text is a program is for the parser alone to say.
 */
import type { Format } from '../../../pkg/tso_games.js';
import { statements } from './automata.ts';
import type { Role, Token } from './roles.ts';
import './tokens.css';

/** What a line inherits from those before it. */
export interface Context {
  /** How many braces are open. */
  depth: number;
  inComment: boolean;
}

export const AT_TOP: Context = { depth: 0, inComment: false };

interface Lexicon {
  remark: RegExp;
  comment: [open: string, close: string];
  keywords: string[];
  instructions: string[];
}

const words = (text: string) => text.split(' ');

export const CODE: Lexicon = {
  remark: /^(#|\/\/)/,
  comment: ['/*', '*/'],
  keywords: words(
    'process thread const var local int bool in if else while do repeat until return for loop break continue either or and not goto await assert true false',
  ),
  instructions: words('fence mfence skip cas xchg faa'),
};

const RMM: Lexicon = {
  remark: /^\/\//,
  comment: ['/*', '*/'],
  keywords: words(
    'forbidden predicates data process registers text macro endmacro if then else while do goto either or not true false my',
  ),
  instructions: words('read write locked cas fence nop assume'),
};

const LITMUS: Lexicon = {
  remark: /^#/,
  comment: ['(*', '*)'],
  keywords: words('x86 x86_64 exists forall filter locations not lock'),
  instructions: [],
};

const LEXICONS: Partial<Record<Format, Lexicon>> = { tso: CODE, rmm: RMM, litmus: LITMUS };

const WORD = /[$%]?[\p{L}_][\p{L}\p{N}_]*|\$?\d\w*|:=|\S/uy;
const OPENS_CODE = /^[^#]*(\{|\/\*)|^\s*(const\b|process\s+\S+\s*\(|var\b[^#]*\bin\b)/;

function roleOf(text: string, before: Token | undefined, rest: string, lexicon: Lexicon): Role {
  const word = text.toLowerCase();
  if (/^\$?\d/.test(text)) return 'value';
  if (!/[\p{L}_]/u.test(text)) return 'sign';
  if (lexicon.instructions.includes(word)) return 'instruction';
  if (lexicon.keywords.includes(word)) return 'keyword';
  if (before?.text === 'process' || (lexicon === LITMUS && /^P\d+$/.test(text))) return 'process';
  if (before?.text === 'goto') return 'label';
  const startsStatement = !before || ['|', ';', '{', '}'].includes(before.text);
  if (startsStatement && /^\s*:(?!=)/.test(rest)) return 'label';
  const startsCell =
    !before || before.text === '|' || ['lock', ':'].includes(before.text.toLowerCase());
  if (lexicon === LITMUS && startsCell && !/^\s*(=|\w+\s*;.*=)/.test(rest)) return 'instruction';
  return 'name';
}

/** Whether a line of a `.tso` text is code, as opposed to a part of an automaton. */
export function isCode(line: string, { depth, inComment }: Context): boolean {
  return depth > 0 || inComment || OPENS_CODE.test(line);
}

/** The tokens of a line, and what the next line inherits. */
export function scan(line: string, format: Format, context: Context) {
  const lexicon = LEXICONS[format];
  if (!lexicon || (format === 'tso' && !isCode(line, context)))
    return { tokens: statements(line).flat(), after: context };
  const [open, close] = lexicon.comment;
  const tokens: Token[] = [];
  let { depth, inComment } = context;
  for (let from = 0; from < line.length;) {
    const rest = line.slice(from);
    let text = /^\s+/.exec(rest)?.[0];
    if (text === undefined) {
      let role: Role = 'comment';
      if (inComment || rest.startsWith(open)) {
        const end = rest.indexOf(close, inComment ? 0 : open.length);
        inComment = end < 0;
        text = inComment ? rest : rest.slice(0, end + close.length);
      } else if (lexicon.remark.test(rest)) {
        text = rest;
      } else {
        WORD.lastIndex = from;
        text = WORD.exec(line)?.[0] ?? rest;
        role = roleOf(text, tokens.at(-1), rest.slice(text.length), lexicon);
        if (text === '{') depth++;
        if (text === '}') depth = Math.max(0, depth - 1);
      }
      tokens.push({ from, text, role });
    }
    from += text.length;
  }
  return { tokens, after: { depth, inComment } };
}
