import type { Run } from './runs.ts';

/** The size of an index, relative to its base. */
export const INDEX_SCALE = 0.72;

const FAMILY = {
  math: '"CM Sans", "CM Symbols", sans-serif',
  instruction: '"CM Typewriter", monospace',
};
const REFERENCE_SIZE = 100;

let context: CanvasRenderingContext2D | null = null;
const widths = new Map<string, number>();

/** Drawings are measured, so they wait for their fonts; without them the fallbacks are measured. */
export async function loadFonts(): Promise<void> {
  const fonts = [`1em ${FAMILY.math}`, `bold 1em ${FAMILY.math}`, `1em ${FAMILY.instruction}`];
  await Promise.allSettled(fonts.map((font) => document.fonts.load(font, 'x⟨')));
}

function emWidth({ text, style }: Run): number {
  const family = style === 'instruction' ? FAMILY.instruction : FAMILY.math;
  let width = widths.get(family + text);
  if (width === undefined) {
    context ??= document.createElement('canvas').getContext('2d');
    if (context) context.font = `${REFERENCE_SIZE}px ${family}`;
    width = context ? context.measureText(text).width / REFERENCE_SIZE : text.length;
    widths.set(family + text, width);
  }
  return style === 'sub' || style === 'super' ? width * INDEX_SCALE : width;
}

export function measure(runs: readonly Run[], size: number): number {
  return Math.ceil(runs.reduce((sum, run) => sum + emWidth(run), 0) * size);
}
