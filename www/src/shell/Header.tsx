import { update } from '../state/state.ts';
import icon from './icon.svg';
import { actions, views, type View } from './registry.ts';

export function Header({ shown }: { shown: View }) {
  return (
    <header class="header">
      <h1>
        <img src={icon} alt="" />
        TSO games
      </h1>
      <nav aria-label="Views">
        {views.map(({ id, label }) => (
          <button
            key={id}
            type="button"
            aria-current={id === shown.id ? 'page' : undefined}
            onClick={() => update({ view: id })}
          >
            {label}
          </button>
        ))}
      </nav>
      <div class="actions">
        {actions.map((Action) => (
          <Action />
        ))}
      </div>
    </header>
  );
}
