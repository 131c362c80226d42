import { CircleAlert, TriangleAlert } from 'lucide-preact';
import type { Diagnostic } from '../../../pkg/tso_games.js';
import { Quoting } from '../typeset/Quoting.tsx';

interface Props {
  diagnostics: readonly Diagnostic[];
  onPick: (diagnostic: Diagnostic) => void;
}

/** Errors and warnings, each of which leads to its place. */
export function Problems({ diagnostics, onPick }: Props) {
  if (diagnostics.length === 0) return null;
  return (
    <ul class="problems" aria-label="Problems">
      {diagnostics.map((diagnostic) => {
        const { severity, line, message, help } = diagnostic;
        const Icon = severity === 'error' ? CircleAlert : TriangleAlert;
        return (
          <li data-severity={severity}>
            <button type="button" onClick={() => onPick(diagnostic)}>
              <Icon role="img" aria-label={severity} />
              <span>
                <b>Line {line}:</b> <Quoting text={message} />
                {help && (
                  <span class="problem-help">
                    <Quoting text={help} />
                  </span>
                )}
              </span>
            </button>
          </li>
        );
      })}
    </ul>
  );
}
