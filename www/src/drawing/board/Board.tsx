import {
  Captions,
  ChevronLeft,
  ChevronRight,
  ClipboardList,
  Pause,
  Play,
  RotateCcw,
  SkipBack,
  Undo2,
} from 'lucide-preact';
import type { ComponentChildren } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Move } from '../../../pkg/tso_games.js';
import type { StageProps } from '../stage/scene.ts';
import type { Pilot } from '../../core/state/pilot.ts';
import { error } from '../../core/state/program.ts';
import { display, picture } from '../../core/state/state.ts';
import { Diagram } from '../diagrams/Diagram.tsx';
import { PictureChoice } from '../diagrams/PictureChoice.tsx';
import { Quoting } from '../typeset/Quoting.tsx';
import { Button } from '../ui/Button.tsx';
import './board.css';
import { Caption } from './Caption.tsx';
import { LoopParts } from './LoopParts.tsx';
import { MatchStage } from './MatchStage.tsx';
import { NotationChoice } from './NotationChoice.tsx';
import { PlayText } from './PlayText.tsx';
import { Timeline } from './Timeline.tsx';
import { TurnBar } from './TurnBar.tsx';

function PlayButton({ pilot }: { pilot: Pilot }) {
  if (pilot.running.value) {
    return <Button look="primary" icon={Pause} label="Pause" onClick={() => pilot.pause()} />;
  }
  if (pilot.awaitsVisitor.value) {
    return <Button look="primary" label="Your move" disabled onClick={() => pilot.play()} />;
  }
  const empty = pilot.match.moves.value.length === 0;
  const over = !pilot.canGoOn.value;
  return (
    <Button
      look="primary"
      icon={over && !empty ? RotateCcw : Play}
      label={over && !empty ? 'Again' : 'Play'}
      disabled={over && empty}
      onClick={() => pilot.play()}
    />
  );
}

/** On a phone the controls stay in sight while their board does not, so using them brings it back. */
function showBoard({ currentTarget }: { currentTarget: HTMLElement }): void {
  if (getComputedStyle(currentTarget).position === 'sticky')
    currentTarget.parentElement?.scrollIntoView({ block: 'nearest' });
}

interface Props extends Pick<
  StageProps,
  'pointedAt' | 'bufferNotes' | 'twin' | 'fences' | 'alarm'
> {
  pilot: Pilot;
  label: string;
  /** Whether the visitor can caption the steps. */
  captions?: boolean;
  /** Stands between the stage and the caption. */
  children?: ComponentChildren;
  /** More buttons for the end of the controls. */
  tools?: ComponentChildren;
}

/** A stage with its turn above, and its caption and controls below. */
export function Board({ pilot, label, captions, children, tools, ...stage }: Props) {
  const { match } = pilot;
  const [frame, position, loop] = [match.frame.value, match.position.value, pilot.loop.value];
  const game = match.game.value;
  const [captioning, setCaptioning] = useState(false);
  const [textIsOpen, setTextOpen] = useState(false);
  const onMove = error.value ? undefined : (move: Move) => pilot.move(move);
  const isPage = display.value === 'page';
  useEffect(() => () => pilot.pause(), [pilot]);
  useEffect(() => pilot.begin(), [pilot, game]);
  return (
    <section class="board card" aria-label={label} data-out-of-date={error.value && ''}>
      {error.value && (
        <p class="out-of-date">
          {frame ? 'Out of date: this is the last program that was read' : 'Nothing to draw yet'}
        </p>
      )}
      {frame && (
        <div class="board-head" data-picture={picture.value}>
          <TurnBar
            frame={frame}
            choices={match.choices.value}
            onMove={onMove}
            looping={loop?.turn !== undefined}
          />
          <PictureChoice />
        </div>
      )}
      {picture.value !== 'stage' && game ? (
        <Diagram
          kind={picture.value}
          game={game}
          moves={match.moves.value}
          position={position}
          onSeek={(step) => pilot.seek(() => step)}
        />
      ) : (
        <MatchStage
          match={match}
          onMove={onMove}
          onRefused={(move) => pilot.hurry(move)}
          {...stage}
        />
      )}
      <LoopParts pilot={pilot} />
      {children}
      {match.misfit.value && match.atEnd.value && !error.value && (
        <p class="misfit soft">
          The rest of this play is kept, but does not fit now:{' '}
          <Quoting text={match.misfit.value.message} />.
        </p>
      )}
      <Caption pilot={pilot} editing={captioning && isPage} onDone={() => setCaptioning(false)} />
      {display.value !== 'present' && (
        <div class="transport" onClick={showBoard}>
          <PlayButton pilot={pilot} />
          <Button
            look="icon"
            icon={SkipBack}
            label="To the start"
            disabled={position === 0}
            onClick={() => pilot.seek(() => 0)}
          />
          <Button
            look="icon"
            icon={ChevronLeft}
            label="Step back"
            disabled={position === 0}
            onClick={() => pilot.seek((at) => at - 1)}
          />
          <Button
            look="icon"
            icon={ChevronRight}
            label="Step forward"
            disabled={!pilot.canGoOn.value}
            onClick={() => pilot.forward()}
          />
          <Timeline match={match} lasso={loop} onScrub={() => pilot.pause()} />
          {isPage && (
            <div class="transport-tools">
              {match.game.value && <NotationChoice program={match.game.value.program} />}
              <Button
                look="icon"
                icon={Undo2}
                label="Undo the move"
                disabled={position === 0}
                onClick={() => pilot.undo()}
              />
              {captions && (
                <Button
                  look="icon"
                  icon={Captions}
                  label="Caption the steps"
                  pressed={captioning}
                  onClick={() => setCaptioning(!captioning)}
                />
              )}
              <Button
                look="icon"
                icon={ClipboardList}
                label="Copy or paste the play"
                disabled={!frame}
                onClick={() => setTextOpen(true)}
              />
              {tools}
            </div>
          )}
        </div>
      )}
      {textIsOpen && <PlayText match={match} onClose={() => setTextOpen(false)} />}
    </section>
  );
}
