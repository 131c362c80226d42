/** Over the bands of the general solver: a frame for each region, and within it one for its core. */
import type { Region } from '../../../pkg/tso_games.js';
import { HEADER, type Plan } from './plan.ts';
import { number } from './words.ts';

/** About as wide as a letter of a title is, at most. */
const LETTER = 7.2;

function titleOf({ number: place, winner, without }: Region, width: number): string {
  const name = `Region ${number(place)}`;
  const whose = `${name}: ${winner} player`;
  const avoided = without.map((goal) => goal.replaceAll('`', ''));
  const titles = [
    ...(avoided.length > 0 ? [`${whose}, without ${avoided.join(' › ')}`] : []),
    whose,
    name,
  ];
  return titles.find((title) => LETTER * title.length < width) ?? number(place);
}

export function RegionFrames({ plan, round }: { plan: Plan; round: number }) {
  const [top, height] = [HEADER - 4, plan.height - HEADER + 3];
  const numbers = new Set(plan.bands.map(({ region }) => region?.number));
  return (
    <>
      {[...numbers].map((place) => {
        const bands = plan.bands.filter(({ region }) => region?.number === place);
        const [first] = bands;
        const grown = bands.findLast(({ rank }) => rank !== undefined && rank <= round);
        if (!first?.region || !grown) return null;
        const { left, right, rank, region } = first;
        const room = (bands.at(-1) ?? first).right - left;
        return (
          <g key={region.number} class="region" data-player={region.winner}>
            <text class="whose" x={left + room / 2} y={13} text-anchor="middle">
              {titleOf(region, room)}
            </text>
            <rect
              class="frontier"
              x={left + 1.5}
              y={top}
              width={grown.right - left - 3}
              height={height}
              rx={8}
            />
            {rank === region.core && !region.ends && (
              <rect
                class="core"
                x={left + 5.5}
                y={top + 4}
                width={right - left - 11}
                height={height - 8}
                rx={5}
              />
            )}
          </g>
        );
      })}
    </>
  );
}
