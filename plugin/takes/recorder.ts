// Records the input, to a metronome or to the host's transport.
import type { WamTransportData } from '@webaudiomodules/api';
import type { TakeOptions } from '../../gui/ports';
import { LONGEST_TAKE } from '../../music/limits';
import type { Seconds } from '../../music/units';
import { WavWriter } from '../../processor/audio-files/wav-writer';
import type { ArrangeOptions } from '../../score/piece';
import { barTicks, beatTicks, COMMON_TIME, isMeter, type Meter, meterName, QUARTER } from '../../score/time/meter';
import { FASTEST_BPM, SLOWEST_BPM } from '../../score/time/tempo-map';
import { type Link, outputLatencyOf, PLAYBACK_INPUT, wake } from '../link';

export interface Recording {
  readonly wav: Blob;
  /** What is known of its tempo and bars. */
  readonly timing: ArrangeOptions;
}

/** Time for an order to reach the audio thread. */
const LEAD: Seconds = 0.1;
const CLICK = { length: 0.04, decay: 0.008, first: 1760, other: 1320, level: 0.35 };

function barSeconds(bpm: number, meter: Meter): Seconds {
  return (60 * barTicks(meter)) / QUARTER / bpm;
}

function startMetronome(link: Link, { bpm, meter }: TakeOptions, from: Seconds, until: Seconds): AudioBufferSourceNode {
  const { sampleRate } = link.context;
  const bar = barSeconds(bpm, meter);
  const beat = (bar * beatTicks(meter)) / barTicks(meter);
  const buffer = new AudioBuffer({ length: Math.ceil(bar * sampleRate) + 1, sampleRate });
  const clicks = buffer.getChannelData(0).map((_, i) => {
    const [count, age] = [Math.floor(i / sampleRate / beat), (i / sampleRate) % beat];
    return age > CLICK.length
      ? 0
      : CLICK.level *
          Math.exp(-age / CLICK.decay) *
          Math.sin(2 * Math.PI * age * (count > 0 ? CLICK.other : CLICK.first));
  });
  buffer.copyToChannel(clicks, 0);
  const source = new AudioBufferSourceNode(link.context, { buffer, loop: true, loopEnd: bar });
  source.connect(link, 0, PLAYBACK_INPUT);
  source.start(from);
  if (until < Infinity) source.stop(until);
  return source;
}

/** A host's tempo counts quarter notes. The take begins with the host's next bar, unless one has only just begun. */
function hostStart(
  { tempo, timeSigNumerator, timeSigDenominator, currentBarStarted }: WamTransportData,
  now: Seconds,
): { from: Seconds; timing: ArrangeOptions } {
  if (!(tempo >= SLOWEST_BPM && tempo <= FASTEST_BPM && Number.isFinite(currentBarStarted)))
    return { from: now, timing: {} };
  const stated = { beats: timeSigNumerator, unit: timeSigDenominator };
  const meter = isMeter(stated) ? stated : COMMON_TIME;
  const bar = barSeconds(tempo, meter);
  return {
    from: currentBarStarted + bar * Math.max(0, Math.ceil((now - LEAD - currentBarStarted) / bar)),
    timing: { bpm: tempo, time: meterName(meter), downbeat: 0 },
  };
}

/** Resolves when `stop` fires, the host stops, or the take is full; with nothing, if that was before it began. */
export function record(
  link: Link,
  options: TakeOptions,
  stop: AbortSignal,
  onStart: (from: Seconds) => void,
): Promise<Recording | undefined> {
  const { context, transport } = link;
  const wav = new WavWriter(context.sampleRate);
  let timing: ArrangeOptions | undefined;
  let metronome: AudioBufferSourceNode | undefined;
  const begin = (from: Seconds, known: ArrangeOptions): void => {
    timing = known;
    link.order({ kind: 'record', from });
    onStart(from);
  };
  const end = (): void => link.order({ kind: 'stopRecording' });
  const followHost = (): void => {
    if (!transport.value?.playing) return timing && end();
    const start = hostStart(transport.value, context.currentTime);
    if (!timing) begin(start.from, start.timing);
  };

  wake(context);
  const isFollowing = options.followsHost && transport.value !== undefined;
  if (isFollowing) followHost();
  else {
    const firstClick = context.currentTime + LEAD;
    const downbeat = firstClick + (options.countIn ? barSeconds(options.bpm, options.meter) : 0);
    const hasClicks = options.metronome || options.countIn;
    if (hasClicks) metronome = startMetronome(link, options, firstClick, options.metronome ? Infinity : downbeat);
    // The player hears the clicks late by the device's latency, and plays late by as much.
    begin(hasClicks ? downbeat + outputLatencyOf(context) : context.currentTime, {
      time: meterName(options.meter),
      ...(options.metronome && { bpm: options.bpm, downbeat: 0 }),
    });
  }

  return new Promise((resolve) => {
    const subscriptions = [
      transport.subscribe(() => isFollowing && followHost()),
      link.report.subscribe(() => {
        const { recorded } = link.report.value;
        if (!recorded) return;
        wav.add(recorded.samples.subarray(0, recorded.length));
        if (recorded.isLast) finish();
        else if (wav.frameCount / context.sampleRate > LONGEST_TAKE - 60) end();
      }),
    ];
    const finish = (): void => {
      for (const unsubscribe of subscriptions) unsubscribe();
      stop.removeEventListener('abort', onStop);
      metronome?.disconnect();
      metronome?.stop();
      resolve(timing && wav.frameCount > 0 && !link.lifetime.aborted ? { wav: wav.finish(), timing } : undefined);
    };
    const onStop = (): void => (link.lifetime.aborted ? finish() : end());
    stop.addEventListener('abort', onStop);
  });
}
