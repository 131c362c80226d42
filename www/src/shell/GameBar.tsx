import { Code } from 'lucide-preact';
import type { ComponentChildren } from 'preact';
import type { Semantics, Settings } from '../../pkg/tso_games.js';
import { Picker } from './gallery/Picker.tsx';
import { editorIsOpen } from '../core/state/editing.ts';
import { allModels } from '../core/state/models.ts';
import { changeSettings, drawn, error } from '../core/state/program.ts';
import { Button } from '../drawing/ui/Button.tsx';
import { Segmented, type Segment } from '../drawing/ui/Segmented.tsx';

const SETTINGS: { [Name in keyof Settings]: [string, Segment<Settings[Name]>[]] } = {
  objective: [
    'Objective',
    [
      { value: 'reach', hint: 'The process player must reach a target.' },
      { value: 'safety', hint: 'The process player must run for ever and avoid every target.' },
    ],
  ],
  fairness: [
    'Fairness',
    [
      { value: 'none', hint: 'Either player may stall.' },
      {
        value: 'update',
        hint: 'The update player may not leave a deadlock with a message buffered.',
      },
      { value: 'process', hint: 'The process player may not starve a process that can run.' },
      { value: 'both', hint: 'Update fairness and process fairness.' },
    ],
  ],
  get semantics(): [string, Segment<Semantics>[]] {
    return ['Memory', allModels().map(({ name, hint }) => ({ value: name, hint }))];
  },
};

interface Props {
  settings: readonly (keyof Settings)[];
  children?: ComponentChildren;
}

/** Which program, and which of its games. */
export function GameBar({ settings, children }: Props) {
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
        <Segmented<string>
          key={name}
          name={name}
          label={SETTINGS[name][0]}
          segments={SETTINGS[name][1]}
          value={drawn.value?.program.settings[name]}
          disabled={error.value !== undefined}
          onChange={(value) => changeSettings({ [name]: value })}
        />
      ))}
      {children}
    </div>
  );
}
