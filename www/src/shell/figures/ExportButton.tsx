import { ImageDown } from 'lucide-preact';
import { useState } from 'preact/hooks';
import { notice } from '../../core/state/notices.ts';
import { Button } from '../../drawing/ui/Button.tsx';

type Loaded = typeof import('./ExportDialog.tsx');

/** Opens the dialog of figures and files, which is fetched only then. */
export function ExportButton() {
  const [loaded, setLoaded] = useState<Loaded>();
  const open = () =>
    import('./ExportDialog.tsx').then(setLoaded, () =>
      notice('Export could not be loaded. It needs the network once; your work is unchanged.'),
    );
  return (
    <>
      <Button look="quiet" icon={ImageDown} label="Export" onClick={() => void open()} />
      {loaded && <loaded.ExportDialog onClose={() => setLoaded(undefined)} />}
    </>
  );
}
