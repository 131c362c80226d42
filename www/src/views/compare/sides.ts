import type { Settings } from '../../../pkg/tso_games.js';
import {
  compared,
  fairnessAt,
  fairnessStage,
  varied,
  type Hand,
} from '../../core/state/compared.ts';
import { fairnessName } from '../../core/state/games.ts';
import { Match } from '../../core/state/match.ts';
import { Pilot } from '../../core/state/pilot.ts';
import { capitalised } from '../../drawing/typeset/phrases.ts';

const pilotOf = (play: string, settings: () => Partial<Settings>) =>
  new Pilot(new Match(play, () => ({ settings: settings(), turns: true })));

const pilotsAt = (hand: Hand, play: string) => ({
  semantics: pilotOf(play, () => ({ semantics: compared[hand].value.name })),
  fairness: pilotOf(fairnessStage(hand), () => ({ fairness: fairnessAt(hand) })),
});

/** Links name the plays of two models after the usual ones, whichever are chosen. */
const pilots = { left: pilotsAt('left', 'store'), right: pilotsAt('right', 'load') };

/** One of the two plays that are compared, and what sets it apart. */
export function sideAt(hand: Hand): { pilot: Pilot; name: string } {
  const name =
    varied.value === 'fairness'
      ? capitalised(fairnessName(fairnessAt(hand)))
      : compared[hand].value.title;
  return { pilot: pilots[hand][varied.value], name };
}
