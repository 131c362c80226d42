import { Download } from 'lucide-preact';
import { useState } from 'preact/hooks';
import { messageOf } from '../../core/state/notices.ts';
import { drawn, error } from '../../core/state/program.ts';
import { title } from '../../core/state/state.ts';
import { Dialog } from '../../drawing/ui/Dialog.tsx';
import { download, fileName } from '../../drawing/ui/download.ts';
import { files, type File } from './files.ts';
import './figures.css';
import { Pictures } from './Pictures.tsx';

function FileButton({ file, onFault }: { file: File; onFault: (text: string) => void }) {
  const [isBusy, setBusy] = useState(false);
  const { name, about, extension, missing, make } = file;
  const save = async () => {
    setBusy(true);
    onFault('');
    try {
      download(fileName(title.value, extension), new Blob([await make()]));
    } catch (fault) {
      onFault(`${name}: ${messageOf(fault)}`);
    }
    setBusy(false);
  };
  const isOff = isBusy || missing !== undefined;
  return (
    <button type="button" aria-disabled={isOff} onClick={isOff ? undefined : () => void save()}>
      <Download aria-hidden="true" />
      <strong>{name}</strong>
      <span class="soft">{isBusy ? 'Writing…' : (missing ?? about)}</span>
    </button>
  );
}

/** Pictures for a paper or a slide, and files for other tools. */
export function ExportDialog({ onClose }: { onClose: () => void }) {
  const [fault, setFault] = useState('');
  const shown = error.value ? undefined : drawn.value;
  return (
    <Dialog wide={shown !== undefined} title="Export" onClose={onClose}>
      {shown ? (
        <div class="export">
          <Pictures program={shown.program} onFault={setFault} />
          <ul class="files" aria-label="Files">
            {files(shown).map((file) => (
              <li key={file.name}>
                <FileButton file={file} onFault={setFault} />
              </li>
            ))}
          </ul>
        </div>
      ) : (
        <p>There is nothing to export until the error in line {error.value?.line} is mended.</p>
      )}
      {fault && (
        <p class="fault" role="alert">
          {fault}
        </p>
      )}
    </Dialog>
  );
}
