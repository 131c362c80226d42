import './drawing/styles/base.css';
import { render } from 'preact';
import { openExample, THREE_PROCESSES } from './core/gallery/examples.ts';
import { startSession } from './core/storage/session.ts';
import { giveHeadStarts } from './core/state/headStart.ts';
import { App } from './shell/App.tsx';
import { messageOf } from './core/state/notices.ts';
import { loadFonts } from './drawing/typeset/measure.ts';
import { loadWasm } from './core/wasm.ts';

async function start(root: Element): Promise<void> {
  try {
    await Promise.all([loadWasm(), loadFonts()]);
  } catch (error) {
    render(<p role="alert">TSO games could not load its solver: {messageOf(error)}.</p>, root);
    return;
  }
  openExample(THREE_PROCESSES);
  startSession();
  giveHeadStarts();
  render(<App />, root);
}

void start(document.getElementById('app') ?? document.body);
