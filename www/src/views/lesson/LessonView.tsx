import { ArrowRight, BadgeCheck, Eye, Lightbulb, RotateCcw, Undo2 } from 'lucide-preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Move } from '../../../pkg/tso_games.js';
import { display } from '../../core/state/state.ts';
import '../../drawing/board/board.css';
import { Caption } from '../../drawing/board/Caption.tsx';
import { MatchStage } from '../../drawing/board/MatchStage.tsx';
import { MoveList, movesOnOffer } from '../../drawing/board/MoveList.tsx';
import { TurnBar } from '../../drawing/board/TurnBar.tsx';
import { Diagram } from '../../drawing/diagrams/Diagram.tsx';
import { Prose } from '../../drawing/typeset/Prose.tsx';
import { Button } from '../../drawing/ui/Button.tsx';
import { useStepper } from '../../drawing/ui/stepper.ts';
import { Badge, Contents } from './Contents.tsx';
import { Fences, toggleFence } from './Fences.tsx';
import './lesson.css';
import { current, openLevel, pass, showContents, STEPS, type Step } from './progress.ts';

/** Stands in the bar above a level. */
export function LevelChoice() {
  if (!current.value) return null;
  return (
    <ol class="level-choice" aria-label="Levels">
      {STEPS.map((step) => (
        <li key={step.number}>
          <button
            type="button"
            title={step.title}
            aria-current={step === current.value ? 'step' : undefined}
            onClick={() => openLevel(step)}
          >
            <Badge step={step} />
          </button>
        </li>
      ))}
    </ol>
  );
}

/** What the solver confirmed. It stays while the play goes on, and goes when a move is taken back. */
function useDone(step: Step): string | undefined {
  const { pilot, task } = step;
  const position = pilot.match.position.value;
  const game = pilot.match.game.value;
  const last = useRef<{ text: string; position: number; game: unknown }>(undefined);
  if (last.current && (position < last.current.position || game !== last.current.game))
    last.current = undefined;
  const text = task.done(pilot);
  if (text !== undefined) last.current ??= { text, position, game };
  const done = last.current?.text;
  useLayoutEffect(() => {
    if (done !== undefined) pass(step);
  }, [done]);
  return done;
}

function Level({ step }: { step: Step }) {
  const { pilot, task } = step;
  const { match } = pilot;
  const frame = match.frame.value;
  const game = match.game.value;
  const program = game?.program;
  const [pointedAt, pointAt] = useState<Move>();
  const [isHinting, setHinting] = useState(false);
  const done = useDone(step);
  const hint = isHinting && done === undefined ? task.hint(pilot) : undefined;
  const failed = done === undefined ? task.failed?.(pilot) : undefined;
  const isHers = task.plays === undefined || frame?.position.turn === task.plays;
  const next = STEPS[step.number];

  const goOn = () => (next ? openLevel(next) : showContents());
  const undo = () => {
    pilot.undo();
    pilot.answer();
  };
  const restart = () => {
    pilot.pause();
    match.load([]);
    pilot.answer();
  };
  const watch = (run: Move[]) => {
    match.load(run);
    match.seek(0);
    pilot.play();
  };
  const move = (move: Move) => pilot.move(move);
  useEffect(() => {
    pilot.answer();
    return () => pilot.pause();
  }, []);
  useStepper({
    forward: () => (done === undefined ? setHinting(true) : goOn()),
    back: undo,
    first: restart,
    choose(index) {
      const choice = movesOnOffer(match)[index];
      if (task.fences) toggleFence(step, index);
      else if (isHers && choice && !choice.disabled) move(choice.move);
    },
  });

  // A new level is read out from its title, and Tab goes on from there.
  const title = useRef<HTMLHeadingElement>(null);
  useEffect(() => title.current?.focus({ preventScroll: true }), []);

  return (
    <div
      class="level"
      data-level={step.number}
      data-moves={match.position.value}
      data-hinting={isHinting ? '' : undefined}
    >
      <section class="level-task card" aria-label="Task">
        <h2 ref={title} tabIndex={-1}>
          <span class="eyebrow">
            Level {step.number} of {STEPS.length}
          </span>{' '}
          {step.title}
        </h2>
        <p class="level-story">
          <Prose text={step.story} program={program} />
        </p>
        <p class="level-goal">
          <Prose text={step.goal} program={program} />
        </p>
        {task.fences && <Fences step={step} />}
      </section>
      <section class="board card" aria-label="Play">
        {frame && (
          <TurnBar
            frame={frame}
            choices={match.choices.value}
            onMove={isHers ? move : undefined}
            looping={pilot.advice.value?.lasso !== undefined}
          />
        )}
        <MatchStage
          match={match}
          onMove={isHers ? move : undefined}
          pointedAt={pointedAt ?? hint?.move}
          alarm={frame?.inTarget}
        />
        <Caption pilot={pilot} />
      </section>
      <section class="level-help card" aria-label="Progress">
        <div role="status">
          {done !== undefined && (
            <p class="level-done">
              <BadgeCheck aria-hidden="true" />
              <strong>
                <Prose text={done} program={program} />
              </strong>{' '}
              <Prose text={step.moral} program={program} />
            </p>
          )}
          {failed && <p class="level-failed">{failed}</p>}
          {hint && (
            <p class="level-hint">
              <Prose text={hint.text} program={program} />
            </p>
          )}
        </div>
        <div class="level-actions">
          {done === undefined ? (
            <Button
              icon={Lightbulb}
              label="Hints"
              pressed={isHinting}
              onClick={() => setHinting(!isHinting)}
            />
          ) : (
            <Button
              look="primary"
              icon={ArrowRight}
              label={next ? 'Next level' : 'Finish'}
              onClick={goOn}
            />
          )}
          {hint?.run && (
            <Button icon={Eye} label="Watch it" onClick={() => watch(hint.run ?? [])} />
          )}
          <Button
            look={task.fences ? 'icon' : 'quiet'}
            icon={Undo2}
            label="Undo"
            disabled={match.position.value === 0}
            onClick={undo}
          />
          <Button
            look="icon"
            icon={RotateCcw}
            label="Start again"
            disabled={match.position.value === 0}
            onClick={restart}
          />
        </div>
        {display.value === 'page' && !task.fences && done !== undefined && game && (
          <Diagram
            kind="spacetime"
            game={game}
            moves={match.made.value}
            position={match.position.value}
          />
        )}
        {display.value === 'page' && !task.fences && done === undefined && (
          <section class="level-moves" aria-label="Moves">
            {isHers ? (
              <MoveList pilot={pilot} onPoint={pointAt} />
            ) : (
              <p class="soft">The solver moves…</p>
            )}
          </section>
        )}
      </section>
    </div>
  );
}

/** The level that the visitor is on, or else the contents. */
export function LessonView() {
  const step = current.value;
  return step ? <Level key={step.number} step={step} /> : <Contents />;
}
