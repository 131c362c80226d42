import type { Box, Point, Size } from '../../core/layout/curves.ts';
import { classes } from '../ui/classes.ts';
import { Rect } from './shapes.tsx';

/** What an overview shows of a drawing, in the drawing's own coordinates. */
export interface Outline {
  /** Path data for the lines. */
  lines: string;
  marks: (Point & { current: boolean; target?: string })[];
}

interface Props {
  /** The most room that it may take, in the bottom left corner. */
  room: Box;
  content: Size;
  outline: Outline;
  /** The part of the content that the window shows. */
  sight: Box;
  onPick: (point: Point) => void;
}

const MARGIN = 7;
/** Of more targets than this, the names would cover each other. */
const MOST_NAMED = 3;

function overviewScale(room: Size, content: Size): number {
  return Math.min((room.width * 0.22) / content.width, (room.height - 24) / content.height, 0.2);
}

/** The whole of a drawing in small, with its targets and the part in sight. A click leads anywhere. */
export function Overview({ room, content, outline, sight, onPick }: Props) {
  const scale = overviewScale(room, content);
  const width = content.width * scale;
  const height = content.height * scale;
  const left = room.x - room.width / 2 + MARGIN + 4;
  const top = room.y + room.height / 2 - height - MARGIN - 4;
  const frame = {
    x: width / 2,
    y: height / 2,
    width: width + 2 * MARGIN,
    height: height + 2 * MARGIN,
  };
  const within = (middle: number, extent: number, whole: number) => {
    const from = Math.max(0, middle - extent / 2) * scale;
    const to = Math.min(whole, middle + extent / 2) * scale;
    return { middle: (from + to) / 2, extent: to - from + MARGIN };
  };
  const across = within(sight.x, sight.width, content.width);
  const down = within(sight.y, sight.height, content.height);
  const isNamed = outline.marks.filter(({ target }) => target).length <= MOST_NAMED;
  const pick = ({ currentTarget, clientX, clientY }: MouseEvent) => {
    const toOwn = (currentTarget as SVGGraphicsElement).getScreenCTM()?.inverse();
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(toOwn);
    onPick({ x: x / scale, y: y / scale });
  };
  return (
    <g class="overview control" transform={`translate(${left} ${top})`} onClick={pick}>
      <title>The whole process. Click to look at another part.</title>
      <Rect class="sheet" box={frame} round={6} />
      <Rect
        class="sight"
        box={{ x: across.middle, y: down.middle, width: across.extent, height: down.extent }}
        round={4}
      />
      <path class="outline" d={outline.lines} transform={`scale(${scale})`} />
      {outline.marks.map(({ x, y, current, target }) => (
        <g
          class={classes({ dot: true, current, target })}
          transform={`translate(${x * scale} ${y * scale})`}
        >
          {target && <circle class="ring" r={5.5} />}
          <circle r={current ? 3.5 : 2.5} />
          {target && isNamed && (
            <text class="note" x={9} y={4}>
              {target}
            </text>
          )}
        </g>
      ))}
    </g>
  );
}
