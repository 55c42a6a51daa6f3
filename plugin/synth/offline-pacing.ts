// Many WAM synths take their MIDI on the main thread, which an offline render leaves far behind: their notes would
// come late or never. So the render is paused at short intervals, until that thread has caught up.

/** The most that such a synth's note can be late by: 5.3 ms at 48 kHz. */
const FRAMES_BETWEEN_PAUSES = 256;

type RoundTrip = () => Promise<unknown>;

/** A context can be paused only once at each frame, so its instances share the pauses. */
const paced = new WeakMap<OfflineAudioContext, Set<RoundTrip>>();

/** `roundTrip` must resolve once the audio thread has answered a message. Firefox cannot pause, and is left to run. */
export function paceRendering(context: OfflineAudioContext, roundTrip: RoundTrip, signal: AbortSignal): void {
  if (!('suspend' in context)) return;
  const isPaced = paced.has(context);
  const waiting = paced.get(context) ?? new Set();
  paced.set(context, waiting.add(roundTrip));
  signal.addEventListener('abort', () => waiting.delete(roundTrip));

  const pauseAfter = (last: number): void => {
    const frame = last + FRAMES_BETWEEN_PAUSES;
    if (waiting.size === 0 || frame >= context.length) return void paced.delete(context);
    const catchUp = async (): Promise<void> => {
      pauseAfter(frame);
      await Promise.allSettled([...waiting].map((trip) => trip()));
      await context.resume();
    };
    // `suspend` rejects if the host has already scheduled a pause at that frame.
    context.suspend(frame / context.sampleRate).then(catchUp, () => pauseAfter(frame));
  };
  if (!isPaced) pauseAfter(Math.round(context.currentTime * context.sampleRate));
}
