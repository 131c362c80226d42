import { CircleHelp, type LucideIcon } from 'lucide-preact';
import type { Semantics } from '../../../pkg/tso_games.js';
import type { Model } from '../../core/state/models.ts';
import { changeSettings } from '../../core/state/program.ts';
import {
  resumeSearches,
  stopSearches,
  type Bounded,
  type Searching,
} from '../../core/state/searching.ts';
import { display } from '../../core/state/state.ts';
import { checkedModels, semantics } from './questions.ts';

interface Reply {
  word: string;
  Icon: LucideIcon;
}

interface Props {
  /** The search under one model, and its answer once that is known. */
  /** `instead` is shown where a plain yes or no would mislead. */
  under: (model: Semantics) => {
    searching?: Searching<Bounded>;
    answer?: boolean;
    instead?: Reply;
  };
  yes: Reply;
  no: Reply;
}

/** The answer under one model, which a click makes the model of the stage. */
function Under({ model: { name, hint }, under, yes, no }: Props & { model: Model }) {
  const { searching, answer, instead } = under(name);
  const kind = searching?.status.value.kind;
  const open = kind === 'searching' || kind === 'stopped' ? kind : 'unknown';
  const { word, Icon } =
    answer === undefined ? { word: open, Icon: CircleHelp } : (instead ?? (answer ? yes : no));
  return (
    <li>
      <button
        type="button"
        title={hint}
        aria-pressed={name === semantics.value}
        data-model={name}
        data-answer={answer === undefined ? open : (instead?.word ?? String(answer))}
        onClick={() => changeSettings({ semantics: name })}
      >
        <span class="model-name">
          <Icon aria-hidden="true" />
          {name}
        </span>{' '}
        <strong>{word}</strong>
      </button>
    </li>
  );
}

/** The way to stop or resume the searches beside one that has ended, and so has no button. */
function Others({ under }: Pick<Props, 'under'>) {
  const kindUnder = (model: Semantics) => under(model).searching?.status.value.kind;
  const kinds = checkedModels().map(({ name }) => kindUnder(name));
  const own = kindUnder(semantics.value);
  if (own === 'searching' || own === 'stopped') return null;
  if (kinds.includes('searching')) {
    return (
      <button type="button" class="link models-link late" onClick={stopSearches}>
        Stop the other searches
      </button>
    );
  }
  return kinds.includes('stopped') ? (
    <button type="button" class="link models-link" onClick={resumeSearches}>
      Resume the other searches
    </button>
  ) : null;
}

/** One question under the models that stand side by side. */
export function ByModel(props: Props) {
  return (
    <>
      <ul class="models" aria-label="By memory model">
        {checkedModels().map((model) => (
          <Under key={model.name} model={model} {...props} />
        ))}
      </ul>
      {display.value === 'page' && <Others under={props.under} />}
    </>
  );
}
