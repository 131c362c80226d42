/**
 * Reading the text. That mostly takes a millisecond, but unfolding a counter can take seconds:
 * what is typed is then read in a worker, as it is after any slow reading until one is quick again.
 */
import { signal } from '@preact/signals';
import { detectFormat, parse, takesLong, type Parsed } from '../../../pkg/tso_games.js';
import { Engine, Stopped } from '../worker/client.ts';

const SLOW_MS = 150;
const PAUSE_MS = 300;

const engine = new Engine();
let wasSlow = false;
let timer: ReturnType<typeof setTimeout> | undefined;

/** The text that was last left to the worker, and its reading once that has come. */
const aside = signal<{ text: string; reading?: Parsed } | undefined>(undefined);

export const isBeingRead = (text: string) => aside.value?.text === text && !aside.value.reading;

/** While a text is being read, it has neither a program nor an error. */
export function read(text: string): Parsed {
  if (aside.value?.text === text) {
    const format = detectFormat(text);
    return aside.value.reading ?? { diagnostics: [], format, transitionSpans: [], source: [] };
  }
  const start = performance.now();
  const reading = parse(text);
  wasSlow = performance.now() - start > SLOW_MS;
  return reading;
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
  const isSlow = wasSlow || takesLong(text);
  aside.value = isSlow ? { text } : undefined;
  if (isSlow) timer = setTimeout(() => void readInWorker(text), PAUSE_MS);
}
