import { SunMoon } from 'lucide-preact';
import { Button } from '../drawing/ui/Button.tsx';

/** Swaps light and dark for this visit: a projector often wants the opposite of a desk. */
function swapTheme(): void {
  const { dataset } = document.documentElement;
  const preferred = matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';
  dataset.theme = (dataset.theme ?? preferred) === 'dark' ? 'light' : 'dark';
}

export function ThemeButton() {
  return <Button look="icon" icon={SunMoon} label="Light or dark" onClick={swapTheme} />;
}
