import { update } from '../core/state/state.ts';
import icon from './icon.svg';
import { actions, tabs, type View } from './registry.ts';

export function Header({ shown }: { shown: View }) {
  return (
    <header class="header">
      <h1>
        <img src={icon} alt="" />
        TSO games
      </h1>
      <nav aria-label="Views">
        {tabs.map(({ label, question, views, open }) => (
          <button
            key={label}
            title={question}
            type="button"
            aria-current={views.includes(shown.id) ? 'page' : undefined}
            onClick={() => {
              if (open) open();
              else update({ view: views[0] });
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
