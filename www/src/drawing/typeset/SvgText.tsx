import { INDEX_SCALE } from './measure.ts';
import type { Run } from './runs.ts';
import './typeset.css';

interface Props {
  runs: readonly Run[];
  size: number;
  /** The middle of the text. */
  x?: number;
  y?: number;
  class?: string;
}

const DROP = { sub: 0.2, super: -0.36, instruction: 0 };

/** Typeset text in a drawing. Indices are shifted by `dy`, which every renderer of SVG knows. */
export function SvgText({ runs, size, x = 0, y = 0, class: name = '' }: Props) {
  const drop = (run: Run | undefined) => (run?.style ? DROP[run.style] * size : 0);
  return (
    <text class={`math ${name}`} x={x} y={y + size * 0.28} font-size={size} text-anchor="middle">
      {runs.map((run, index) => (
        <tspan
          class={run.style === 'instruction' ? 'instruction' : undefined}
          dy={drop(run) - drop(runs[index - 1]) || undefined}
          font-size={drop(run) ? size * INDEX_SCALE : undefined}
        >
          {run.text}
        </tspan>
      ))}
    </text>
  );
}
