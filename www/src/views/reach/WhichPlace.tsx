import type { Program } from '../../../pkg/tso_games.js';
import { Prose } from '../../drawing/typeset/Prose.tsx';
import { Button } from '../../drawing/ui/Button.tsx';
import { ask, placesToChoose } from './liveness.ts';
import { canStarve } from './LivenessAnswer.tsx';

/** In place of an answer: where the process wants to get, since a wrong guess would give a false No. */
export function WhichPlace({ program }: { program: Program }) {
  const places = placesToChoose.value;
  const process = places[0]?.process ?? 0;
  const name = program.processes[process]?.name ?? '';
  return (
    <section class="verdict answer card" aria-label="Answer" aria-live="polite">
      <h2 class="eyebrow">{canStarve(program, process)}</h2>
      <p class="verdict-summary">
        <Prose text={`Where does ${name} want to get?`} program={program} />
      </p>
      <div class="ready-made" role="group" aria-label="Places">
        {places.map(({ place, objective }) => (
          <Button key={objective} label={place} onClick={() => ask(objective)} />
        ))}
      </div>
      <p class="verdict-details">
        <span>
          To starve is to be kept from that place for ever. If just one place is called{' '}
          <code>cs</code>, it is taken without asking.
        </span>
      </p>
    </section>
  );
}
