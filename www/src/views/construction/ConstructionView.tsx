import { computed } from '@preact/signals';
import { ListOrdered } from 'lucide-preact';
import { useState } from 'preact/hooks';
import { channelAfter } from '../../core/wasm/solver.ts';
import { Board } from '../../drawing/board/Board.tsx';
import { mainMatch, mainPilot } from '../../core/state/main.ts';
import { MoveList } from '../../drawing/board/MoveList.tsx';
import { Players } from '../../drawing/board/Players.tsx';
import { stepsOf } from '../../drawing/board/steps.ts';
import { display } from '../../core/state/state.ts';
import { Button } from '../../drawing/ui/Button.tsx';
import { Dialog } from '../../drawing/ui/Dialog.tsx';
import { Segmented } from '../../drawing/ui/Segmented.tsx';
import { useStepper } from '../../drawing/ui/stepper.ts';
import { VerdictCard } from '../../drawing/verdict/VerdictCard.tsx';
import { ChannelStrip } from './ChannelStrip.tsx';
import './construction.css';
import { isFaithful, reduced, source } from '../../core/state/source.ts';
import { SourceCard } from './SourceCard.tsx';
import { chooseConstruction } from './starters.ts';

const KINDS = [
  {
    value: 'pcs-update',
    label: 'Update fairness',
    hint: 'From a channel system to a reachability game.',
  },
  {
    value: 'pcs-process',
    label: 'Process fairness',
    hint: 'From a channel system to a safety game.',
  },
  { value: 'qbf', label: 'QBF', hint: 'From a quantified formula to a plain game.' },
] as const;

export function ConstructionChoice() {
  return (
    <Segmented
      name="construction"
      label="Construction for"
      segments={KINDS}
      value={source.value.kind}
      onChange={chooseConstruction}
    />
  );
}

/** A play of any other program than the construction's own says nothing about a channel. */
const channel = computed(() => {
  if (!isFaithful.value || !reduced.value.channel) return undefined;
  const { kind, text, asPrinted } = source.value;
  return channelAfter(kind, text, asPrinted, mainMatch.made.value);
});

function SourceFault() {
  const fault = reduced.value.diagnostics.find(({ severity }) => severity === 'error');
  return (
    <section class="verdict card" aria-label="Verdict" aria-live="polite">
      <p class="verdict-summary fault">
        The source has an error{fault && ` in line ${fault.line}`}. The drawing is out of date, and
        there is no verdict.
      </p>
    </section>
  );
}

/** A channel system or a formula, beside the game that it becomes. */
export function ConstructionView() {
  const [movesAreOpen, setMovesOpen] = useState(false);
  const [isBroken, now] = [reduced.value.text === undefined, channel.value];
  useStepper(stepsOf(mainPilot));
  return (
    <div class="construction">
      {display.value === 'page' && <SourceCard />}
      <div class="construction-game card" data-out-of-date={isBroken ? '' : undefined}>
        {isBroken ? <SourceFault /> : <VerdictCard solving={mainPilot.solving.value} />}
        <Board
          captions
          pilot={mainPilot}
          label="Play"
          bufferNotes={now && { [now.process]: 'the channel' }}
          tools={
            <Button
              look="icon"
              icon={ListOrdered}
              label="Players and moves"
              onClick={() => setMovesOpen(true)}
            />
          }
        >
          {now && <ChannelStrip channel={now} />}
        </Board>
      </div>
      {movesAreOpen && (
        <Dialog title="Players and moves" onClose={() => setMovesOpen(false)}>
          <Players pilot={mainPilot} />
          <MoveList pilot={mainPilot} />
        </Dialog>
      )}
    </div>
  );
}
