/** Chooses among the forms in which the processes can be drawn, so that they come out large. */
import { legibleScale } from '../typeset/legible.ts';
import { isListing, type Form } from './drawings.ts';
import { FONT } from './figure.ts';
import { ENDLESS, geometry, type Geometry, type Medium, type Wanted } from './geometry.ts';
import { listingOf, WRAPS } from './listing.ts';
import type { Scene } from './scene.ts';
import type { Vocabulary } from './vocabulary.ts';

export interface Arrangement {
  drawings: Form[];
  plan: Geometry;
}

/** Another form than the usual one must be this much larger, and at least of this scale. */
const WORTH_IT = { gain: 1.2, fit: 0.56 };

function turned(form: Form): Form {
  return isListing(form) ? form : { ...form, layout: form.sideways ?? form.layout };
}

function narrowest(form: Form): Form {
  return turned(form).layout.width < form.layout.width ? turned(form) : form;
}

function sizeOf(form: Form, medium: Medium): Wanted {
  if (!isListing(form)) return form.figure.whole || 'messages' in medium ? form.layout : ENDLESS;
  return {
    width: form.layout.width,
    height: form.layout.height + form.locals.height,
    isRigid: true,
  };
}

type Arrange = (forms: Form[]) => Arrangement;

/** Lines stay whole unless wrapping makes them much larger, or spares scrolling sideways. */
function wrap(usual: Form[], arranged: Arrange): Arrangement {
  const worth = ({ plan }: Arrangement) =>
    Math.min(plan.scale, 1) * (plan.sight.width / plan.width) ** 2;
  const isWhole = ({ plan }: Arrangement) => plan.scale === plan.fit;
  let best = arranged(usual);
  for (let form = 1; form < WRAPS.length && worth(best) < 0.9; form++) {
    const other = arranged(
      usual.map((one) => (isListing(one) ? listingOf(one.script, form) : one)),
    );
    // More lines can push a source into a window, where it is larger for no merit of theirs.
    const isPushed = isWhole(best) && !isWhole(other);
    if (!isPushed && worth(other) > worth(best) * 1.15) best = other;
  }
  return best;
}

/** Automata stand upright, as in the paper, unless that makes them small and sideways does not. */
function orient(usual: Arrangement, arranged: Arrange): Arrangement {
  const legible = legibleScale(FONT);
  if (usual.plan.fit >= Math.max(legible, usual.drawings.length === 1 ? 1 : 0.62)) return usual;
  let best = usual;
  let toBeat = legible || Math.max(WORTH_IT.fit, usual.plan.fit * WORTH_IT.gain);
  for (const turn of [turned, narrowest]) {
    const other = arranged(usual.drawings.map(turn));
    if (other.plan.fit <= toBeat) continue;
    best = other;
    toBeat = other.plan.fit;
  }
  return best;
}

export function arrange(
  { program, settings }: Scene,
  words: Vocabulary,
  usual: Form[],
  medium: Medium,
): Arrangement {
  const arranged: Arrange = (drawings) => {
    const sizes = drawings.map((form) => sizeOf(form, medium));
    return { drawings, plan: geometry(program, settings.semantics, words, sizes, medium) };
  };
  return orient(usual.some(isListing) ? wrap(usual, arranged) : arranged(usual), arranged);
}
