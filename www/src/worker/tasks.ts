/** All that runs off the main thread. */
import { layOut, type Sketch } from '../layout/layOut.ts';
import type { Report } from './protocol.ts';

export const tasks = {
  layOut: (_: Report, sketch: Sketch) => layOut(sketch),
};

export type Tasks = typeof tasks;
