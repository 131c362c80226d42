/**
 * Reading the text. That mostly takes a millisecond, but unfolding a counter can take seconds:
 * what is typed is then read in a worker, as it is after any slow reading until one is quick again.
 * A text that the site's first module cannot read waits for the whole one.
 */
import { signal } from '@preact/signals';
import type { Parsed } from '../../../pkg/tso_games.js';
import { detectFormat, parse, takesLong } from '../wasm/solver.ts';
import { isWhole, needWhole } from '../wasm/load.ts';
import { Engine, Stopped } from '../worker/client.ts';

const SLOW_MS = 150;
const PAUSE_MS = 300;

const engine = new Engine();
let wasSlow = false;
let timer: ReturnType<typeof setTimeout> | undefined;

/** The text that was last left to the worker, and its reading once that has come. */
const aside = signal<{ text: string; reading?: Parsed } | undefined>(undefined);

/** While a text is being read, it has neither a program nor an error. */
export const isPending = ({ program, diagnostics }: Parsed) => !program && diagnostics.length === 0;

function pending(text: string): Parsed {
  return { diagnostics: [], format: detectFormat(text), transitionSpans: [], source: [] };
}

export function read(text: string): Parsed {
  if (aside.value?.text === text) return aside.value.reading ?? pending(text);
  const start = performance.now();
  const reading = parse(text);
  wasSlow = performance.now() - start > SLOW_MS;
  if (reading.program || isWhole.value) return reading;
  void needWhole();
  return pending(text);
}

async function readInWorker(text: string): Promise<void> {
  try {
    const { reading, milliseconds } = await engine.call('read', [text]);
    wasSlow = milliseconds > SLOW_MS;
    aside.value = { text, reading };
  } catch (error) {
    if (!(error instanceof Stopped)) aside.value = undefined;
  }
}

/** Call this in one batch with the change to a text that was typed. */
export function readAsideIfSlow(text: string): void {
  clearTimeout(timer);
  engine.stop();
  const isSlow = isWhole.peek() && (wasSlow || takesLong(text));
  aside.value = isSlow ? { text } : undefined;
  if (isSlow) timer = setTimeout(() => void readInWorker(text), PAUSE_MS);
}
