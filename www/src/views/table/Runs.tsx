import type { Program, Semantics } from '../../../pkg/tso_games.js';
import { hasTargets } from '../../core/state/program.ts';
import { reachUnder } from '../../core/state/searching.ts';
import { Prose } from '../../drawing/typeset/Prose.tsx';

/** Winners alone can read as "safe" for a program in which some run enters a target. */
export function Runs({ program, models }: { program: Program; models: Semantics[] }) {
  const answers = hasTargets(program) ? models.map((model) => reachUnder(model)?.answer) : [];
  const found = answers.find((answer) => answer?.reachable);
  if (!found) return null;
  return (
    <p class="verdict-reach" data-target="reachable" data-differs="">
      <strong>
        <Prose text={found.summary} program={program} />
      </strong>{' '}
      A player may keep a game away from it, but a real run follows no player.
    </p>
  );
}
