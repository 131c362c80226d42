import type { LucideIcon } from 'lucide-preact';

interface Props {
  label: string;
  icon?: LucideIcon;
  /** `icon` shows the label only as a tooltip; `quiet` has no border. */
  look?: 'plain' | 'primary' | 'quiet' | 'icon';
  pressed?: boolean;
  disabled?: boolean;
  onClick: () => void;
}

/** A disabled button keeps the focus, so that stepping to the end of a play does not lose it. */
export function Button({ label, icon: Icon, look = 'plain', pressed, disabled, onClick }: Props) {
  return (
    <button
      type="button"
      class={`button ${look === 'icon' ? 'quiet icon' : look}`}
      title={look === 'icon' ? label : undefined}
      aria-pressed={pressed}
      aria-disabled={disabled}
      onClick={disabled ? undefined : onClick}
    >
      {Icon && <Icon aria-hidden="true" />}
      <span class={look === 'icon' ? 'visually-hidden' : 'label'}>{label}</span>
    </button>
  );
}
