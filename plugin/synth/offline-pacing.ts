// Many WAM synths take their MIDI on the main thread, which an offline render leaves far behind: their notes would
// come late or never. So the render is paused whenever a note may be due, until that thread has caught up.
import type { Samples, Seconds } from '../../music/units';

/** The most that an expected note can be late by: 5.3 ms at 48 kHz. */
const SHORTEST_RUN: Samples = 256;
/** A host may still send events that change what is expected. */
const LONGEST_RUN: Seconds = 0.5;

/** Resolves, once the audio thread has answered, with the time for which it expects no note. */
type RestQuery = () => Promise<Seconds>;

/** A context can be paused only once at each frame, so its instances share the pauses. */
const paced = new WeakMap<OfflineAudioContext, Set<RestQuery>>();

/** Firefox cannot pause, and is left to run. */
export function paceRendering(context: OfflineAudioContext, query: RestQuery, signal: AbortSignal): void {
  if (!('suspend' in context)) return;
  const isPaced = paced.has(context);
  const queries = paced.get(context) ?? new Set();
  paced.set(context, queries.add(query));
  signal.addEventListener('abort', () => queries.delete(query));

  const pauseAfter = (last: Samples, rest: Seconds): void => {
    const frame = last + SHORTEST_RUN * (1 + Math.floor((rest * context.sampleRate) / SHORTEST_RUN));
    if (queries.size === 0 || frame >= context.length) return void paced.delete(context);
    const catchUp = async (): Promise<void> => {
      const rests = await Promise.all([...queries].map((ask) => ask()));
      pauseAfter(frame, Math.max(0, Math.min(LONGEST_RUN, ...rests)));
      await context.resume();
    };
    // `suspend` rejects if the host has already scheduled a pause at that frame.
    context.suspend(frame / context.sampleRate).then(catchUp, () => pauseAfter(frame, 0));
  };
  if (!isPaced) pauseAfter(Math.round(context.currentTime * context.sampleRate), 0);
}
