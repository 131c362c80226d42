import { batch } from '@preact/signals';
import {
  compare,
  compared,
  compareFairness,
  fairnessAt,
  varied,
  type Hand,
} from '../../core/state/compared.ts';
import { allModels } from '../../core/state/models.ts';
import { update, view } from '../../core/state/state.ts';
import { Segmented } from '../ui/Segmented.tsx';
import { Select } from '../ui/Select.tsx';
import { FairnessSelect } from './FairnessSelect.tsx';

/** The setting in which the games on screen differ. */
const variedSetting = () => (view.value === 'compare' ? varied.value : 'semantics');

function Choice({ hand, label }: { hand: Hand; label?: string }) {
  const side = hand === 'left' ? 'Left' : 'Right';
  return variedSetting() === 'fairness' ? (
    <FairnessSelect
      label={label}
      name={`${side} fairness`}
      value={fairnessAt(hand)}
      onChange={(kind) => compareFairness(hand, kind)}
    />
  ) : (
    <Select
      label={label}
      name={`${side} model`}
      options={allModels().map(({ name, hint }) => ({ value: name, hint }))}
      value={compared[hand].value.name}
      onChange={(name) => compare(hand, name)}
    />
  );
}

const EXTENTS = [
  { value: 'semantics', label: 'Models', hint: 'One game under two memory models.' },
  { value: 'fairness', label: 'Fairness', hint: 'One game with two kinds of fairness.' },
  { value: 'table', label: 'All games', hint: 'The winner for each objective and fairness.' },
] as const;

function show(extent: (typeof EXTENTS)[number]['value']): void {
  batch(() => {
    if (extent !== 'table') varied.set(extent);
    update({ view: extent === 'table' ? extent : 'compare' });
  });
}

/** The choice of the two models or kinds of fairness that are compared, and in which games. */
export function Comparison() {
  return (
    <>
      <div class="select-row">
        <Choice hand="left" label={variedSetting() === 'fairness' ? undefined : 'Memory'} />
        <Choice hand="right" label="against" />
      </div>
      <Segmented
        hideLabel
        label="Games to compare"
        segments={EXTENTS}
        value={view.value === 'table' ? 'table' : varied.value}
        onChange={show}
      />
    </>
  );
}
