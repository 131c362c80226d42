import './drawing/styles/base.css';
import { render } from 'preact';
import { openExample, THREE_PROCESSES } from './core/gallery/examples.ts';
import { startSession } from './core/storage/session.ts';
import { giveHeadStarts } from './core/state/headStart.ts';
import { drawn } from './core/state/program.ts';
import { view } from './core/state/state.ts';
import { fetchComponents } from './drawing/ui/lazy.tsx';
import { capitalised } from './drawing/typeset/phrases.ts';
import { App } from './shell/App.tsx';
import { messageOf } from './core/state/notices.ts';
import { loadFonts } from './drawing/typeset/measure.ts';
import { fetchRest, loadWasm } from './core/wasm/load.ts';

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
    await Promise.all([loadWasm(), loadFonts()]);
    openExample(THREE_PROCESSES);
    startSession();
    giveHeadStarts();
    // Reading a link's program may need the rest of the module.
    drawn.peek();
  } catch (error) {
    const cause = messageOf(error).replace(/\.$/, '');
    render(<p role="alert">TSO games could not start. {capitalised(cause)}.</p>, root);
    return;
  }
  // A link to another view should not open on an empty frame.
  if (!['play', 'reach'].includes(view.peek())) await fetchComponents();
  render(<App />, root);
  afterFirstScreen(() => void Promise.all([fetchRest(), fetchComponents()]));
}

void start(document.getElementById('app') ?? document.body);
