/** What the parts of the stage share. */
import type {
  Choice,
  Frame,
  Move,
  Program,
  Semantics,
  Settings,
  Span,
} from '../../../pkg/tso_games.js';
import type { Edge } from '../../core/state/editing.ts';

export interface StageProps {
  program: Program;
  settings: Settings;
  frame: Frame;
  /** With the frame before and the number of this one, a step forward is animated. */
  before?: Frame;
  step?: number;
  /** The moves on offer, which can be clicked. */
  choices?: readonly Choice[];
  onMove?: (move: Move) => void;
  /** Hears of a click on a move that cannot be made now. */
  onRefused?: (move: Move) => void;
  /** A move to point out, such as the one under the pointer in a list. */
  pointedAt?: Move;
  /** A transition to mark, and a listener for clicks on any transition. */
  markedEdge?: Edge;
  onEdge?: (edge: Edge) => void;
  /** The model under which the same program stands beside it, in the same shape. */
  twin?: Semantics;
  /** By process and message, whether it only stands for a tail, and is dashed. */
  tails?: readonly (readonly boolean[])[];
  /** The writes after which to show a fence that is not there yet. */
  fences?: readonly (Span & { process: number })[];
  /** Whether the position is in a target that stands for a failure. */
  alarm?: boolean;
  /** A word to write beside a buffer, by process. */
  bufferNotes?: Readonly<Record<number, string>>;
}

export interface Scene extends StageProps {
  /** Whether this frame was reached by one step forward. */
  moving: boolean;
  choice: (move: Move) => Choice | undefined;
  /** The attributes of something that stands for a move: it makes it, or says why it cannot.
   * If it does not show which move that is, the move is `named` under the pointer. */
  offer: (
    choice: Choice | undefined,
    named?: boolean,
  ) => {
    onClick?: (event: MouseEvent) => void;
    onPointerEnter?: (event: PointerEvent) => void;
    onPointerLeave?: () => void;
  };
}

/** The variable that the last move touched, which must be among those in sight. */
export function variableInFocus({ events }: Frame): number | undefined {
  const touched = events.map((event) =>
    'variable' in event ? event.variable : 'message' in event ? event.message.variable : undefined,
  );
  return touched.findLast((variable) => variable !== undefined);
}

/** Whether the last move wrote straight to memory. A `cas` that fails leaves what it found. */
export function storesToMemory({ events }: Frame): boolean {
  const found = events.find((event) => event.kind === 'read');
  return events.some((event) => event.kind === 'stored' && event.value !== found?.value);
}
