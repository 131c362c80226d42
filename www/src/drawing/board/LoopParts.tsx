import { Check, X } from 'lucide-preact';
import type { JudgedPart } from '../../../pkg/tso_games.js';
import { isFormula } from '../../core/state/games.ts';
import type { Pilot } from '../../core/state/pilot.ts';
import './loop-parts.css';

function outcome({ holds, at }: JudgedPart): string {
  const word = holds ? 'met' : 'missed';
  return at.length === 0
    ? word
    : `${word}, on ${at.length === 1 ? '1 turn' : `${at.length} turns`}`;
}

/**
 * The formula of a play. Once the play has a loop: which parts of the formula that meets, and whose
 * condition holds at this moment.
 */
export function LoopParts({ pilot }: { pilot: Pilot }) {
  const objective = pilot.match.game.value?.settings.objective;
  if (objective === undefined || !isFormula(objective) || objective === 'true') return null;
  const loop = pilot.loop.value;
  if (!loop?.round.parts.length) {
    return (
      <p class="loop-parts" tabIndex={0}>
        <span class="soft">Objective</span> <code>{objective}</code>
      </p>
    );
  }
  return (
    <ul class="loop-parts" aria-label="What the loop meets" tabIndex={0}>
      {loop.round.parts.map((part) => (
        <li
          key={part.text}
          data-holds={String(part.holds)}
          data-now={loop.turn !== undefined && part.at.includes(loop.turn) ? '' : undefined}
        >
          {part.holds ? <Check aria-hidden="true" /> : <X aria-hidden="true" />}
          <code>{part.text}</code>
          <span>{outcome(part)}</span>
        </li>
      ))}
    </ul>
  );
}
