import { compare, compared, type Hand } from '../../core/state/compared.ts';
import { allModels } from '../../core/state/models.ts';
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

/** The choice of the two models that are compared. */
export function ModelPair() {
  return (
    <div class="select-row">
      <Choice hand="left" label="Memory" />
      <Choice hand="right" label="against" />
    </div>
  );
}
