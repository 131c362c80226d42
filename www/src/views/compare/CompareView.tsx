import { ListOrdered } from 'lucide-preact';
import { useMemo, useState } from 'preact/hooks';
import { Board } from '../../drawing/board/Board.tsx';
import { MoveList } from '../../drawing/board/MoveList.tsx';
import { Players } from '../../drawing/board/Players.tsx';
import { stepsOf } from '../../drawing/board/steps.ts';
import type { Pilot } from '../../core/state/pilot.ts';
import { Button } from '../../drawing/ui/Button.tsx';
import { Dialog } from '../../drawing/ui/Dialog.tsx';
import { useStepper } from '../../drawing/ui/stepper.ts';
import { VerdictCard } from '../../drawing/verdict/VerdictCard.tsx';
import './compare.css';
import { Decisions } from '../../drawing/board/Decisions.tsx';
import { milestonesOf } from '../../drawing/board/milestones.ts';
import { sides } from './sides.ts';

const { store, load } = sides;

/** Milestones need every frame of a play, which a long one cannot afford at each step. */
const MOST_MOVES_TRACED = 120;

function Side({ pilot, name }: { pilot: Pilot; name: string }) {
  const [game, made] = [pilot.match.game.value, pilot.match.made.value];
  const decisions = useMemo(() => {
    if (!game || made.length > MOST_MOVES_TRACED) return [];
    return game.machine.replay(made).flatMap((frame, index, frames) => {
      const before = frames[index - 1];
      return before ? milestonesOf(game.program, game.machine.choices(before.position), frame) : [];
    });
  }, [game, made]);
  const [movesAreOpen, setMovesOpen] = useState(false);
  return (
    <div class="compare-side card">
      <VerdictCard solving={pilot.solving.value} label={name} />
      <Board
        twin={(pilot === store ? load : store).match.game.value?.settings.semantics}
        pilot={pilot}
        label={`Play with ${name.toLowerCase()}`}
        tools={
          <Button
            look="icon"
            icon={ListOrdered}
            label="Players and moves"
            onClick={() => setMovesOpen(true)}
          />
        }
      >
        <Decisions milestones={decisions} />
      </Board>
      {movesAreOpen && (
        <Dialog
          title={`Players and moves with ${name.toLowerCase()}`}
          onClose={() => setMovesOpen(false)}
        >
          <Players pilot={pilot} />
          <MoveList pilot={pilot} />
        </Dialog>
      )}
    </div>
  );
}

/** The same program and game under store buffers and under load buffers. */
export function CompareView() {
  useStepper(stepsOf(store, load));
  const [left, right] = [store, load].map(
    ({ solving }) => solving.value?.verdict?.winner ?? 'unknown',
  );
  const known = left !== 'unknown' && right !== 'unknown';
  return (
    <div class="compare">
      <Side pilot={store} name="Store buffers" />
      <Side pilot={load} name="Load buffers" />
      {known && (
        <p class={left === right ? 'compare-sign' : 'compare-sign differ'}>
          <span aria-hidden="true">{left === right ? '=' : '≠'}</span>
          <span class="visually-hidden">
            The winners {left === right ? 'are the same' : 'differ'}.
          </span>
        </p>
      )}
    </div>
  );
}
