import { TriangleAlert } from 'lucide-preact';
import type { Diagnostic } from '../../../pkg/tso_games.js';
import { showInEditor } from '../../core/state/editing.ts';
import { error, parsed } from '../../core/state/program.ts';
import { display } from '../../core/state/state.ts';
import { Quoting } from '../typeset/Quoting.tsx';
import './verdict.css';

const MOST = 3;

/** Why an answer may be true and yet not what was meant. Each leads to its place in the text. */
export function Warnings() {
  return <WarningList warnings={error.value ? [] : parsed.value.diagnostics} />;
}

export function WarningList({ warnings }: { warnings: readonly Diagnostic[] }) {
  if (warnings.length === 0) return null;
  const isPage = display.value === 'page';
  const shown = warnings.slice(0, isPage ? MOST : 1);
  return (
    <ul class="warnings" aria-label="Warnings">
      {shown.map((warning, index) => {
        const more = index === shown.length - 1 ? warnings.length - shown.length : 0;
        return (
          <li>
            <TriangleAlert role="img" aria-label="Warning" />
            <button type="button" disabled={!isPage} onClick={() => showInEditor(warning)}>
              <b>Line {warning.line}:</b> <Quoting text={warning.message} />.
              {more > 0 && <b> And {more} more.</b>}
            </button>
          </li>
        );
      })}
    </ul>
  );
}
