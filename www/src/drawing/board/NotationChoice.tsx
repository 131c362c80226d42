import type { Program } from '../../../pkg/tso_games.js';
import { readingOf } from '../../core/state/program.ts';
import { processesAs } from '../../core/state/state.ts';
import { Button } from '../ui/Button.tsx';
import { Workflow } from 'lucide-preact';

/** Offered only where some process has a source to be shown as. */
export function NotationChoice({ program }: { program: Program }) {
  if (!readingOf(program)?.source.some(({ states }) => states.length > 0)) return null;
  const isOn = processesAs.value === 'automata';
  return (
    <Button
      look="quiet"
      icon={Workflow}
      label="Automata"
      pressed={isOn}
      onClick={() => processesAs.set(isOn ? 'source' : 'automata')}
    />
  );
}
