/** The words for objectives and for kinds of fairness. */
import type { Fairness, Player, Settings } from '../../../pkg/tso_games.js';

/** What can be asked of each player, from least to most. */
export const DUTIES = {
  update: [
    { value: 'none', hint: 'The update player may leave any message in its buffer.' },
    {
      value: 'update',
      hint: 'The update player may not leave a deadlock with a message buffered.',
    },
    {
      value: 'eventual',
      hint: 'Every message must leave its buffer at some time, as in hardware.',
    },
  ],
  process: [
    { value: 'none', hint: 'The process player may pass over a process for ever.' },
    { value: 'process', hint: 'The process player may not starve a process that can run.' },
    {
      value: 'transition',
      hint: 'The process player may not starve a transition that is enabled.',
    },
  ],
} as const;

export type Duties = { [Who in Player]: (typeof DUTIES)[Who][number]['value'] };

const SUMS: Record<Duties['update'], Record<Duties['process'], Fairness>> = {
  none: { none: 'none', process: 'process', transition: 'transition' },
  update: { none: 'update', process: 'both', transition: 'update+transition' },
  eventual: { none: 'eventual', process: 'eventual+process', transition: 'eventual+transition' },
};

export const fairnessOf = ({ update, process }: Duties): Fairness => SUMS[update][process];

const ALL_DUTIES = DUTIES.update.flatMap((update) =>
  DUTIES.process.map((process): Duties => ({ update: update.value, process: process.value })),
);

export const ALL_FAIRNESS = ALL_DUTIES.map(fairnessOf);

export function dutiesOf(fairness: Fairness): Duties {
  const none = { update: 'none', process: 'none' } as const;
  return ALL_DUTIES.find((duties) => fairnessOf(duties) === fairness) ?? none;
}

export function fairnessHint(fairness: Fairness): string {
  const duties = dutiesOf(fairness);
  const asked = [
    ...DUTIES.update.filter(({ value }) => value === duties.update),
    ...DUTIES.process.filter(({ value }) => value === duties.process),
  ].filter(({ value }) => value !== 'none');
  return asked.map(({ hint }) => hint).join(' ') || 'Either player may stall.';
}

/** `no fairness`, or `update and process fairness`. */
export function fairnessName(fairness: Fairness): string {
  const words = Object.values(dutiesOf(fairness)).filter((word) => word !== 'none');
  return `${words.join(' and ') || 'no'} fairness`;
}

export const isFormula = (objective: string) => objective !== 'reach' && objective !== 'safety';

/** Whether it matters that a process is passed over: fairness changes nothing in reachability. */
export function mustRunAll({ objective, fairness }: Settings): boolean {
  return objective !== 'reach' && dutiesOf(fairness).process !== 'none';
}
