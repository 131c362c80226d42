/** Presenting: the same views without their controls, on the whole screen or in a frame. */
import { Maximize, Presentation, X } from 'lucide-preact';
import { useLayoutEffect } from 'preact/hooks';
import { display, title } from '../core/state/state.ts';
import { nextPicture } from '../drawing/diagrams/PictureChoice.tsx';
import { Button } from '../drawing/ui/Button.tsx';
import { listenForKeys } from '../drawing/ui/keys.ts';
import { ThemeButton } from './Theme.tsx';

function fillScreen(): void {
  // A browser may refuse, and then the window has to do.
  if (document.fullscreenEnabled) document.documentElement.requestFullscreen().catch(() => false);
  // Space must step the talk, not press the button that began it.
  if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
}

function present(): void {
  if (display.value === 'page') display.set('present');
  fillScreen();
}

function leave(): void {
  if (display.value !== 'present') return;
  display.set('page');
  if (document.fullscreenElement) void document.exitFullscreen();
}

const KEYS = new Map([
  ['f', present],
  ['d', nextPicture],
  ['Escape', leave],
]);

export function usePresenting(): void {
  useLayoutEffect(() => {
    const stopListening = listenForKeys(({ key }) => KEYS.get(key));
    // In full screen the browser keeps Escape to itself.
    const onScreen = () => document.fullscreenElement ?? leave();
    document.addEventListener('fullscreenchange', onScreen);
    return () => {
      stopListening();
      document.removeEventListener('fullscreenchange', onScreen);
    };
  }, []);
}

export function PresentButton() {
  return <Button look="quiet" icon={Presentation} label="Present" onClick={present} />;
}

/** Shows only under the pointer or the focus. */
export function PresenterBar() {
  return (
    <header class="presenter-bar">
      <h1 class="visually-hidden">{title.value || 'TSO games'}</h1>
      <ThemeButton />
      <Button look="icon" icon={Maximize} label="Full screen" onClick={fillScreen} />
      {display.value === 'present' && (
        <Button look="icon" icon={X} label="Stop presenting" onClick={leave} />
      )}
    </header>
  );
}
