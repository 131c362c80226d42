import './drawing/styles/base.css';
import { render } from 'preact';
import { openExample, THREE_PROCESSES } from './core/gallery/examples.ts';
import { startSession } from './core/storage/session.ts';
import { giveHeadStarts } from './core/state/headStart.ts';
import { drawn } from './core/state/program.ts';
import { view } from './core/state/state.ts';
import { fetchComponents } from './drawing/ui/lazy.tsx';
import { App } from './shell/App.tsx';
import { FailedStart } from './shell/Notices.tsx';
import { messageOf } from './core/state/notices.ts';
import { loadFonts } from './drawing/typeset/measure.ts';
import { fetchWhole, loadFirst } from './core/wasm/load.ts';

/** Calls back at the visitor's first sign of life, or when she has had time to read the page. */
function afterFirstScreen(prepare: () => void): void {
  const waiting = new AbortController();
  waiting.signal.onabort = prepare;
  for (const event of ['pointermove', 'pointerdown', 'keydown'])
    addEventListener(event, () => waiting.abort(), { signal: waiting.signal });
  setTimeout(() => waiting.abort(), 3000);
}

async function start(root: Element): Promise<void> {
  try {
    await Promise.all([loadFirst(), loadFonts()]);
    openExample(THREE_PROCESSES);
    startSession();
    giveHeadStarts();
    // If a link's program needs the whole module, this asks for it.
    drawn.peek();
  } catch (error) {
    render(<FailedStart cause={messageOf(error)} />, root);
    return;
  }
  // A link to another view should not open on an empty frame.
  if (!['play', 'reach'].includes(view.peek())) await fetchComponents();
  render(<App />, root);
  afterFirstScreen(() => void Promise.all([fetchWhole(), fetchComponents()]));
}

void start(document.getElementById('app') ?? document.body);
