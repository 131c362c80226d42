import './styles/base.css';
import { render } from 'preact';
import { openExample, THREE_PROCESSES } from './gallery/examples.ts';
import { App } from './shell/App.tsx';
import { messageOf, notice } from './state/notices.ts';
import { open } from './state/program.ts';
import { loadFonts } from './typeset/measure.ts';
import { loadWasm } from './wasm.ts';

function openAddress(): void {
  const prefix = '#program=';
  if (!location.hash.startsWith(prefix)) return;
  try {
    open({ program: decodeURIComponent(location.hash.slice(prefix.length)) });
  } catch {
    notice('This link is damaged: its program is not properly percent-encoded.');
  }
}

async function start(root: Element): Promise<void> {
  try {
    await Promise.all([loadWasm(), loadFonts()]);
  } catch (error) {
    render(<p role="alert">TSO games could not load its solver: {messageOf(error)}.</p>, root);
    return;
  }
  openExample(THREE_PROCESSES);
  openAddress();
  addEventListener('hashchange', openAddress);
  render(<App />, root);
}

void start(document.getElementById('app') ?? document.body);
