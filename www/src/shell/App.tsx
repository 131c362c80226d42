import { FileDrop } from '../drawing/editor/FileDrop.tsx';
import { useErrorBoundary, useLayoutEffect } from 'preact/hooks';
import { About } from './gallery/About.tsx';
import { editorIsOpen } from '../core/state/editing.ts';
import { messageOf } from '../core/state/notices.ts';
import { display, title, view } from '../core/state/state.ts';
import { Button } from '../drawing/ui/Button.tsx';
import { EditorPane } from './EditorPane.tsx';
import { GameBar } from './GameBar.tsx';
import { Header } from './Header.tsx';
import { MissingSolver, Notices, UndoBar } from './Notices.tsx';
import { PresenterBar, usePresenting } from './presenting.tsx';
import { views, type View } from './registry.ts';
import './shell.css';
import { Welcome } from './Welcome.tsx';

/** A fault in one view must not take the editor, and with it the visitor's text. */
function Guarded({ view: { Component } }: { view: View }) {
  const [fault, retry] = useErrorBoundary((error) => console.error(error)) as [unknown, () => void];
  if (!fault) return <Component />;
  return (
    <div class="card broken" role="alert">
      <p>This view hit an internal error: {messageOf(fault)}. Your program is unchanged.</p>
      <Button label="Try again" onClick={retry} />
    </div>
  );
}

export function App() {
  const shown = views.find(({ id }) => id === view.value) ?? views[0];
  const isPage = display.value === 'page';
  usePresenting();
  const tabTitle = title.value ? `${title.value} · TSO games` : 'TSO games';
  useLayoutEffect(() => {
    document.title = tabTitle;
  }, [tabTitle]);
  return (
    <div class="app" data-display={display.value}>
      {isPage ? <Header shown={shown} /> : <PresenterBar />}
      <div class="workspace">
        {isPage && editorIsOpen.value && <EditorPane />}
        <main>
          {isPage && (
            <GameBar settings={shown.settings}>{shown.Controls && <shown.Controls />}</GameBar>
          )}
          <MissingSolver />
          {isPage && <UndoBar />}
          {isPage && <About />}
          {isPage && <Welcome />}
          <Guarded key={shown.id} view={shown} />
        </main>
      </div>
      <Notices />
      {isPage && <FileDrop />}
    </div>
  );
}
