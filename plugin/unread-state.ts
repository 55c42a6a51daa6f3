import type { Path, State, Unread } from './state';

interface Held extends Unread {
  /** What the plugin had in its place, once the state was restored. */
  readonly standIns: readonly unknown[];
}

/** These say how to read the take and where its sound is, so they stay and go with it. */
const WITH_THE_TAKE = ['version', 'take', 'audio'];

/** The values that change when the user replaces what lies at a path. */
function valuesAt(state: State, [field, member]: Path): unknown[] {
  if (WITH_THE_TAKE.includes(field)) return [state.take?.piece, state.take?.edits];
  if (field === 'synth') return [state.synth?.url];
  const value: unknown = Reflect.get(state, field);
  return [member === undefined ? value : Reflect.get(Object(value) as object, member)];
}

function isNamedIn(stored: unknown, [field, member]: Path): boolean {
  const value: unknown = Reflect.get(Object(stored) as object, WITH_THE_TAKE.includes(field) ? 'take' : field);
  return value !== undefined && (member === undefined || Object.hasOwn(Object(value) as object, member));
}

/** Holds what a state had and this Lowdown could not read, and gives it back unchanged until the user replaces it. */
export class UnreadState {
  private held: readonly Held[] = [];

  /** `stored` is the state that `unread` came from, and `restored` what the plugin has made of it. */
  hold(stored: unknown, unread: readonly Unread[], restored: State): void {
    const byPath = new Map(
      [
        ...this.held.filter(({ path }) => !isNamedIn(stored, path)),
        ...unread.map((part) => ({ ...part, standIns: valuesAt(restored, part.path) })),
      ].map((part) => [JSON.stringify(part.path), part]),
    );
    this.held = [...byPath.values()];
  }

  /** `written` is the stored form of `present`. */
  givenBack(written: Record<string, unknown>, present: State): unknown {
    let state = written;
    for (const { path, value, standIns } of this.held) {
      const [field, member] = path;
      if (valuesAt(present, path).some((each, i) => each !== standIns[i])) continue;
      state = { ...state, [field]: member === undefined ? value : { ...(state[field] as object), [member]: value } };
    }
    return state === written ? written : JSON.parse(JSON.stringify(state));
  }
}
