import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import type { Frame, Program } from '../../../pkg/tso_games.js';
import { Automaton } from '../../drawing/stage/Automaton.tsx';
import { isListing, useDrawings } from '../../drawing/stage/drawings.ts';
import type { Scene } from '../../drawing/stage/scene.ts';

/** No process is anywhere, so no state is marked as the current one. */
const AT_REST: Frame = {
  position: { configuration: { states: [], buffers: [], memory: [] } },
  events: [],
  text: '',
  owed: [],
};

interface Props {
  program: Program;
  process: number;
  onDrawn: (drawing: SVGSVGElement, whole: boolean) => void;
}

/** One automaton as the stage draws it, but out of sight and without a window around it. */
export function LoneAutomaton({ program, process, onDrawn }: Props) {
  const alone = useMemo(() => {
    const jointTargets = program.jointTargets.map((states) =>
      states
        .filter((state) => state.process === process)
        .map((state) => ({ ...state, process: 0 })),
    );
    return { ...program, processes: program.processes.slice(process, process + 1), jointTargets };
  }, [program, process]);
  const form = useDrawings(alone, [])?.[0];
  const drawing = form && !isListing(form) ? form : undefined;
  const svg = useRef<SVGSVGElement>(null);
  useLayoutEffect(() => {
    if (drawing && svg.current) onDrawn(svg.current, drawing.figure.whole);
  }, [drawing]);
  if (!drawing) return null;
  const scene: Scene = {
    program: alone,
    settings: program.settings,
    frame: AT_REST,
    moving: false,
    choice: () => undefined,
    offer: () => ({}),
  };
  const { width, height } = drawing.layout;
  return (
    <div hidden>
      <svg ref={svg} class="stage-picture lone" viewBox={`0 0 ${width} ${height}`}>
        <Automaton scene={scene} process={0} drawing={drawing} />
      </svg>
    </div>
  );
}
