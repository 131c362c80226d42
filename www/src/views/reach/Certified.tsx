import { title } from '../../core/state/state.ts';
import { download, fileName } from '../../drawing/ui/download.ts';
import { Scope } from '../../drawing/verdict/Scope.tsx';
import { semantics } from './questions.ts';

/** How far a “no” holds, and its certificate once there is one. */
export function Certified({ certificate }: { certificate: string | undefined }) {
  const save = (text: string) =>
    download(fileName(title.value, 'certificate.json'), new Blob([text]));
  return (
    <Scope semantics={semantics.value} isCertified={certificate !== undefined}>
      {certificate && (
        <button type="button" class="verdict-proof" onClick={() => save(certificate)}>
          Save the certificate
        </button>
      )}
    </Scope>
  );
}
