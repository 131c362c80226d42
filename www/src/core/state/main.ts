import { Match } from './match.ts';
import { Pilot } from './pilot.ts';
import { stepping } from './state.ts';

/** The play on the main stage, in the game that the program's text asks for. */
export const mainMatch = new Match('main', () => ({ turns: stepping.value === 'turns' }));
export const mainPilot = new Pilot(mainMatch);
