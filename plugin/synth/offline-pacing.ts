// Many WAM synths take their MIDI on the main thread, which an offline render leaves far behind: their notes would
// come late or never. So the render is paused whenever a note may be due, until that thread has caught up.
import type { Samples, Seconds } from '../../music/units';
import type { PluginNode } from '../plugin-node';

/** The most that an expected note can be late by: 5.3 ms at 48 kHz. */
const SHORTEST_RUN: Samples = 256;
/** A host may still send events that change what is expected. */
const LONGEST_RUN: Seconds = 0.5;

/** Resolves, once all that the audio thread sent before that frame has arrived, with the time for which it expects no note. */
type RestQuery = (frame: Samples) => Promise<Seconds>;

function followRests(reports: PluginNode['reports'], signal: AbortSignal): RestQuery {
  let latest = { frame: 0, duration: 0 };
  let wake = (): void => undefined;
  reports.on('rest', (report) => ((latest = report), wake()), signal);
  signal.addEventListener('abort', () => wake());
  return async (frame) => {
    while (latest.frame < frame && !signal.aborted) await new Promise<void>((resolve) => (wake = resolve));
    return latest.duration;
  };
}

/** Firefox cannot, and is left to run. */
export function canPause(context: OfflineAudioContext): boolean {
  return 'suspend' in context;
}

/** A context can be paused only once at each frame, so its instances share the pauses. */
const paced = new WeakMap<OfflineAudioContext, Set<RestQuery>>();

export function paceRendering(context: OfflineAudioContext, reports: PluginNode['reports'], signal: AbortSignal): void {
  const query = followRests(reports, signal);
  const isPaced = paced.has(context);
  const queries = paced.get(context) ?? new Set();
  paced.set(context, queries.add(query));
  signal.addEventListener('abort', () => queries.delete(query));

  const pauseAfter = (last: Samples, rest: Seconds): void => {
    const frame = last + SHORTEST_RUN * (1 + Math.floor((rest * context.sampleRate) / SHORTEST_RUN));
    if (queries.size === 0 || frame >= context.length) return void paced.delete(context);
    const catchUp = async (): Promise<void> => {
      const rests = await Promise.all([...queries].map((ask) => ask(frame)));
      pauseAfter(frame, Math.max(0, Math.min(LONGEST_RUN, ...rests)));
      await context.resume();
    };
    // `suspend` rejects if the host has already scheduled a pause at that frame.
    context.suspend(frame / context.sampleRate).then(catchUp, () => pauseAfter(frame, 0));
  };
  if (!isPaced) pauseAfter(Math.round(context.currentTime * context.sampleRate), 0);
}
