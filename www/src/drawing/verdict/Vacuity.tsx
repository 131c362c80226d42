import { TriangleAlert } from 'lucide-preact';
import type { Settings } from '../../../pkg/tso_games.js';
import { vacuityOf } from '../../core/state/formulas.ts';
import { capitalised } from '../typeset/phrases.ts';
import { Quoting } from '../typeset/Quoting.tsx';
import './verdict.css';

const MOST = 2;

/** Why an answer on a formula may be true and yet say little. */
export function Vacuity({ settings }: { settings: Settings }) {
  const warnings = vacuityOf(settings);
  if (warnings.length === 0) return null;
  return (
    <ul class="warnings" aria-label="Warnings on the formula">
      {warnings.slice(0, MOST).map(({ message }) => (
        <li>
          <TriangleAlert role="img" aria-label="Warning" />
          <span>
            <Quoting text={capitalised(message)} />.
          </span>
        </li>
      ))}
    </ul>
  );
}
