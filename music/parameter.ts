// What a parameter is, and the four kinds of them.

export interface Parameter {
  readonly label: string;
  /** One sentence for a producer. */
  readonly help: string;
  readonly type: 'float' | 'int' | 'boolean' | 'choice';
  readonly min: number;
  readonly max: number;
  readonly initial: number;
  /** The finest change that a control makes. */
  readonly step: number;
  readonly unit: string;
  readonly choices: readonly string[];
  /** A control gives more of its travel to low values, as suits frequencies and times. */
  readonly tapered: boolean;
  /** What a control shows in place of the lowest value, where that has a meaning of its own. */
  readonly minLabel?: string;
}

type Scale = Pick<Parameter, 'min' | 'max' | 'initial'> &
  Partial<Pick<Parameter, 'step' | 'unit' | 'tapered' | 'minLabel'>>;

export function amount(label: string, help: string, scale: Scale): Parameter {
  return { label, help, type: 'float', step: 1, unit: '', choices: [], tapered: false, ...scale };
}

export function percentage(label: string, help: string, initial: number): Parameter {
  return amount(label, help, { min: 0, max: 100, initial, unit: '%' });
}

export function count(label: string, help: string, scale: Scale): Parameter {
  return { ...amount(label, help, scale), type: 'int' };
}

export function choice(label: string, help: string, choices: readonly string[], initial: number = 0): Parameter {
  return { ...amount(label, help, { min: 0, max: choices.length - 1, initial }), type: 'choice', choices };
}

export function toggle(label: string, help: string, initial: 0 | 1 = 0): Parameter {
  return { ...amount(label, help, { min: 0, max: 1, initial }), type: 'boolean' };
}
