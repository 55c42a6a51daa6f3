import { messageOf } from './text';

/** A value from a stored document, which is checked as it is read. Every error names the field. */
export class Field {
  constructor(
    readonly value: unknown,
    private readonly path: string = '',
  ) {}

  get isMissing(): boolean {
    return this.value === undefined || this.value === null;
  }

  get(name: string): Field {
    return new Field(this.record()[name], this.path ? `${this.path}.${name}` : name);
  }

  /** The same field with another value, such as what its own unpacks to. */
  holding(value: unknown): Field {
    return new Field(value, this.path);
  }

  names(): string[] {
    return Object.keys(this.record());
  }

  number(lowest: number, highest: number): number {
    const { value } = this;
    if (typeof value === 'number' && value >= lowest && value <= highest) return value;
    return this.refuse(`a number from ${lowest} to ${highest}`);
  }

  integer(lowest: number, highest: number): number {
    const { value } = this;
    if (typeof value === 'number' && Number.isInteger(value) && value >= lowest && value <= highest) return value;
    return this.refuse(`a whole number from ${lowest} to ${highest}`);
  }

  text(): string {
    return typeof this.value === 'string' ? this.value : this.refuse('text');
  }

  flag(): boolean {
    return typeof this.value === 'boolean' ? this.value : this.refuse('true or false');
  }

  oneOf<const Choice>(choices: readonly Choice[]): Choice {
    return choices.find((choice) => choice === this.value) ?? this.refuse(`one of ${choices.join(', ')}`);
  }

  list(shortest: number, longest: number): Field[] {
    const { value } = this;
    if (Array.isArray(value) && value.length >= shortest && value.length <= longest) {
      return value.map((item: unknown, i) => new Field(item, `${this.path}[${i}]`));
    }
    return this.refuse(`a list of ${shortest === longest ? shortest : `${shortest} to ${longest}`} items`);
  }

  refuse(expectation: string): never {
    const name = this.path ? `"${this.path}"` : 'the document';
    throw new Error(
      this.isMissing ? `${name} is missing: it must be ${expectation}` : `${name} must be ${expectation}`,
    );
  }

  private record(): Record<string, unknown> {
    const { value } = this;
    const isRecord = typeof value === 'object' && value !== null && !Array.isArray(value);
    return isRecord ? (value as Record<string, unknown>) : this.refuse('an object');
  }
}

/** Runs `read`. If it throws, the error is recorded as a warning and `undefined` is returned. */
export type Attempt = <Result>(read: () => Result) => Result | undefined;

export function collectingProblems(): { attempt: Attempt; problems: string[] } {
  const problems: string[] = [];
  const attempt: Attempt = (read) => {
    try {
      return read();
    } catch (error) {
      problems.push(messageOf(error));
      return undefined;
    }
  };
  return { attempt, problems };
}
