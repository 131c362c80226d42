import { Crosshair, Tag } from 'lucide-preact';
import type { ArenaSummary, Program } from '../../../pkg/tso_games.js';
import { Prose } from '../../drawing/typeset/Prose.tsx';
import { Button } from '../../drawing/ui/Button.tsx';
import { PlayerMark } from '../../drawing/ui/PlayerMark.tsx';
import { Segmented } from '../../drawing/ui/Segmented.tsx';
import { Select } from '../../drawing/ui/Select.tsx';
import { hasFew, isSmall, isWhole } from './excerpt.ts';
import { centre, detail, expansions, labels, showArena } from './place.ts';
import { aboutArena, arenaName } from './words.ts';

const MOST_SEGMENTS = 4;

interface Props {
  program: Program;
  arenas: ArenaSummary[];
  arena: ArenaSummary;
  labelled: boolean;
}

function ArenaChoice({ program, arenas, arena }: Props) {
  const isViews = arena.game === 'view';
  const label = isViews ? 'View game of' : 'Finite game';
  const name = ({ process, title }: ArenaSummary) =>
    process === undefined ? title : (program.processes[process]?.name ?? '');
  const value = String(arenas.indexOf(arena));
  if (arenas.length > MOST_SEGMENTS) {
    const options = arenas.map((each, index) => ({
      value: String(index),
      label: `${name(each)}: ${each.winner === 'unknown' ? 'open' : `${each.winner} player wins`}`,
    }));
    return <Select {...{ label, options, value }} onChange={(to) => showArena(Number(to))} />;
  }
  const segments = arenas.map((each, index) => ({
    value: String(index),
    hint: each.winner === 'unknown' ? undefined : `The ${each.winner} player wins this one.`,
    label: (
      <span class="arena-choice">
        <Prose text={name(each)} program={program} />
        {each.winner !== 'unknown' && <PlayerMark player={each.winner} />}
      </span>
    ),
  }));
  return (
    <Segmented
      name="arena"
      label={label}
      segments={segments}
      value={value}
      onChange={(to) => showArena(Number(to))}
    />
  );
}

/** Which finite game is drawn, and how. */
export function ArenaBar(props: Props) {
  const { program, arenas, arena, labelled } = props;
  const hasStrayed = centre.in(arena) !== undefined || expansions.in(arena) !== '';
  return (
    <div class="arena-bar">
      {arenas.length > 1 ? (
        <ArenaChoice {...props} />
      ) : (
        <h2>
          <Prose text={arenaName(arena)} program={program} />
        </h2>
      )}
      {hasStrayed && (
        <Button
          look="icon"
          icon={Crosshair}
          label="Back to the play"
          onClick={() => {
            centre.set(arena, undefined);
            expansions.clear(arena);
          }}
        />
      )}
      {!hasFew(arena) && (
        <Segmented
          label="Vertices"
          name="detail"
          segments={[
            { value: 'few', label: 'Few' },
            { value: 'many', label: isSmall(arena) ? 'All' : 'More' },
          ]}
          value={detail.value}
          onChange={detail.set}
        />
      )}
      <Button
        look="quiet"
        icon={Tag}
        label="Labels"
        pressed={labelled}
        onClick={() => labels.set(labelled ? 'off' : 'on')}
      />
      <p class="soft">
        {aboutArena(arena)}
        {!isWhole(arena) && ' Only the neighbourhood of the play is drawn.'}
      </p>
    </div>
  );
}
