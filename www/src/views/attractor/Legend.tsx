import type { Player, Reason } from '../../../pkg/tso_games.js';
import type { Excerpt } from './excerpt.ts';
import { Specimen } from './Sign.tsx';

const MEANINGS: [Reason, string][] = [
  ['target', 'target'],
  ['deadlock', 'deadlock'],
  ['unfair', 'unfair deadlock'],
  ['unexplored', 'not explored'],
  ['some', 'some move leads in'],
  ['every', 'every move leads in'],
  ['trap', 'trap'],
  ['core', 'won by staying'],
];

/** The key to the signs that this picture uses. */
export function Legend({ excerpt, hasPlay }: { excerpt: Excerpt; hasPlay: boolean }) {
  const { arena, vertices } = excerpt;
  const owners: Player[] = ['process', 'update'];
  const drawn = new Set(vertices.map(({ id }) => id));
  const hasWinningMove = (player: Player) =>
    vertices.some(
      ({ owner, edges }) =>
        owner === player && edges.some(({ strategy, to }) => strategy && drawn.has(to)),
    );
  return (
    <ul class="legend" aria-label="Legend">
      {owners.map((owner) => (
        <li>
          <Specimen owner={owner} reason="outside" />
          {owner} player
        </li>
      ))}
      {MEANINGS.map(([reason, meaning]) => {
        const example = vertices.find((vertex) => vertex.reason === reason);
        return (
          example && (
            <li>
              <Specimen {...example} />
              {meaning}
            </li>
          )
        );
      })}
      {owners.filter(hasWinningMove).map((owner) => (
        <li data-player={owner}>
          <svg class="specimen" viewBox="-12 -12 24 24" aria-hidden="true">
            <path class="winning" d="M11 0H-5M-4 -3L-10 0L-4 3Z" />
          </svg>
          winning move
        </li>
      ))}
      {hasPlay && (
        <li>
          <svg class="specimen" viewBox="-12 -12 24 24" aria-hidden="true">
            <path class="played" d="M-6 0H6" />
          </svg>
          the play
        </li>
      )}
      {vertices.length < arena.vertices && (
        <li>
          <svg class="specimen" viewBox="-12 -12 24 24" aria-hidden="true">
            <path class="cut" d="M6 -6L-6 6" />
          </svg>
          more moves
        </li>
      )}
    </ul>
  );
}
