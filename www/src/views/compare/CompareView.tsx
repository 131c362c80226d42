import { ListOrdered } from 'lucide-preact';
import { useMemo, useState } from 'preact/hooks';
import { Board } from '../../drawing/board/Board.tsx';
import { MoveList } from '../../drawing/board/MoveList.tsx';
import { Players } from '../../drawing/board/Players.tsx';
import { stepsOf } from '../../drawing/board/steps.ts';
import { HANDS, otherHand, varied, type Hand } from '../../core/state/compared.ts';
import { modelOf } from '../../core/state/models.ts';
import { error } from '../../core/state/program.ts';
import { Prose } from '../../drawing/typeset/Prose.tsx';
import { Button } from '../../drawing/ui/Button.tsx';
import { Dialog } from '../../drawing/ui/Dialog.tsx';
import { useStepper } from '../../drawing/ui/stepper.ts';
import { VerdictCard } from '../../drawing/verdict/VerdictCard.tsx';
import './compare.css';
import { Decisions } from '../../drawing/board/Decisions.tsx';
import { milestonesOf } from '../../drawing/board/milestones.ts';
import { sideAt } from './sides.ts';

/** Milestones need every frame of a play, which a long one cannot afford at each step. */
const MOST_MOVES_TRACED = 120;

function Side({ hand }: { hand: Hand }) {
  const { pilot, name } = sideAt(hand);
  const game = pilot.match.game.value;
  const { hint, hasGame } = modelOf(game?.settings.semantics ?? 'store');
  const obstacle = pilot.match.obstacle.value;
  const made = pilot.match.made.value;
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
      {(hasGame && !obstacle) || error.value ? (
        <VerdictCard solving={pilot.solving.value} label={name} />
      ) : (
        <section class="verdict card" aria-label={name}>
          <h2 class="eyebrow">{name}</h2>
          <p class="verdict-summary">
            <Prose
              text={
                obstacle
                  ? `This program has no answers here: ${obstacle}.`
                  : `${hint} These rules have no game.`
              }
            />
          </p>
        </section>
      )}
      <Board
        twin={sideAt(otherHand(hand)).pilot.match.game.value?.settings.semantics}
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

/** The same program and game under two memory models, or two kinds of fairness. */
export function CompareView() {
  const pilots = HANDS.map((hand) => sideAt(hand).pilot);
  useStepper(stepsOf(...pilots));
  const [left, right] = pilots.map(({ solving }) => solving.value?.verdict?.winner ?? 'unknown');
  const known = left !== 'unknown' && right !== 'unknown';
  return (
    <div class="compare" key={varied.value}>
      <Side hand="left" />
      <Side hand="right" />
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
