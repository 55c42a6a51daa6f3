// Labelled inputs.
import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';

interface FieldProps<Value> {
  readonly label: string;
  readonly help: string;
  readonly value: Value;
  readonly onChange: (value: Value) => void;
  readonly onReset?: () => void;
  /** The label is only for screen readers. */
  readonly isBare?: boolean;
}

export function Switch({ label, help, value, onChange, onReset }: FieldProps<boolean>): JSX.Element {
  return (
    <button
      class="switch"
      role="switch"
      aria-checked={value}
      title={help}
      onClick={() => onChange(!value)}
      onDblClick={onReset}
    >
      <span class="slot" />
      {label}
    </button>
  );
}

/** `choices` pairs each value with its label. */
export function Select<Value extends string | number>({
  label,
  help,
  value,
  choices,
  onChange,
  onReset,
  isBare,
}: FieldProps<Value> & { choices: readonly (readonly [Value, string])[] }): JSX.Element {
  return (
    <label class="field" title={help} onDblClick={onReset}>
      {!isBare && <span class="label">{label}</span>}
      <select
        aria-label={label}
        value={value}
        onChange={({ currentTarget }) => onChange(choices[currentTarget.selectedIndex][0])}
      >
        {choices.map(([choice, text]) => (
          <option key={choice} value={choice}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}

/** What is typed stays the user's until they leave the field or press Enter, which gives the keys back to the host. */
export function TextField({
  label,
  help,
  value,
  onChange,
  width,
  placeholder,
  isBare,
}: FieldProps<string> & { width?: number; placeholder?: string }): JSX.Element {
  const [typed, setTyped] = useState<string | undefined>(undefined);
  const commit = (): void => {
    if (typed !== undefined && typed !== value) onChange(typed);
    setTyped(undefined);
  };
  return (
    <label class={width ? 'field' : 'field wide'} title={help}>
      {!isBare && <span class="label">{label}</span>}
      <input
        aria-label={label}
        style={{ width: width && `${width}px` }}
        value={typed ?? value}
        placeholder={placeholder}
        spellcheck={false}
        onInput={({ currentTarget }) => setTyped(currentTarget.value)}
        onBlur={commit}
        onKeyDown={({ key, currentTarget }) => key === 'Enter' && currentTarget.blur()}
      />
    </label>
  );
}

export function Segments<Value extends string>({
  label,
  help,
  value,
  choices,
  onChange,
}: Omit<FieldProps<Value>, 'value'> & { value: Value | undefined; choices: readonly Value[] }): JSX.Element {
  return (
    <div class="segments" role="group" aria-label={label} title={help}>
      {choices.map((choice) => (
        <button key={choice} aria-pressed={choice === value} onClick={() => onChange(choice)}>
          {choice}
        </button>
      ))}
    </div>
  );
}

export function Group({ title, children }: { title: string; children: ComponentChildren }): JSX.Element {
  return (
    <div class="group" role="group" aria-label={title}>
      <span class="heading">{title}</span>
      <div class="row">{children}</div>
    </div>
  );
}
