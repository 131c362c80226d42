import type { Settings } from '../../pkg/tso_games.js';
import { faultOf, firstPlaces } from '../core/state/formulas.ts';
import { DUTIES, dutiesOf, fairnessOf, type Duties } from '../core/state/games.ts';
import { changeSettings, drawn, hasTargets } from '../core/state/program.ts';
import { FormulaField } from '../drawing/editor/FormulaField.tsx';
import { Button } from '../drawing/ui/Button.tsx';
import { Dialog } from '../drawing/ui/Dialog.tsx';
import { PLAYER_NAME } from '../drawing/ui/PlayerMark.tsx';
import { Segmented } from '../drawing/ui/Segmented.tsx';
import './game-dialog.css';

function readyMade(): [string, string][] {
  const visits = firstPlaces.value.map(({ condition }) => `inf(${condition})`);
  const all: [string, string][] = [
    ['Enter a target', 'reach'],
    ['Avoid every target', 'safety'],
    ['A target again and again', 'inf(target)'],
  ];
  const isSafe = drawn.value && hasTargets(drawn.value.program) ? ['never(target)'] : [];
  const live = [...visits, ...isSafe].join(' & ');
  if (visits.length > 0) all.push(['Every process keeps coming back', live]);
  return all.filter(([, objective]) => faultOf(objective)?.severity !== 'error');
}

interface Props {
  settings: Settings;
  /** Whether the view leaves the fairness to the program's text. */
  hasFairness: boolean;
  onClose: () => void;
}

const PLAYERS = ['update', 'process'] as const;

/** The games that the bar has no room for: any objective, and any fairness for each player. */
export function GameDialog({ settings, hasFairness, onClose }: Props) {
  const duties = dutiesOf(settings.fairness);
  const bind = (change: Partial<Duties>) =>
    changeSettings({ fairness: fairnessOf({ ...duties, ...change }) });
  return (
    <Dialog title={hasFairness ? 'Objective and fairness' : 'Objective'} onClose={onClose}>
      <div class="game-dialog">
        <h3 class="eyebrow">What the process player wants</h3>
        <div class="ready-made">
          {readyMade().map(([label, objective]) => (
            <Button
              key={label}
              label={label}
              pressed={objective === settings.objective}
              onClick={() => changeSettings({ objective })}
            />
          ))}
        </div>
        <FormulaField
          label="Objective"
          explained
          value={settings.objective}
          onChange={(objective) => changeSettings({ objective })}
        />
        {hasFairness && <h3 class="eyebrow">Who must be fair</h3>}
        {(hasFairness ? PLAYERS : []).map((player) => (
          <div key={player}>
            <Segmented<string>
              label={PLAYER_NAME[player]}
              segments={DUTIES[player]}
              value={duties[player]}
              onChange={(duty) => bind({ [player]: duty })}
            />
            <p class="soft">{DUTIES[player].find(({ value }) => value === duties[player])?.hint}</p>
          </div>
        ))}
      </div>
    </Dialog>
  );
}
