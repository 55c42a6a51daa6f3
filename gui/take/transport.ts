// The editor's cursor and loop, and playback from them.
import type { Signal } from '@preact/signals';
import { useMemo } from 'preact/hooks';
import { endOf, type Note } from '../../music/note';
import type { Seconds } from '../../music/units';
import type { TakePort } from '../ports';
import type { Place, TimeRange } from './workspace';

export interface Transport extends Place {
  readonly duration: Seconds;
  readonly setCursor: (time: Seconds) => void;
  readonly setLoop: (loop: TimeRange | undefined) => void;
  /** Plays, or stops. */
  readonly toggle: () => void;
}

export function useTransport(
  { document, playback }: TakePort,
  notes: readonly Note[],
  place: Signal<Place>,
): Transport {
  const [waveform, isPlaying] = [document.waveform.value, playback.range.value !== undefined];
  const duration = useMemo(
    () => Math.max(endOf(notes), waveform ? waveform.peaks.length * waveform.step : 0),
    [notes, waveform],
  );
  const play = ({ cursor, loop }: Place): void =>
    void playback.play({
      from: cursor < duration ? cursor : 0,
      until: duration,
      ...loop,
      isLooped: loop !== undefined,
    });
  const replace = (changes: Partial<Place>): void => {
    place.value = { ...place.value, cursor: playback.playhead() ?? place.value.cursor, ...changes };
    if (isPlaying) play(place.value);
  };
  return {
    ...place.value,
    duration,
    setCursor: (time) => replace({ cursor: Math.max(0, time), seeks: place.value.seeks + 1 }),
    setLoop: (loop) => replace({ loop }),
    toggle: () => (isPlaying ? playback.stop() : play(place.value)),
  };
}
