/**
 * Which keys are the page's. A control keeps its own keys if the keyboard led to it. One that was
 * clicked has the focus by accident, and must not swallow what a speaker's clicker sends.
 */

const CONTROLS = 'button, summary, select, input:is([type=radio], [type=checkbox], [type=range])';
const PAGING = ['PageUp', 'PageDown'];

/** The controls that were clicked since Tab was last pressed. */
let clicked = new WeakSet<Element>();

function noteClick({ target }: Event): void {
  if (!(target instanceof Element)) return;
  const control = target.closest(CONTROLS) ?? target.closest('label')?.querySelector(CONTROLS);
  if (control) clicked.add(control);
}

function noteTab({ key }: KeyboardEvent): void {
  if (key === 'Tab') clicked = new WeakSet();
}

addEventListener('pointerdown', noteClick, true);
addEventListener('keydown', noteTab, true);

/** Whether the key is meant for the control that has the focus, or for the browser. */
function belongsElsewhere(event: KeyboardEvent): boolean {
  const { target, key } = event;
  if (event.defaultPrevented || event.altKey || event.ctrlKey || event.metaKey) return true;
  // The focus leaves a dialog when the control that had it goes.
  if (document.querySelector('dialog[open]')) return true;
  if (!(target instanceof Element)) return false;
  if (target.closest('dialog, textarea, [contenteditable]')) return true;
  if (clicked.has(target)) return false;
  if (target.matches('select, [type=range]')) return true;
  return target.matches('input') ? !PAGING.includes(key) : key === ' ' && target.matches(CONTROLS);
}

/** Does what `actionFor` gives for each key that is the page's. The result stops that. */
export function listenForKeys(
  actionFor: (event: KeyboardEvent) => (() => void) | undefined,
): () => void {
  const onKey = (event: KeyboardEvent) => {
    const action = belongsElsewhere(event) ? undefined : actionFor(event);
    if (!action) return;
    event.preventDefault();
    // A key would make the browser draw its ring around the control.
    if (event.target instanceof HTMLElement && clicked.has(event.target)) event.target.blur();
    action();
  };
  addEventListener('keydown', onKey);
  return () => removeEventListener('keydown', onKey);
}
