import { ChevronDown } from 'lucide-preact';
import { useState } from 'preact/hooks';
import code from '../../core/gallery/programs/peterson-code.tso?raw';
import litmus from '../../core/gallery/programs/SB.litmus?raw';
import { warmUp } from '../../core/state/headStart.ts';
import { title } from '../../core/state/state.ts';
import { Prose } from '../../drawing/typeset/Prose.tsx';
import { Dialog } from '../../drawing/ui/Dialog.tsx';
import { openExample } from '../../core/gallery/examples.ts';
import { isEditedExample, shownExample } from '../../core/gallery/shown.ts';
import { GALLERY } from '../../core/gallery/tour.ts';
import './picker.css';

let warming: Promise<void> | undefined;

/** The program's title, which opens the gallery. */
export function Picker() {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <button
        type="button"
        class="button picker"
        aria-haspopup="dialog"
        onClick={() => {
          setOpen(true);
          warming ??= warmUp([litmus, code]);
        }}
      >
        <span class="soft">Examples</span>
        <span class="picker-title">
          {title.value || 'Your program'}
          {isEditedExample.value && ', edited'}
        </span>
        <ChevronDown aria-hidden="true" />
      </button>
      {isOpen && (
        <Dialog wide title="Examples" onClose={() => setOpen(false)}>
          {GALLERY.map(({ heading, examples }) => (
            <section key={heading} class="gallery-group">
              <h3 class="eyebrow">{heading}</h3>
              <ul>
                {examples.map((example) => (
                  <li key={example.title}>
                    <button
                      type="button"
                      aria-current={example === shownExample.value?.entry}
                      onClick={() => {
                        openExample(example, { isChosen: true, isExample: true });
                        setOpen(false);
                      }}
                    >
                      <strong>{example.title}</strong>
                      <span class="soft">
                        <Prose text={example.about} />
                      </span>
                    </button>
                  </li>
                ))}
              </ul>
            </section>
          ))}
        </Dialog>
      )}
    </>
  );
}
