import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Diagnostic } from '../../../pkg/tso_games.js';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { FORMAT_NAMES, openSource, refused, type Source } from './files.ts';
import { Problems } from './Problems.tsx';

const close = () => (refused.value = undefined);

/** Shows why a file cannot become a program, with its text at hand to be mended. */
export function ImportDialog({ diagnostics, ...source }: Source & { diagnostics: Diagnostic[] }) {
  const area = useRef<HTMLTextAreaElement>(null);
  const pick = ({ from, to, line }: Diagnostic) => {
    if (!area.current) return;
    const lineHeight = parseFloat(getComputedStyle(area.current).lineHeight);
    area.current.focus();
    area.current.setSelectionRange(from, to);
    area.current.scrollTop = line * lineHeight - area.current.clientHeight / 2;
  };
  useLayoutEffect(() => {
    if (area.current) area.current.value = source.text;
    const error = diagnostics.find(({ severity }) => severity === 'error');
    if (error) pick(error);
  }, [diagnostics]);
  const retry = () => openSource({ ...source, text: area.current?.value ?? source.text });
  return (
    <Dialog wide title={`This ${FORMAT_NAMES[source.format]} cannot be opened`} onClose={close}>
      <p class="soft">Your program is unchanged. You can mend the text here and try again.</p>
      <Problems diagnostics={diagnostics} onPick={pick} />
      <textarea
        ref={area}
        class="field import-text"
        aria-label={source.title}
        spellcheck={false}
        wrap="off"
      />
      <div class="dialog-actions">
        <Button label="Cancel" onClick={close} />
        <Button look="primary" label="Try again" onClick={retry} />
      </div>
    </Dialog>
  );
}
