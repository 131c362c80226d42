import { Infinity as ForEver } from 'lucide-preact';
import { useMemo } from 'preact/hooks';
import type { Move, Semantics } from '../../../pkg/tso_games.js';
import { Decisions } from '../../drawing/board/Decisions.tsx';
import { Diagram } from '../../drawing/diagrams/Diagram.tsx';
import { Stage } from '../../drawing/stage/Stage.tsx';
import { fairnessName } from '../../core/state/games.ts';
import { sameMove } from '../../core/state/match.ts';
import { modelOf } from '../../core/state/models.ts';
import { picture } from '../../core/state/state.ts';
import { PLAYER_NAME, PlayerMark } from '../../drawing/ui/PlayerMark.tsx';
import type { Line } from './line.ts';
import type { Question } from './scenes.ts';
import { winnerOf } from './words.ts';

interface Props {
  line: Line;
  twin: Semantics | undefined;
  looping?: boolean;
  /** Whether the other stage has the audience's attention. */
  aside: boolean;
  question?: Question;
  pointedAt?: Move;
  onPick: (index: number) => void;
}

/** The number of moves that were shown, so that one beat is one step for the stage. */
function shownSteps(line: Line | undefined): number {
  return line ? 1 + shownSteps(line.shown.before) : 0;
}

/** One of a story's two stages, under its verdict. */
export function Pane({ line, twin, looping, aside, question, pointedAt, onPick }: Props) {
  const { program, settings, verdict } = line.game;
  const { title } = modelOf(settings.semantics);
  const winner = winnerOf(line);
  const indexOf = (move: Move) =>
    question?.options.findIndex((option) => sameMove(option.move, move)) ?? -1;
  const choices = useMemo(
    () => line.choices.filter(({ move, disabled }) => disabled ?? indexOf(move) >= 0),
    [line, question],
  );
  return (
    <section class={aside ? 'pane aside' : 'pane'} aria-label={title}>
      <div class="pane-head">
        <h2>
          {title}
          <small>
            {settings.objective === 'reach' ? 'reachability' : 'safety'},{' '}
            {fairnessName(settings.fairness)}
          </small>
        </h2>
        <p
          class="pane-verdict"
          data-player={winner}
          data-winner={verdict?.winner}
          title={verdict?.summary}
        >
          {winner && <PlayerMark player={winner} />}
          {winner ? `${PLAYER_NAME[winner]} wins` : verdict ? 'Unknown' : 'No game'}
        </p>
      </div>
      <div class="pane-stage">
        {picture.value !== 'stage' ? (
          <Diagram
            kind={picture.value}
            game={line.game}
            moves={line.moves}
            position={line.moves.length}
          />
        ) : (
          <Stage
            twin={twin}
            program={program}
            settings={settings}
            frame={{
              ...line.shown.frame,
              position: line.frame.position,
              ending: line.frame.ending,
            }}
            before={line.shown.before?.frame}
            step={shownSteps(line)}
            choices={choices}
            pointedAt={pointedAt}
            onMove={(move) => onPick(indexOf(move))}
          />
        )}
        {looping && (
          <p class="turn pane-loop">
            <ForEver aria-hidden="true" />
            for ever
          </p>
        )}
      </div>
      <Decisions milestones={line.milestones} />
    </section>
  );
}
