// The editor's cursor and loop, and playback from them.
import { useLayoutEffect, useMemo, useState } from 'preact/hooks';
import { endOf, type Note } from '../../music/note';
import type { Seconds } from '../../music/units';
import type { TakePort } from '../ports';

export interface TimeRange {
  readonly from: Seconds;
  readonly until: Seconds;
}

interface Place {
  readonly cursor: Seconds;
  /** The time range that is looped, if looping is on. */
  readonly loop: TimeRange | undefined;
}

export interface Transport extends Place {
  readonly duration: Seconds;
  readonly setCursor: (time: Seconds) => void;
  readonly setLoop: (loop: TimeRange | undefined) => void;
  /** Plays, or stops. */
  readonly toggle: () => void;
}

const START: Place = { cursor: 0, loop: undefined };

export function useTransport({ document, playback }: TakePort, notes: readonly Note[]): Transport {
  const [waveform, isPlaying] = [document.waveform.value, playback.range.value !== undefined];
  const [place, setPlace] = useState(START);
  useLayoutEffect(() => setPlace(START), [document.serial.value]);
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
    const next = { ...place, cursor: playback.playhead() ?? place.cursor, ...changes };
    setPlace(next);
    if (isPlaying) play(next);
  };
  return {
    ...place,
    duration,
    setCursor: (time) => replace({ cursor: Math.max(0, time) }),
    setLoop: (loop) => replace({ loop }),
    toggle: () => (isPlaying ? playback.stop() : play(place)),
  };
}
