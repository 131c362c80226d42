import { ImageDown } from 'lucide-preact';
import { useState } from 'preact/hooks';
import { noticeMissingScript } from '../../core/state/notices.ts';
import { needWhole } from '../../core/wasm/load.ts';
import { Button } from '../../drawing/ui/Button.tsx';

type Loaded = typeof import('./ExportDialog.tsx');

/** Opens the dialog of figures and files, which is fetched only then. */
export function ExportButton() {
  const [loaded, setLoaded] = useState<Loaded>();
  const open = async () => {
    try {
      const [dialog, isWhole] = await Promise.all([import('./ExportDialog.tsx'), needWhole()]);
      if (isWhole) setLoaded(dialog);
    } catch {
      noticeMissingScript();
    }
  };
  return (
    <>
      <Button look="quiet" icon={ImageDown} label="Export" onClick={() => void open()} />
      {loaded && <loaded.ExportDialog onClose={() => setLoaded(undefined)} />}
    </>
  );
}
