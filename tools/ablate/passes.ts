// Transcribes a take with some passes of the look-ahead transcriber left out.
import type { Hertz } from '../../music/units';
import type { LookAheadNetwork } from '../../processor/networks/look-ahead/inference';
import type { Posteriors } from '../../processor/networks/look-ahead/posteriors';
import type { Finishing, Transcription } from '../../processor/take/finishing';
import type { Decoding } from '../../processor/take/look-ahead/decoding';
import { lookAheadMethod } from '../../processor/take/look-ahead/look-ahead';
import type { Passes } from '../../processor/take/passes';
import type { Take } from '../../processor/take/take';
import { runPipeline } from '../../processor/take/transcribe';
import { completed } from '../../util/work';

export interface Transcriber {
  readonly network: LookAheadNetwork;
  readonly decoding: Passes<Decoding>;
  readonly finishing: Passes<Finishing>;
}

function without<State>(passes: Passes<State>, names: readonly string[]): Passes<State> {
  return Object.fromEntries(Object.entries(passes).filter(([name]) => !names.includes(name)));
}

/** The network is nearly all of the work, and so runs once for each tuning that is tried. */
export function ablatable(
  { network, decoding, finishing }: Transcriber,
  take: Take,
): (leftOut: readonly string[]) => Transcription {
  const known = new Map<Hertz, Posteriors>();
  const remembering: LookAheadNetwork = function* (samples, reference) {
    const posteriors = known.get(reference) ?? (yield* network(samples, reference));
    known.set(reference, posteriors);
    return posteriors;
  };
  return (leftOut) => {
    const method = lookAheadMethod(remembering, without(decoding, leftOut));
    return completed(runPipeline({ method, finishing: without(finishing, leftOut) }, take, {}));
  };
}
