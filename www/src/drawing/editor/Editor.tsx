import { useLayoutEffect, useState } from 'preact/hooks';
import type { Parsed, Span } from '../../../pkg/tso_games.js';
import { detectFormat } from '../../core/wasm/solver.ts';
import { wantedFences, wantedSpan, type Edge } from '../../core/state/editing.ts';
import { openIfAnother } from './files.ts';
import { Problems } from './Problems.tsx';
import { Conversion, Toolbar } from './Toolbar.tsx';
import { useCode } from './useCode.tsx';
import './editor.css';

interface Props {
  text: string;
  /** What the parser made of `text`. */
  parsed: Parsed;
  /** Its line is marked and brought into view. */
  highlighted?: Span;
  onChange: (text: string) => void;
  onCursor: (edge: Edge | undefined) => void;
}

/** The first transition that touches a range of the text. */
function edgeIn({ transitionSpans }: Parsed, from: number, to: number): Edge | undefined {
  for (const [process, spans] of transitionSpans.entries()) {
    const transition = spans.findIndex((span) => span.to > 0 && span.from <= to && from <= span.to);
    if (transition >= 0) return { process, transition };
  }
  return undefined;
}

export function Editor({ text, parsed, highlighted, onChange, onCursor }: Props) {
  const [cursor, setCursor] = useState<Span & { at: number }>();
  const listeners = { change: onChange, cursor: setCursor, paste: openIfAnother };
  const { diagnostics, format } = parsed;
  const suggested = parsed.program ? format : detectFormat(text);
  const { code, field } = useCode(text, diagnostics, { label: 'Program text', format }, listeners);

  useLayoutEffect(() => () => onCursor(undefined), []);
  useLayoutEffect(() => code?.mark(highlighted?.from), [code, highlighted]);
  useLayoutEffect(() => code?.markFences(wantedFences.value), [code, wantedFences.value]);
  useLayoutEffect(() => {
    if (!code || !wantedSpan.value) return;
    code.select(wantedSpan.value.from, wantedSpan.value.to);
    wantedSpan.value = undefined;
  }, [code, wantedSpan.value]);
  useLayoutEffect(() => {
    onCursor(
      cursor && (edgeIn(parsed, cursor.at, cursor.at) ?? edgeIn(parsed, cursor.from, cursor.to)),
    );
  }, [parsed, cursor]);

  return (
    <div class="editor">
      <Toolbar text={text} format={format} />
      {field}
      {suggested === format ? (
        <Problems diagnostics={diagnostics} onPick={({ from, to }) => code?.select(from, to)} />
      ) : (
        <Conversion text={text} format={suggested} />
      )}
    </div>
  );
}
