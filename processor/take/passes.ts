// A transcription is a list of named passes, each of which does one thing. `npm run ablate:takes` leaves each out in turn.
import { stage, type Work } from '../../util/work';

/** Returns what it changes. A slow pass is long work, so that it can be cancelled. */
export type Pass<State> = (state: State) => Partial<State> | Work<Partial<State>>;

/** They run in the order in which they are written. */
export type Passes<State> = Readonly<Record<string, Pass<State>>>;

export function* runPasses<State extends object>(passes: Passes<State>, initial: State): Work<State> {
  const list = Object.values(passes);
  let state = initial;
  for (const [i, pass] of list.entries()) {
    const [from, until] = [i / list.length, (i + 1) / list.length];
    const result = pass(state);
    state = { ...state, ...(Symbol.iterator in result ? yield* stage(result, from, until) : result) };
    yield until;
  }
  return state;
}
