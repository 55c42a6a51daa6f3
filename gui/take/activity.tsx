import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { beatTicks, QUARTER } from '../../score/time/meter';
import { clockTime } from '../../util/text';
import { useFrames } from '../hooks';
import { RecentNotes } from '../live/recent-notes';
import type { Ports, TakeState } from '../ports';

/** Shown in place of the editor: a recording with its notes as they come, or work with its progress. */
export function Activity({
  ports: { live, take },
  state,
  isVisible,
}: {
  ports: Ports;
  state: TakeState;
  isVisible: boolean;
}): JSX.Element {
  const { activity, progress, recordsFrom, options, waitsFor, silentFor } = state;
  const describe = (): string => {
    const elapsed = live.now() - recordsFrom;
    if (activity === 'waiting')
      return waitsFor === 'host' ? 'Waiting for the host to play' : 'Armed: press Play in the DAW';
    if (silentFor > 0)
      return options.endsAfter > 0
        ? `Silent: the take ends in ${Math.max(0, options.endsAfter - silentFor)} s`
        : `Silent for ${silentFor} s`;
    if (elapsed < 0)
      return `Count-in ${Math.ceil((-elapsed * (state.hostBpm ?? options.bpm) * QUARTER) / 60 / beatTicks(options.meter))}`;
    return `Recording ${clockTime(elapsed)}`;
  };
  const [, setStatus] = useState('');
  useFrames(isVisible && activity === 'recording', () => setStatus(describe()));

  if (activity === 'waiting' || activity === 'recording') {
    return (
      <div class="capturing">
        <RecentNotes live={live} isVisible={isVisible} />
        <span class="status" role="timer">
          {describe()}
        </span>
        {silentFor > 0 && (
          <button class="primary finish" title="End the take where its sound ended." onClick={() => take.stop()}>
            Finish now
          </button>
        )}
      </div>
    );
  }
  const label = activity === 'reading' ? 'Reading' : 'Transcribing';
  return (
    <div class="working">
      {label}
      <progress aria-label={label} value={progress} />
      <button onClick={() => take.stop()}>Cancel</button>
    </div>
  );
}
