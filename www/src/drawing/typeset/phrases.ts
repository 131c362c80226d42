/** Parts of sentences about a program. */
import type { Program } from '../../../pkg/tso_games.js';

export function list(items: readonly string[]): string {
  return items.length < 2
    ? items.join('')
    : `${items.slice(0, -1).join(', ')} and ${items.at(-1) ?? ''}`;
}

export function processNames(program: Program, processes: readonly number[]): string {
  const names = processes.map((process) => program.processes[process]?.name ?? '');
  return list(names.length > 4 ? [...names.slice(0, 3), `${names.length - 3} more`] : names);
}

/** `bring P3 into qF`, or `keep P3 out of qF`. Several targets are not named. */
export function aim({ processes, jointTargets }: Program, way: 'into' | 'out of'): string {
  const targets = processes.flatMap(({ name, states, targets }) =>
    targets.slice(0, 2).map((state) => [name, states[state] ?? ''] as const),
  );
  const [only] = targets.length === 1 && jointTargets.length === 0 ? targets : [];
  if (way === 'into') return only ? `bring ${only[0]} into ${only[1]}` : 'reach a target';
  return only ? `keep ${only[0]} out of ${only[1]}` : 'avoid every target';
}
