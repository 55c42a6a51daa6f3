// Labelled inputs.
import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';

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

/**
 * `choices` pairs each value with its label. The keys of a closed menu choose every value that they pass, so with a
 * `confirmLabel` such a choice waits for Enter, or for a button of that name.
 */
export function Select<Value extends string | number>({
  label,
  help,
  value,
  choices,
  onChange,
  onReset,
  isBare,
  confirmLabel,
  caption,
}: FieldProps<Value> & {
  choices: readonly (readonly [Value, string])[];
  confirmLabel?: string;
  caption?: string;
}): JSX.Element {
  const [passed, setPassed] = useState<Value | undefined>(undefined);
  const isKeyed = useRef(false);
  const choose = (choice: Value): void => {
    const waits = confirmLabel !== undefined && isKeyed.current;
    setPassed(waits && choice !== value ? choice : undefined);
    if (!waits) onChange(choice);
  };
  const confirm = (choice: Value): void => {
    setPassed(undefined);
    onChange(choice);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    isKeyed.current = !['Enter', ' ', 'Alt', 'F4'].includes(event.key) && !event.altKey;
    if (event.key === 'Escape') setPassed(undefined);
    if (event.key !== 'Enter' || passed === undefined) return;
    event.preventDefault();
    confirm(passed);
  };
  return (
    <>
      <label class="field" title={help} onDblClick={onReset}>
        {!isBare && <span class="label">{caption ?? label}</span>}
        <select
          aria-label={label}
          value={passed ?? value}
          onKeyDown={onKeyDown}
          onKeyUp={() => (isKeyed.current = false)}
          onPointerDown={() => (isKeyed.current = false)}
          onChange={({ currentTarget }) => choose(choices[currentTarget.selectedIndex][0])}
        >
          {choices.map(([choice, text]) => (
            <option key={choice} value={choice}>
              {text}
            </option>
          ))}
        </select>
      </label>
      {passed !== undefined && (
        <button class="primary" onClick={() => confirm(passed)}>
          {confirmLabel}
        </button>
      )}
    </>
  );
}

/** What a text field does with its text. */
export interface Entry {
  /** Text for which it returns `false` stays in the field, to be put right. */
  readonly onChange: (text: string) => boolean | void;
  /** Such text has gone. */
  readonly onWithdraw?: () => void;
}

/**
 * What is typed stays the user's until they leave the field or press Enter, which gives the keys back to the host.
 * Escape puts the value back.
 */
export function TextField({
  label,
  help,
  value,
  onChange,
  onWithdraw,
  width,
  placeholder,
  isBare,
}: Omit<FieldProps<string>, 'onChange'> & Entry & { width?: number; placeholder?: string }): JSX.Element {
  const [typed, setTyped] = useState<string | undefined>(undefined);
  const [isRefused, setRefused] = useState(false);
  const withdraw = (): void => {
    setTyped(undefined);
    setRefused(false);
  };
  const commit = (): void => {
    if (typed !== undefined && typed.trim() !== value && onChange(typed) === false) setRefused(true);
    else withdraw();
  };
  useEffect(() => (isRefused ? onWithdraw : undefined), [isRefused]);
  useEffect(() => void (isRefused && withdraw()), [value]);
  return (
    <label class={width ? 'field' : 'field wide'} title={help}>
      {!isBare && <span class="label">{label}</span>}
      <input
        aria-label={label}
        aria-invalid={isRefused}
        style={{ width: width && `${width}px` }}
        value={typed ?? value}
        placeholder={placeholder}
        spellcheck={false}
        onInput={({ currentTarget }) => setTyped(currentTarget.value)}
        onBlur={commit}
        onKeyDown={({ key, currentTarget }) =>
          key === 'Enter' ? currentTarget.blur() : key === 'Escape' && withdraw()
        }
      />
    </label>
  );
}

/** A share, from 0 to `most`, shown in per cent. */
export function Slider({ label, help, value, most, onChange }: FieldProps<number> & { most: number }): JSX.Element {
  const text = `${Math.round(100 * value)}%`;
  return (
    <label class="field slider" title={help}>
      <span class="label">{label}</span>
      <input
        type="range"
        aria-label={label}
        aria-valuetext={text}
        min={0}
        max={most}
        step={0.05}
        value={value}
        onInput={({ currentTarget }) => onChange(currentTarget.valueAsNumber)}
      />
      <span class="value">{text}</span>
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
