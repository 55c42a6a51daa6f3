import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { beatTicks, QUARTER } from '../../score/time/meter';
import { clockTime } from '../../util/text';
import { useFrames } from '../hooks';
import { RecentNotes } from '../live/recent-notes';
import type { Ports, TaskState } from '../ports';

const WORK_LABELS = { reading: 'Reading', transcribing: 'Transcribing', rendering: 'Rendering' };

function describe(task: TaskState, { take, live }: Ports): string {
  const { endsAfter, bpm, meter } = take.options.value;
  if (task.kind === 'armed')
    return task.waitsFor === 'host' ? 'Waiting for the host to play' : 'Armed: press Play in the DAW';
  if (task.kind !== 'recording') return '';
  const { silentFor, from } = task;
  if (silentFor > 0)
    return endsAfter > 0
      ? `Silent: the take ends in ${Math.max(0, endsAfter - silentFor)} s`
      : `Silent for ${silentFor} s`;
  const elapsed = live.now() - from;
  if (elapsed < 0)
    return `Count-in ${Math.ceil((-elapsed * (take.hostBpm.value ?? bpm) * QUARTER) / 60 / beatTicks(meter))}`;
  return `Recording ${clockTime(elapsed)}`;
}

/** Shown in place of the editor: a recording with its notes as they come, or work with its progress. */
export function Activity({ ports, isVisible }: { ports: Ports; isVisible: boolean }): JSX.Element | null {
  const { live, take } = ports;
  const task = take.task.state.value;
  const [, setStatus] = useState('');
  useFrames(isVisible && task.kind === 'recording', () => setStatus(describe(task, ports)));

  if (task.kind === 'idle') return null;
  if (task.kind === 'armed' || task.kind === 'recording') {
    return (
      <div class="capturing">
        <RecentNotes live={live} isVisible={isVisible} />
        <span class="status" role="timer">
          {describe(task, ports)}
        </span>
        {task.kind === 'recording' && task.silentFor > 0 && (
          <button class="primary finish" title="End the take where its sound ended." onClick={() => take.task.stop()}>
            Finish now
          </button>
        )}
      </div>
    );
  }
  const label = WORK_LABELS[task.kind];
  return (
    <div class="working">
      {label}
      <progress aria-label={label} value={task.progress} />
      <button onClick={() => take.task.stop()}>Cancel</button>
    </div>
  );
}
