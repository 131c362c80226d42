import { useSignalEffect } from '@preact/signals';
import { FileDrop } from '../editor/FileDrop.tsx';
import { editorIsOpen } from '../state/editing.ts';
import { display, title, view } from '../state/state.ts';
import { EditorPane } from './EditorPane.tsx';
import { GameBar } from './GameBar.tsx';
import { Header } from './Header.tsx';
import { Notices } from './Notices.tsx';
import { PresenterBar, usePresenting } from './presenting.tsx';
import { views } from './registry.ts';
import './shell.css';

export function App() {
  const shown = views.find(({ id }) => id === view.value) ?? views[0];
  const isPage = display.value === 'page';
  usePresenting();
  useSignalEffect(() => {
    document.title = title.value ? `${title.value} · TSO games` : 'TSO games';
  });
  return (
    <div class="app" data-display={display.value}>
      {isPage ? <Header shown={shown} /> : <PresenterBar />}
      <div class="workspace">
        {isPage && editorIsOpen.value && <EditorPane />}
        <main>
          {isPage && (
            <GameBar settings={shown.settings}>{shown.Controls && <shown.Controls />}</GameBar>
          )}
          <shown.Component />
        </main>
      </div>
      <Notices />
      {isPage && <FileDrop />}
    </div>
  );
}
