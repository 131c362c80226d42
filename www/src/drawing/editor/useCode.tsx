import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Diagnostic } from '../../../pkg/tso_games.js';
import type { Code, Language, Listeners } from './code.ts';

/** A field for a text and its errors, and the editor in it, once that has been fetched. */
export function useCode(
  text: string,
  diagnostics: readonly Diagnostic[],
  language: Language,
  on: Listeners,
) {
  const [host, latest] = [useRef<HTMLDivElement>(null), useRef({ text, on })];
  latest.current = { text, on };
  const [code, setCode] = useState<Code>();
  const [isUnavailable, setUnavailable] = useState(false);

  useLayoutEffect(() => {
    let made: Code | undefined;
    import('./code.ts').then(
      ({ Code }) => {
        if (!host.current) return;
        made = new Code(host.current, latest.current.text, language, {
          ...on,
          change: (typed) => latest.current.on.change(typed),
        });
        setCode(made);
      },
      () => setUnavailable(true),
    );
    return () => made?.destroy();
  }, []);
  useLayoutEffect(
    () => code?.show(text, language.format, diagnostics),
    [code, text, language.format, diagnostics],
  );

  const field = isUnavailable ? (
    // The network has gone since the page was loaded.
    <textarea
      class="editor-text"
      aria-label={language.label}
      spellcheck={false}
      value={text}
      onInput={(event) => on.change(event.currentTarget.value)}
    />
  ) : (
    <div class="editor-text" ref={host} />
  );
  return { code, field };
}
