import { compare, compared, type Hand } from '../../core/state/compared.ts';
import { allModels } from '../../core/state/models.ts';
import { update, view } from '../../core/state/state.ts';
import { Segmented } from '../ui/Segmented.tsx';
import { Select } from '../ui/Select.tsx';

function Choice({ hand, label }: { hand: Hand; label: string }) {
  return (
    <Select
      label={label}
      name={`${hand === 'left' ? 'Left' : 'Right'} model`}
      options={allModels().map(({ name, hint }) => ({ value: name, hint }))}
      value={compared[hand].value.name}
      onChange={(name) => compare(hand, name)}
    />
  );
}

const EXTENTS = [
  { value: 'compare', label: 'One game', hint: 'Two plays side by side.' },
  { value: 'table', label: 'All games', hint: 'The winner for each objective and fairness.' },
];

/** The choice of the two models that are compared, and of the games in which they are. */
export function Comparison() {
  return (
    <>
      <div class="select-row">
        <Choice hand="left" label="Memory" />
        <Choice hand="right" label="against" />
      </div>
      <Segmented
        hideLabel
        label="Games to compare"
        segments={EXTENTS}
        value={view.value}
        onChange={(view) => update({ view })}
      />
    </>
  );
}
