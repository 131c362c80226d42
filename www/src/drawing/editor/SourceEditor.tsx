import type { Diagnostic } from '../../../pkg/tso_games.js';
import { detectFormat } from '../../core/wasm/solver.ts';
import './editor.css';
import { openIfForeign } from './files.ts';
import { Problems } from './Problems.tsx';
import { useCode } from './useCode.tsx';

interface Props {
  label: string;
  format: 'pcs' | 'qdimacs';
  text: string;
  diagnostics: readonly Diagnostic[];
  onChange: (text: string) => void;
}

/** An editor for what a construction starts from. */
export function SourceEditor({ label, format, text, diagnostics, onChange }: Props) {
  const paste = (pasted: string) => detectFormat(pasted) !== format && openIfForeign(pasted);
  const { code, field } = useCode(
    text,
    diagnostics,
    { label, format },
    { change: onChange, paste },
  );
  return (
    <div class="editor">
      {field}
      <Problems diagnostics={diagnostics} onPick={({ from, to }) => code?.select(from, to)} />
    </div>
  );
}
