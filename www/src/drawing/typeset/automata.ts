/** The roles of the words on a line of an automaton, a setting or a target. */
import type { Role, Token } from './roles.ts';

export const KEYWORDS = ['process', 'init', 'target', 'var', 'objective', 'fairness', 'semantics'];

const ARROW = '--?>|[–—−]>|[→⟶]';
const SIGN = `${ARROW}|[:,.=&∧();]`;
const COMMENT = '#|//';
const QUOTED = String.raw`"(?:\\.|[^"\\])*"`;
const TOKEN = new RegExp(
  String.raw`((?:${COMMENT}).*)|(${SIGN})|${QUOTED}|(?:(?!${SIGN}|${COMMENT})\S)+`,
  'gu',
);
const IS_ARROW = new RegExp(`^(?:${ARROW})$`, 'u');

/** In a transition, the sign before a word says what it is. */
const AFTER_SIGN = new Map<string, Role>([
  [':', 'instruction'],
  ['(', 'variable'],
  [',', 'value'],
]);

function roleOf(statement: Token[], at: number): Role {
  const text = (index: number) => statement[index]?.text ?? '';
  if (IS_ARROW.test(text(1))) return AFTER_SIGN.get(text(at - 1)) ?? 'state';
  const keyword = text(0).toLowerCase();
  // `final` belongs to channel systems, which share these colours.
  if (at === 0) return KEYWORDS.includes(keyword) || keyword === 'final' ? 'keyword' : 'state';
  switch (keyword) {
    case 'objective':
      if (text(at + 1) === '.') return 'process';
      return text(at - 1) === '.' ? 'state' : keyword;
    case 'fairness':
    case 'semantics':
    case 'process':
      return keyword;
    case 'var':
      return text(at - 1) === '=' ? 'value' : 'variable';
    default:
      return text(at + 1) === '.' ? 'process' : 'state';
  }
}

/** The tokens of each statement on a line. */
export function statements(line: string): Token[][] {
  const found: Token[][] = [[]];
  for (const { 0: text, 1: comment, 2: sign, index: from } of line.matchAll(TOKEN)) {
    found.at(-1)?.push({ from, text, role: comment ? 'comment' : sign ? 'sign' : 'state' });
    if (text === ';') found.push([]);
  }
  return found.map((statement) =>
    statement.map((token, at) =>
      token.role === 'state' ? { ...token, role: roleOf(statement, at) } : token,
    ),
  );
}
