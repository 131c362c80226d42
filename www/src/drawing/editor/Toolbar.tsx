import { BookOpen, Download, FilePlus, FolderOpen } from 'lucide-preact';
import { useState } from 'preact/hooks';
import type { Format } from '../../../pkg/tso_games.js';
import { firstView, open } from '../../core/state/program.ts';
import { Button } from '../ui/Button.tsx';
import { chooseFile, FORMAT_NAMES, openSource, saveFile } from './files.ts';
import { Guide } from './Guide.tsx';

const TEMPLATE = `var x = 0
var y = 0

process P1 {
  x = 1
  if y == 0 {
    alone: skip
  }
}

process P2 {
  y = 1
  if x == 0 {
    alone: skip
  }
}

target P1.alone & P2.alone
`;

export function Toolbar({ text, format }: { text: string; format: Format }) {
  const [guideIsOpen, setGuideOpen] = useState(false);
  const startAfresh = () =>
    open(
      { program: TEMPLATE, title: 'New program', view: firstView(TEMPLATE) },
      { isChosen: true },
    );
  return (
    <div class="editor-toolbar">
      <Button look="quiet" icon={FilePlus} label="New" onClick={startAfresh} />
      <Button look="quiet" icon={FolderOpen} label="Open" onClick={chooseFile} />
      <Button look="quiet" icon={Download} label="Save" onClick={() => saveFile(text, format)} />
      <Button look="quiet" icon={BookOpen} label="Syntax" onClick={() => setGuideOpen(true)} />
      {guideIsOpen && <Guide onClose={() => setGuideOpen(false)} />}
    </div>
  );
}

/** For a channel system or a formula that was typed, or came in a link. */
export function Conversion({ text, format }: { text: string; format: Format }) {
  const name = FORMAT_NAMES[format];
  return (
    <div class="editor-conversion">
      <p>This looks like a {name}.</p>
      <Button
        label="Convert"
        onClick={() => openSource({ text, format, title: `Converted ${name}` })}
      />
    </div>
  );
}
