/** The places between which values travel. */
import type { Message } from '../../../pkg/tso_games.js';
import type { Box, Point } from '../../core/layout/curves.ts';
import { holds } from '../../core/state/models.ts';
import { rowBox } from './Automaton.tsx';
import { isListing, type Drawing, type Form } from './drawings.ts';
import { slotIn, stretch, type Column, type Geometry } from './geometry.ts';
import { middleOf, rowOfTransition, rowWith } from './listing.ts';
import { variableInFocus, type Scene } from './scene.ts';
import type { Access, Vocabulary } from './vocabulary.ts';

export interface Cell {
  variable: number;
  box: Box;
}

/** The top left corner of an automaton that is drawn whole. */
export function corner({ room }: Column, { layout }: Drawing): Point {
  return { x: room.x - layout.width / 2, y: room.y - layout.height / 2 };
}

function fill(boxes: Box[], variables: number[], focus: number | undefined): Cell[] {
  return stretch(variables, boxes.length, focus).flatMap((variable, index) => {
    const box = boxes[index];
    return box ? [{ variable, box }] : [];
  });
}

export class Places {
  readonly #scene: Scene;
  readonly #geometry: Geometry;
  readonly #drawings: Form[];
  /** The cells of memory that are in sight, and those of the values that each process received. */
  readonly memoryCells: Cell[];
  readonly receivedCells: Cell[][];

  constructor(scene: Scene, geometry: Geometry, drawings: Form[], words: Vocabulary) {
    this.#scene = scene;
    this.#geometry = geometry;
    this.#drawings = drawings;
    const focus = variableInFocus(scene.frame);
    this.memoryCells = fill(geometry.cells, [...scene.program.variables.keys()], focus);
    this.receivedCells = geometry.columns.map(({ received }, process) =>
      fill(received, words.processes[process]?.reads ?? [], focus),
    );
  }

  /** Where the process meets its buffer. */
  port(process: number): Point {
    const { x, y, height } = this.#geometry.columns[process]?.panel ?? this.#geometry.memory;
    return { x, y: y + height / 2 };
  }

  /** Where the process's buffer meets the memory. */
  inlet(process: number): Point {
    const { y, height } = this.#geometry.memory;
    return { x: this.port(process).x, y: y - height / 2 };
  }

  /** The middle of the way past the process's queues. */
  bypass(process: number, access: Access): Point | undefined {
    return this.#geometry.columns[process]?.bypasses.find((way) => way.access === access);
  }

  /** The label of the instruction just run. */
  instruction(process: number): Point {
    const { move } = this.#scene.frame;
    const [column, drawing] = [this.#geometry.columns[process], this.#drawings[process]];
    if (move?.kind !== 'run' || !column || !drawing || column.windowed) return this.port(process);
    if (isListing(drawing)) {
      const row = rowWith(drawing, rowOfTransition(drawing, move.transition) ?? NaN);
      const { x, y, height } = column.room;
      return row ? { x, y: y - height / 2 + middleOf(row) } : this.port(process);
    }
    for (const [index, { rows }] of drawing.figure.arrows.entries()) {
      const row = rows.findIndex(({ transition }) => transition === move.transition);
      const label = drawing.layout.arrows[index]?.label;
      if (row >= 0 && label) {
        const [origin, box] = [corner(column, drawing), rowBox(label, row)];
        return { x: origin.x + box.x, y: origin.y + box.y };
      }
    }
    return this.port(process);
  }

  /** Where a message on `variable` stood before the last move: number `index` of its queue. */
  message(process: number, variable: number, index: (queue: Message[]) => number): Point {
    const queue = this.#geometry.columns[process]?.queues.find((one) => holds(one, { variable }));
    if (!queue) return this.port(process);
    const buffer = this.#scene.before?.position.configuration.buffers[process]?.messages ?? [];
    const held = buffer.filter((message) => holds(queue, message));
    return slotIn(queue, index(held), held.length);
  }

  memory(variable: number): Point {
    return (
      this.memoryCells.find((cell) => cell.variable === variable)?.box ?? this.#geometry.memory
    );
  }

  received(process: number, variable: number): Point {
    const cell = this.receivedCells[process]?.find((cell) => cell.variable === variable);
    return cell?.box ?? this.port(process);
  }
}
