import { Download, FolderOpen } from 'lucide-preact';
import type { Construction } from '../../../pkg/tso_games.js';
import { chooseFile } from '../../drawing/editor/files.ts';
import { SourceEditor } from '../../drawing/editor/SourceEditor.tsx';
import { editorIsOpen } from '../../core/state/editing.ts';
import { drawn } from '../../core/state/program.ts';
import { title } from '../../core/state/state.ts';
import { Prose } from '../../drawing/typeset/Prose.tsx';
import { Button } from '../../drawing/ui/Button.tsx';
import { download, fileName } from '../../drawing/ui/download.ts';
import { Segmented } from '../../drawing/ui/Segmented.tsx';
import { changeSource, isFaithful, reduced, source } from '../../core/state/source.ts';
import { openGap } from './starters.ts';

const AIMS: Record<Construction, string> = {
  'pcs-update':
    'A reachability game with update fairness, built so that the process player wins if and only if a final state can be reached.',
  'pcs-process':
    'A safety game with process fairness, built so that the update player wins if and only if a final state can be reached.',
  qbf: 'A plain reachability game that the process player wins if and only if the formula is true. The paper states the hardness; this construction is ours.',
};

const AIM_AS_PRINTED =
  'A reachability game with update fairness, as the paper prints it. The process player may win it although no final state can be reached.';

const FORMS = [
  { value: 'repaired', label: 'Repaired' },
  { value: 'printed', label: 'As printed' },
] as const;

function Form({ asPrinted }: { asPrinted: boolean }) {
  return (
    <>
      <Segmented
        hideLabel
        label="Form of the construction"
        segments={FORMS}
        value={asPrinted ? 'printed' : 'repaired'}
        onChange={(form) => changeSource({ asPrinted: form === 'printed' })}
      />
      <p class="soft">
        {asPrinted
          ? 'The paper’s figure leaves a small gap: while a receive waits for its message, others can be rotated past it and lost.'
          : 'A small gap in the paper’s figure is closed: each receive also reads every other message, into a dead end. The idea is unchanged.'}
        <button type="button" class="link" onClick={openGap}>
          See it on !a !b ?b
        </button>
      </p>
    </>
  );
}

function Outcome() {
  const processes = drawn.value?.program.processes ?? [];
  const count = (of: 'states' | 'transitions') =>
    processes.reduce((sum, process) => sum + process[of].length, 0).toLocaleString('en');
  if (reduced.value.text === undefined) return null;
  return isFaithful.value ? (
    <p class="soft">
      {count('states')} states, {count('transitions')} transitions.
      <button type="button" class="link" onClick={() => (editorIsOpen.value = !editorIsOpen.value)}>
        {editorIsOpen.value ? 'Hide' : 'Show'} the program
      </button>
    </p>
  ) : (
    <p class="source-strayed">
      The program or its game was changed by hand. Editing the source undoes that.
      <button type="button" class="link" onClick={() => changeSource({})}>
        Build it again
      </button>
    </p>
  );
}

/** The source, and what it becomes. */
export function SourceCard() {
  const { kind, text, asPrinted } = source.value;
  const [name, format] =
    kind === 'qbf' ? (['Formula', 'qdimacs'] as const) : (['Channel system', 'pcs'] as const);
  const save = () => download(fileName(title.value, format), new Blob([text]));
  return (
    <section class="source card" aria-label="Source">
      <div class="source-head">
        <h2 class="eyebrow">{kind === 'qbf' ? 'Formula, in QDIMACS' : name}</h2>
        <Button look="icon" icon={FolderOpen} label="Open a file" onClick={chooseFile} />
        <Button look="icon" icon={Download} label="Save the source" onClick={save} />
      </div>
      <SourceEditor
        key={name}
        label={name}
        text={text}
        format={format}
        diagnostics={reduced.value.diagnostics}
        onChange={(typed) => changeSource({ text: typed })}
      />
      <div class="source-foot">
        <h2 class="eyebrow">It becomes</h2>
        <p class="source-aim">
          <Prose text={kind === 'pcs-update' && asPrinted ? AIM_AS_PRINTED : AIMS[kind]} />
        </p>
        <Outcome />
        {kind === 'pcs-update' && <Form asPrinted={asPrinted} />}
      </div>
    </section>
  );
}
