import type { Move } from '../../../pkg/tso_games.js';
import { Stage } from '../stage/Stage.tsx';
import type { StageProps } from '../stage/scene.ts';
import { clickedEdge, edgeAtCursor, editorIsOpen } from '../../core/state/editing.ts';
import type { Match } from '../../core/state/match.ts';
import { error } from '../../core/state/program.ts';

interface Props extends Pick<
  StageProps,
  'pointedAt' | 'bufferNotes' | 'twin' | 'onRefused' | 'fences' | 'alarm'
> {
  match: Match;
  /** Without it nothing can be clicked. */
  onMove?: (move: Move) => void;
}

/** The stage of a match at its current position, tied to the editor. */
export function MatchStage({ match, onMove, ...rest }: Props) {
  const [game, frame] = [match.game.value, match.frame.value];
  if (!game || !frame) return <div class="stage" />;
  return (
    <Stage
      program={game.program}
      settings={game.settings}
      frame={frame}
      before={match.frameBefore.value}
      step={match.position.value}
      choices={onMove && !error.value ? match.choices.value : undefined}
      onMove={onMove}
      markedEdge={editorIsOpen.value ? edgeAtCursor.value : undefined}
      onEdge={(edge) => (clickedEdge.value = edge)}
      {...rest}
    />
  );
}
