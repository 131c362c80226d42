import { ChevronLeft, ChevronRight } from 'lucide-preact';
import { useRef, useState } from 'preact/hooks';
import type { Program } from '../../../pkg/tso_games.js';
import {
  COVERS,
  openOnExample,
  openStory,
  storyName,
  type StoryName,
} from '../../core/gallery/stories.ts';
import { error } from '../../core/state/program.ts';
import { display, title } from '../../core/state/state.ts';
import { PictureChoice } from '../../drawing/diagrams/PictureChoice.tsx';
import { Prose } from '../../drawing/typeset/Prose.tsx';
import { Button } from '../../drawing/ui/Button.tsx';
import { PlayerMark } from '../../drawing/ui/PlayerMark.tsx';
import { Segmented } from '../../drawing/ui/Segmented.tsx';
import { useStepper } from '../../drawing/ui/stepper.ts';
import { VerdictCard } from '../../drawing/verdict/VerdictCard.tsx';
import { Warnings } from '../../drawing/verdict/Warnings.tsx';
import { Pane } from './Pane.tsx';
import type { Question } from './scenes.ts';
import { STORIES } from './stories.ts';
import './story.css';
import { go, pick, positionIn, script, unsolved, type Script } from './telling.ts';

const NAMES = Object.keys(COVERS) as StoryName[];
const forward = () => go((position) => position + 1);
const back = () => go((position) => position - 1);
const choose = (index: number) => pick(() => index, true);

/** Stands in the bar above the view, where other views have the game's settings. */
export function StoryChoice() {
  return (
    <>
      {title.value === '' && (
        <Button
          look="quiet"
          label="Tell it on the paper’s program"
          onClick={() => openOnExample(storyName.value)}
        />
      )}
      <Segmented
        label="Story"
        name="story"
        segments={NAMES.map((value) => ({ value, label: COVERS[value].label }))}
        value={storyName.value}
        onChange={openStory}
      />
      <PictureChoice />
    </>
  );
}

function Acts({ beats, position }: { beats: Script; position: number }) {
  return (
    <ol class="acts" aria-label="Acts">
      {STORIES[storyName.value].acts.map((name, act) => {
        const first = beats.findIndex((beat) => beat.act === act);
        const length = beats.filter((beat) => beat.act === act).length;
        const done = Math.max(0, Math.min(1, (position - first + 1) / length));
        return (
          <li key={name}>
            <button
              type="button"
              aria-current={beats[position]?.act === act ? 'step' : undefined}
              style={{ '--done': `${100 * done}%` }}
              onClick={() => go((_, beats) => beats.findIndex((beat) => beat.act === act))}
            >
              <span>{name}</span>
            </button>
          </li>
        );
      })}
    </ol>
  );
}

function Options(props: {
  question: Question;
  program: Program;
  onPoint: (index?: number) => void;
}) {
  const { question, program, onPoint } = props;
  return (
    <div
      class="options"
      role="group"
      aria-label={`Your move as the ${question.player} player`}
      data-player={question.player}
    >
      <span class="options-label" aria-hidden="true">
        <PlayerMark player={question.player} />
        Your move
      </span>
      {question.options.map(({ label }, index) => (
        <button
          key={index}
          type="button"
          class="button option"
          aria-current={index === question.picked}
          onPointerMove={() => onPoint(index)}
          onPointerLeave={() => onPoint()}
          onClick={() => {
            onPoint();
            choose(index);
          }}
        >
          <Prose text={label} program={program} />
        </button>
      ))}
    </div>
  );
}

/** A narrated play on two stages, a sentence a step. */
export function StoryView() {
  useStepper({
    forward,
    back,
    choose,
    first: () => go(() => 0),
    last: () => go(() => Infinity),
    cycle: (by) => pick((picked, options) => (picked + by + options) % options),
  });
  const [pointed, point] = useState<number>();
  // While the script is rewritten after a pick or an edit, the last beat stays up.
  const last = useRef<{ beats: Script; position: number } | undefined>(undefined);
  if (script.value) last.current = { beats: script.value, position: positionIn(script.value) };
  if (error.value || unsolved.value) last.current = undefined;

  const beat = last.current?.beats[last.current.position];
  if (!last.current || !beat) {
    return (
      <div class="story card waiting" aria-busy={!error.value}>
        {(error.value ?? unsolved.value) && <VerdictCard solving={unsolved.value} />}
      </div>
    );
  }
  const { beats, position } = last.current;
  const { question, focus } = beat;
  const { program } = beat.stages[0].line.game;
  const isLast = position === beats.length - 1;
  return (
    <div
      class="story card"
      data-beat={position}
      data-act={beat.act}
      data-last={isLast ? '' : undefined}
      data-moral={beat.moral ? '' : undefined}
      aria-busy={!script.value}
    >
      <Warnings />
      <div class="panes">
        {beat.stages.map(({ line, looping }, index) => (
          <Pane
            key={index}
            line={line}
            twin={beat.stages[1 - index]?.line.game.settings.semantics}
            looping={looping}
            aside={focus !== undefined && focus !== index}
            question={focus === index ? question : undefined}
            pointedAt={
              focus === index ? question?.options[pointed ?? question.picked]?.move : undefined
            }
            onPick={choose}
          />
        ))}
      </div>
      <div class="story-foot">
        <p class="caption" aria-live="polite" aria-atomic="true">
          <Prose text={beat.text} program={program} />
          {question && (
            <span class="visually-hidden">
              {' '}
              Your move. Marked: {question.options[question.picked]?.label}.
            </span>
          )}
        </p>
        <div class="story-controls">
          {display.value !== 'present' && (
            <Button icon={ChevronLeft} label="Back" disabled={position === 0} onClick={back} />
          )}
          {question ? (
            <Options question={question} program={program} onPoint={point} />
          ) : (
            <Acts beats={beats} position={position} />
          )}
          {display.value !== 'present' && (
            <Button
              look="primary"
              icon={ChevronRight}
              label="Next"
              disabled={isLast}
              onClick={forward}
            />
          )}
        </div>
      </div>
    </div>
  );
}
