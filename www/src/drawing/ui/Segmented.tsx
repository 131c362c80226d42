import type { ComponentChildren } from 'preact';
import { useId, useState } from 'preact/hooks';
import './segmented.css';

export interface Segment<Value> {
  value: Value;
  label?: ComponentChildren;
  hint?: string;
}

interface Props<Value> {
  label: string;
  hideLabel?: boolean;
  /** For styles to tell it by. */
  name?: string;
  segments: readonly Segment<Value>[];
  value: Value | undefined;
  disabled?: boolean;
  onChange: (value: Value) => void;
}

/** A choice of one among a few, all in sight. */
export function Segmented<Value extends string>(props: Props<Value>) {
  const id = useId();
  // The browser marks a choice even if it is refused, so each is followed by a drawing.
  const [, redraw] = useState({});
  return (
    <div class="segmented" data-name={props.name} role="radiogroup" aria-labelledby={id}>
      <span id={id} class={props.hideLabel ? 'visually-hidden' : 'soft'}>
        {props.label}
      </span>
      <div class="segments">
        {props.segments.map(({ value, label, hint }) => (
          <label key={value} title={hint}>
            <input
              type="radio"
              name={id}
              checked={value === props.value}
              disabled={props.disabled}
              onChange={() => {
                props.onChange(value);
                redraw({});
              }}
            />
            {label ?? value}
          </label>
        ))}
      </div>
    </div>
  );
}
