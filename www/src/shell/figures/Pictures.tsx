import { Download } from 'lucide-preact';
import { useLayoutEffect, useMemo, useState } from 'preact/hooks';
import type { Program } from '../../../pkg/tso_games.js';
import { messageOf } from '../../core/state/notices.ts';
import { title } from '../../core/state/state.ts';
import { diagramFigures, type Figure } from '../../drawing/diagrams/figures.ts';
import { wholeStage } from '../../drawing/stage/Picture.tsx';
import { Button } from '../../drawing/ui/Button.tsx';
import { download, fileName } from '../../drawing/ui/download.ts';
import { Segmented } from '../../drawing/ui/Segmented.tsx';
import { LoneAutomaton } from './LoneAutomaton.tsx';
import { addressOf, png } from './raster.ts';
import { standalone, type Picture, type Theme } from './standalone.ts';

type Subject = Figure | { name: string; process: number };

const THEMES = [{ value: 'light' }, { value: 'dark' }] as const;

/** The drawings that the view shows now, and then each automaton. */
function subjectsOf(program: Program): Subject[] {
  const all = (selector: string) => [
    ...document.querySelectorAll<SVGSVGElement>(`main ${selector}`),
  ];
  const stages = all('.stage-picture');
  const stageName = (index: number) =>
    stages.length === 2 ? `${index ? 'Second' : 'First'} stage` : 'Stage';
  return [
    ...all('.arena-picture').map((drawing) => ({ name: 'Arena', drawing })),
    ...diagramFigures(all('.diagram-picture')),
    ...stages.map((drawing, index) => ({ name: stageName(index), drawing })),
    ...program.processes.map(({ name }, process) => ({ name: `Automaton ${name}`, process })),
  ];
}

/** A preview of exactly the file that will be saved, with the choices that make it. */
export function Pictures({
  program,
  onFault,
}: {
  program: Program;
  onFault: (text: string) => void;
}) {
  const subjects = useMemo(() => subjectsOf(program), [program]);
  const [[index, setIndex], [theme, setTheme]] = [useState(0), useState<Theme>('light')];
  const subject = subjects[index];
  const [lone, setLone] = useState<{ of: Subject; drawing: SVGSVGElement; whole: boolean }>();
  const drawn = subject && 'drawing' in subject ? subject : lone?.of === subject ? lone : undefined;
  const name = `${title.value} ${subject?.name ?? ''}`.trim();

  const [picture, setPicture] = useState<Picture>();
  useLayoutEffect(() => {
    let isWanted = true;
    setPicture(undefined);
    if (drawn) {
      wholeStage(drawn.drawing)
        .then((whole) => standalone(whole, name, theme))
        .then(
          (made) => isWanted && setPicture(made),
          (error: unknown) => onFault(`The figure could not be made: ${messageOf(error)}.`),
        );
    }
    return () => (isWanted = false);
  }, [drawn, theme]);

  const tikz = subject && 'tikz' in subject ? subject.tikz : undefined;
  const formats = ['SVG', 'PNG', ...(tikz ? ['TikZ'] : [])];
  const save = async (format: string) => {
    if (!picture) return;
    if (format === 'PNG') download(fileName(name, 'png'), await png(picture));
    else if (format === 'TikZ') download(fileName(name, 'tex'), new Blob([tikz?.() ?? '']));
    else download(fileName(name, 'svg'), new Blob([picture.text], { type: 'image/svg+xml' }));
  };
  return (
    <section class="pictures" aria-label="Pictures">
      <div class="pictures-choice">
        <select
          class="field"
          aria-label="Figure"
          value={index}
          onChange={(event) => setIndex(Number(event.currentTarget.value))}
        >
          {subjects.map((each, at) => (
            <option value={at}>{each.name}</option>
          ))}
        </select>
        <Segmented
          hideLabel
          name="figure-theme"
          label="Colours"
          segments={THEMES}
          value={theme}
          onChange={setTheme}
        />
        {formats.map((format) => (
          <Button
            look={format === 'SVG' ? 'primary' : 'plain'}
            icon={Download}
            label={format}
            disabled={!picture}
            onClick={() => void save(format).catch((error: unknown) => onFault(messageOf(error)))}
          />
        ))}
      </div>
      <div class="preview" aria-busy={!picture}>
        {picture && <img src={addressOf(picture)} alt={`Preview: ${name}`} />}
      </div>
      <p class="soft">
        {drawn && 'whole' in drawn && !drawn.whole
          ? 'This automaton is too large to draw whole, so only its beginning is shown. DOT has all of it.'
          : 'Styles and fonts are inside the file.'}
      </p>
      {subject && 'process' in subject && (
        <LoneAutomaton
          key={index}
          program={program}
          process={subject.process}
          onDrawn={(drawing, whole) => setLone({ of: subject, drawing, whole })}
        />
      )}
    </section>
  );
}
