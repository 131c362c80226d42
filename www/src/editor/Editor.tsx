import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Parsed, Span } from '../../pkg/tso_games.js';
import type { Edge } from '../state/editing.ts';
import type { Code } from './code.ts';
import { openIfForeign } from './files.ts';
import { Problems } from './Problems.tsx';
import { Conversion, Toolbar } from './Toolbar.tsx';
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
    const transition = spans.findIndex((span) => span.from <= to && from <= span.to);
    if (transition >= 0) return { process, transition };
  }
  return undefined;
}

export function Editor(props: Props) {
  const { text, parsed, highlighted, onChange, onCursor } = props;
  const [host, latest] = [useRef<HTMLDivElement>(null), useRef(props)];
  latest.current = props;
  const [code, setCode] = useState<Code>();
  const [isUnavailable, setUnavailable] = useState(false);
  const [cursor, setCursor] = useState<Span & { at: number }>();

  useLayoutEffect(() => {
    let made: Code | undefined;
    import('./code.ts').then(
      ({ Code }) => {
        if (!host.current) return;
        made = new Code(host.current, latest.current.text, {
          change: (typed) => latest.current.onChange(typed),
          cursor: setCursor,
          paste: openIfForeign,
        });
        setCode(made);
      },
      () => setUnavailable(true),
    );
    return () => {
      made?.destroy();
      latest.current.onCursor(undefined);
    };
  }, []);
  useLayoutEffect(() => code?.show(text, parsed.diagnostics), [code, text, parsed]);
  useLayoutEffect(() => code?.mark(highlighted?.from), [code, highlighted]);
  useLayoutEffect(() => {
    onCursor(
      cursor && (edgeIn(parsed, cursor.at, cursor.at) ?? edgeIn(parsed, cursor.from, cursor.to)),
    );
  }, [parsed, cursor]);

  return (
    <div class="editor">
      <Toolbar text={text} />
      {isUnavailable ? (
        // The network has gone since the page was loaded.
        <textarea
          class="editor-text"
          aria-label="Program text"
          spellcheck={false}
          value={text}
          onInput={(event) => onChange(event.currentTarget.value)}
        />
      ) : (
        <div class="editor-text" ref={host} />
      )}
      {!parsed.program && <Conversion text={text} />}
      <Problems
        diagnostics={parsed.diagnostics}
        onPick={({ from, to }) => code?.select(from, to)}
      />
    </div>
  );
}
