import type { Fairness } from '../../../pkg/tso_games.js';
import { ALL_FAIRNESS, fairnessHint } from '../../core/state/games.ts';
import { Select } from '../ui/Select.tsx';

interface Props {
  label?: string;
  name?: string;
  value: Fairness;
  onChange: (fairness: Fairness) => void;
}

const OPTIONS = ALL_FAIRNESS.map((value) => ({ value, hint: fairnessHint(value) }));

/** A choice among all kinds of fairness. */
export function FairnessSelect(props: Props) {
  return <Select options={OPTIONS} {...props} />;
}
