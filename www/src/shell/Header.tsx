import { update } from '../core/state/state.ts';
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
        {views.map(({ id, label, open }) => (
          <button
            key={id}
            type="button"
            aria-current={id === shown.id ? 'page' : undefined}
            onClick={(event) => {
              // After a click, Space should step the view and not press this again.
              if (event.detail > 0) event.currentTarget.blur();
              if (open) open();
              else update({ view: id });
            }}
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
