/** How small type may be. */
import { display } from '../../core/state/state.ts';

/** The back row can read 20 px on a screen of this size, and in proportion on others. */
const BACK_ROW = { pixels: 20.1, width: 1920, height: 1080 };

/** Type that is `usual` on the page, but when presenting as large as the main type of its picture. */
export function atLeast(main: number, usual: number): number {
  return display.value === 'present' ? main : usual;
}

/** The least scale of a picture whose smallest type is `size`. Only presenting sets one. */
export function legibleScale(size: number): number {
  if (display.value !== 'present') return 0;
  const screen = Math.min(innerWidth / BACK_ROW.width, innerHeight / BACK_ROW.height);
  return (BACK_ROW.pixels * screen) / size;
}
