import { ChevronLeft, ChevronRight, Pause, Play, SkipBack } from 'lucide-preact';
import { useEffect, useState } from 'preact/hooks';
import type { ArenaSummary } from '../../../pkg/tso_games.js';
import { display } from '../../core/state/state.ts';
import { Button } from '../../drawing/ui/Button.tsx';
import { useStepper } from '../../drawing/ui/stepper.ts';
import { round } from './place.ts';
import { number } from './words.ts';

/** The count of each rank as a bar, over a slider that grows the attractor. */
function Profile({ arena, onScrub }: { arena: ArenaSummary; onScrub: (round: number) => void }) {
  const { profile, ranks } = arena;
  const now = round.in(arena);
  const tallest = Math.max(1, ...profile.map(({ process, update }) => process + update));
  const share = (rank: number) => `${(100 * rank) / (ranks + 1)}%`;
  return (
    <div class={profile.length > 40 ? 'profile dense' : 'profile'}>
      {profile.map(({ rank, process, update }, index) => (
        <span
          class={rank <= now ? 'profile-bar in' : 'profile-bar'}
          style={{
            left: share(rank),
            width: share((profile[index + 1]?.rank ?? ranks) - rank),
            height: `${(72 * (process + update)) / tallest}%`,
          }}
        >
          <span data-player="update" style={{ flexGrow: update }} />
          <span data-player="process" style={{ flexGrow: process }} />
        </span>
      ))}
      <span class="profile-thumb" style={{ left: share(now + 0.5) }} />
      {display.value !== 'present' && (
        <input
          type="range"
          aria-label="Round"
          aria-valuetext={now < ranks ? `Round ${now} of ${ranks - 1}` : 'Fully grown'}
          style={{ left: `calc(${share(0.5)} - 0.5rem)`, width: `calc(${share(ranks)} + 1rem)` }}
          min={0}
          max={ranks}
          value={now}
          onInput={(event) => onScrub(event.currentTarget.valueAsNumber)}
        />
      )}
    </div>
  );
}

/** The controls of the growth. While presenting, its keys stay, and the bars as an overview of all ranks. */
export function Rounds({
  arena,
  attracted,
}: {
  arena: ArenaSummary;
  attracted: number | undefined;
}) {
  const [isGrowing, setGrowing] = useState(false);
  const now = round.in(arena);
  const byHand = (change: () => void) => () => {
    setGrowing(false);
    change();
  };
  const steps = {
    forward: byHand(() => round.step(arena, 1)),
    back: byHand(() => round.step(arena, -1)),
    first: byHand(() => round.set(arena, 0)),
    last: byHand(() => round.set(arena, arena.ranks)),
  };
  useStepper(steps);
  useEffect(() => {
    if (now === arena.ranks) setGrowing(false);
    if (!isGrowing) return undefined;
    // A few rounds leave time to read each; very many are all seen within a minute.
    const pause = Math.max(200, Math.min(1700, 30_000 / arena.ranks));
    const timer = setTimeout(() => round.set(arena, now + Math.ceil(arena.ranks / 300)), pause);
    return () => clearTimeout(timer);
  }, [isGrowing, now, arena]);
  const grow = () => {
    if (!isGrowing && now === arena.ranks) round.set(arena, 0);
    setGrowing(!isGrowing);
  };

  if (arena.ranks === 0) return null;
  const profile = <Profile arena={arena} onScrub={(to) => byHand(() => round.set(arena, to))()} />;
  const count = (
    // Of a fixed width, so that the slider beside it holds still under the pointer.
    <p class="attracted soft" style={{ width: `${2 * number(arena.vertices).length + 11.5}ch` }}>
      <b>{attracted === undefined ? '…' : number(attracted)}</b> of {number(arena.vertices)}{' '}
      attracted
    </p>
  );
  if (display.value === 'present')
    return (
      <div class="transport overview">
        {profile}
        {count}
      </div>
    );
  return (
    <div class="transport">
      <Button
        look="primary"
        icon={isGrowing ? Pause : Play}
        label={isGrowing ? 'Pause' : 'Grow'}
        onClick={grow}
      />
      <Button
        look="icon"
        icon={SkipBack}
        label="To round 0"
        disabled={now === 0}
        onClick={steps.first}
      />
      <Button
        look="icon"
        icon={ChevronLeft}
        label="Round back"
        disabled={now === 0}
        onClick={steps.back}
      />
      <Button
        look="icon"
        icon={ChevronRight}
        label="Round forward"
        disabled={now === arena.ranks}
        onClick={steps.forward}
      />
      {profile}
      {count}
    </div>
  );
}
