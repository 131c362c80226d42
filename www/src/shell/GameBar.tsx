import { Code, SlidersHorizontal } from 'lucide-preact';
import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import type { Settings } from '../../pkg/tso_games.js';
import { Picker } from './gallery/Picker.tsx';
import { editorIsOpen } from '../core/state/editing.ts';
import { fairnessHint, isFormula } from '../core/state/games.ts';
import { allModels } from '../core/state/models.ts';
import { changeSettings, drawn, error } from '../core/state/program.ts';
import { FairnessSelect } from '../drawing/board/FairnessSelect.tsx';
import { Button } from '../drawing/ui/Button.tsx';
import { Segmented, type Segment } from '../drawing/ui/Segmented.tsx';
import { GameDialog } from './GameDialog.tsx';

const LABELS = { objective: 'Objective', fairness: 'Fairness', semantics: 'Memory' };

const PAPER = ['none', 'update', 'process', 'both'] as const;

/** The paper's choices, and the present formula if there is one. */
function segmentsOf(name: keyof Settings, present: Settings | undefined): Segment<string>[] {
  const objective = present?.objective ?? 'reach';
  switch (name) {
    case 'objective':
      return [
        { value: 'reach', hint: 'The process player must reach a target.' },
        { value: 'safety', hint: 'The process player must run for ever and avoid every target.' },
        ...(isFormula(objective) ? [{ value: objective, label: 'formula', hint: objective }] : []),
      ];
    case 'fairness':
      return PAPER.map((value) => ({ value, hint: fairnessHint(value) }));
    case 'semantics':
      return allModels().map(({ name, hint }) => ({ value: name, hint }));
  }
}

interface Props {
  settings: readonly (keyof Settings)[];
  children?: ComponentChildren;
}

/** Which program, and which of its games. */
export function GameBar({ settings, children }: Props) {
  const [dialogIsOpen, setDialogOpen] = useState(false);
  const present = drawn.value?.program.settings;
  const disabled = error.value !== undefined;
  const lastOfDialog = settings.findLast((name) => name !== 'semantics');
  return (
    <div class="game-bar">
      <div class="game-bar-program">
        <Picker />
        <Button
          icon={Code}
          label="Edit"
          pressed={editorIsOpen.value}
          onClick={() => (editorIsOpen.value = !editorIsOpen.value)}
        />
      </div>
      {settings.map((name) => (
        <div key={name} class="game-bar-setting" data-name={name}>
          {name === 'fairness' &&
          present &&
          !disabled &&
          !PAPER.some((kind) => kind === present.fairness) ? (
            <FairnessSelect
              label="Fairness"
              value={present.fairness}
              onChange={(fairness) => changeSettings({ fairness })}
            />
          ) : (
            <Segmented<string>
              name={name}
              label={LABELS[name]}
              segments={segmentsOf(name, present)}
              value={present?.[name]}
              disabled={disabled}
              onChange={(value) => changeSettings({ [name]: value })}
            />
          )}
          {name === lastOfDialog && (
            <Button
              look="icon"
              icon={SlidersHorizontal}
              label="Formulas and more fairness"
              disabled={disabled}
              onClick={() => setDialogOpen(true)}
            />
          )}
        </div>
      ))}
      {children}
      {dialogIsOpen && present && (
        <GameDialog
          settings={present}
          hasFairness={settings.includes('fairness')}
          onClose={() => setDialogOpen(false)}
        />
      )}
    </div>
  );
}
