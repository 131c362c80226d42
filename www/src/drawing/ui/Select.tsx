import './select.css';

interface Props<Value> {
  /** What stands before it. */
  label?: string;
  /** For screen readers, if the label alone does not say what it is. */
  name?: string;
  options: readonly { value: Value; label?: string; hint?: string }[];
  value: Value;
  onChange: (value: Value) => void;
}

/** A choice of one among several, for where they cannot all be in sight. */
export function Select<Value extends string>({
  label,
  name,
  options,
  value,
  onChange,
}: Props<Value>) {
  return (
    <label class="select">
      {label && <span class="soft">{label}</span>}
      <select
        class="field"
        aria-label={name}
        value={value}
        onChange={({ currentTarget }) => onChange(currentTarget.value as Value)}
      >
        {options.map((option) => (
          <option key={option.value} value={option.value} title={option.hint}>
            {option.label ?? option.value}
          </option>
        ))}
      </select>
    </label>
  );
}
