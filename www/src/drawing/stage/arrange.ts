/** Chooses among the forms in which the processes can be drawn, so that they come out large. */
import type { Drawing } from './drawings.ts';
import { ENDLESS, geometry, type Geometry, type Medium } from './geometry.ts';
import type { Scene } from './scene.ts';
import type { Vocabulary } from './vocabulary.ts';

export interface Arrangement {
  drawings: Drawing[];
  plan: Geometry;
}

/** Another form than the usual one must be this much larger, and at least of this scale. */
const WORTH_IT = { gain: 1.2, fit: 0.56 };

const turned = (drawing: Drawing) => ({ ...drawing, layout: drawing.sideways ?? drawing.layout });

function narrowest(drawing: Drawing): Drawing {
  return turned(drawing).layout.width < drawing.layout.width ? turned(drawing) : drawing;
}

/** Automata stand upright, as in the paper, unless that makes them small and sideways does not. */
export function arrange(
  { program, settings }: Scene,
  words: Vocabulary,
  usual: Drawing[],
  medium: Medium,
): Arrangement {
  const arranged = (drawings: Drawing[]) => {
    const sizes = drawings.map(({ figure, layout }) =>
      figure.whole || 'messages' in medium ? layout : ENDLESS,
    );
    return { drawings, plan: geometry(program, settings.semantics, words, sizes, medium) };
  };
  let best = arranged(usual);
  if (best.plan.fit >= (usual.length === 1 ? 1 : 0.62)) return best;
  let toBeat = Math.max(WORTH_IT.fit, best.plan.fit * WORTH_IT.gain);
  for (const form of [turned, narrowest]) {
    const other = arranged(usual.map(form));
    if (other.plan.fit <= toBeat) continue;
    best = other;
    toBeat = other.plan.fit;
  }
  return best;
}
