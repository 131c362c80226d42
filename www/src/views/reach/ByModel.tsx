import { CircleHelp, type LucideIcon } from 'lucide-preact';
import type { Semantics } from '../../../pkg/tso_games.js';
import type { Model } from '../../core/state/models.ts';
import { changeSettings } from '../../core/state/program.ts';
import type { Bounded, Searching } from '../../core/state/searching.ts';
import { checkedModels, semantics } from './questions.ts';

interface Reply {
  word: string;
  Icon: LucideIcon;
}

interface Props {
  /** The search under one model, and its answer once that is known. */
  under: (model: Semantics) => { searching?: Searching<Bounded>; answer?: boolean };
  yes: Reply;
  no: Reply;
}

/** The answer under one model, which a click makes the model of the stage. */
function Under({ model: { name, hint }, under, yes, no }: Props & { model: Model }) {
  const { searching, answer } = under(name);
  const open = searching?.status.value.kind === 'searching' ? 'searching' : 'unknown';
  const { word, Icon } =
    answer === undefined ? { word: open, Icon: CircleHelp } : answer ? yes : no;
  return (
    <li>
      <button
        type="button"
        title={hint}
        aria-pressed={name === semantics.value}
        data-model={name}
        data-answer={answer === undefined ? open : String(answer)}
        onClick={(event) => {
          // After a click, Space should step the run and not press this again.
          if (event.detail > 0) event.currentTarget.blur();
          changeSettings({ semantics: name });
        }}
      >
        <span class="model-name">{name}</span>{' '}
        <strong>
          <Icon aria-hidden="true" />
          {word}
        </strong>
      </button>
    </li>
  );
}

/** One question under the models that stand side by side. */
export function ByModel(props: Props) {
  return (
    <ul class="models" aria-label="By memory model">
      {checkedModels().map((model) => (
        <Under key={model.name} model={model} {...props} />
      ))}
    </ul>
  );
}
