import type { ComponentChild } from 'preact';
import type { Program } from '../../../pkg/tso_games.js';
import { nameRuns, type Run } from './runs.ts';
import './typeset.css';

/** Typeset text in a sentence. */
export function Formula({ runs }: { runs: readonly Run[] }) {
  return (
    <span class="math">
      {runs.map(({ text, style }) => {
        if (style === 'sub') return <sub>{text}</sub>;
        if (style === 'super') return <sup>{text}</sup>;
        return style ? <span class="instruction">{text}</span> : text;
      })}
    </span>
  );
}

const NAME = String.raw`[\p{L}\d_]{1,80}(?:\[[^\]\s]{1,80}\])?`;
const PIECES = new RegExp(
  String.raw`(\x60[^\x60]+\x60|[Pp]rocess player|[Uu]pdate player|⟨[^⟨⟩]{1,80}⟩|\b(?:rd|wr|arw)\([^()]{1,80}\)|${NAME} = (?:-?${NAME}|⊥)|${NAME})`,
  'u',
);

const NAMES = new RegExp(`(${NAME})`, 'u');

const namesOf = new WeakMap<Program, Set<string>>();

function names(program: Program): Set<string> {
  let known = namesOf.get(program);
  if (!known) {
    known = new Set(program.variables.map(({ name }) => name));
    for (const { name, states } of program.processes) {
      known.add(name);
      for (const state of states) known.add(state);
    }
    namesOf.set(program, known);
  }
  return known;
}

function formulaRuns(formula: string): Run[] {
  return formula
    .split(NAMES)
    .flatMap((part, index, parts) =>
      index === 1 && parts[2]?.startsWith('(')
        ? [{ text: part, style: 'instruction' }]
        : nameRuns(part),
    );
}

function set(piece: string, program: Program | undefined): ComponentChild {
  if (piece.startsWith('`')) return <code class="quoted">{piece.slice(1, -1)}</code>;
  if (piece.endsWith(' player')) {
    return (
      <span class="player-name" data-player={piece.split(' ')[0]?.toLowerCase()}>
        {piece}
      </span>
    );
  }
  if (piece === 'skip' || piece === 'mf')
    return <Formula runs={[{ text: piece, style: 'instruction' }]} />;
  if (/[⟨(=]/.test(piece)) return <Formula runs={formulaRuns(piece)} />;
  if (!program || !names(program).has(piece)) return piece;
  // A name such as `a` or `wait` is also a word, and is left as one.
  const runs = nameRuns(piece);
  return runs.length > 1 || /^[b-z]$/.test(piece) ? <Formula runs={runs} /> : piece;
}

/** A plain sentence, with the players in their colours and the program's names typeset. Backticks mark code. */
export function Prose({ text, program }: { text: string; program?: Program }) {
  const pieces = text.split(PIECES);
  return <span>{pieces.map((piece, index) => (index % 2 ? set(piece, program) : piece))}</span>;
}
