import { Columns3, MoveDownRight, Waypoints } from 'lucide-preact';
import { picture } from '../../core/state/state.ts';
import { Segmented } from '../ui/Segmented.tsx';
import './diagrams.css';

const PICTURES = [
  { value: 'stage', name: 'Stage', Icon: Columns3, hint: 'The program at this step' },
  {
    value: 'spacetime',
    name: 'Space-time',
    Icon: MoveDownRight,
    hint: 'Space-time diagram: when each write arrives',
  },
  {
    value: 'execution',
    name: 'Execution',
    Icon: Waypoints,
    hint: 'Execution graph: whether an interleaving explains the play',
  },
] as const;

const SEGMENTS = PICTURES.map(({ value, name, Icon, hint }) => ({
  value,
  hint,
  label: (
    <>
      <Icon aria-hidden="true" />
      <span class="picture-name">{name}</span>
    </>
  ),
}));

export function nextPicture(): void {
  const at = PICTURES.findIndex(({ value }) => value === picture.value);
  picture.set((PICTURES[at + 1] ?? PICTURES[0]).value);
}

/** Whether plays are shown on the stage or as one of their diagrams. */
export function PictureChoice() {
  return (
    <Segmented
      hideLabel
      name="picture"
      label="Picture"
      segments={SEGMENTS}
      value={picture.value}
      onChange={picture.set}
    />
  );
}
