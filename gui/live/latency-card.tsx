import type { JSX } from 'preact';
import type { Seconds } from '../../music/units';
import { rounded } from '../../util/math';
import { median } from '../../util/statistics';
import { watchWhile } from '../hooks';
import type { LivePort } from '../ports';

const RECENT = 32;

function milliseconds(time: Seconds | undefined): string {
  return time === undefined || Number.isNaN(time) ? '–' : String(rounded(1000 * time, 0)).replace('-', '−');
}

export function LatencyCard({ live, isVisible }: { live: LivePort; isVisible: boolean }): JSX.Element {
  const notes = watchWhile(live.notes, isVisible);
  const isFollowed = notes.at(-1)?.isFollowed ?? false;
  const latencies = notes
    .filter((note) => note.isFollowed === isFollowed)
    .slice(-RECENT)
    .map(({ latency }) => latency);
  const device = live.deviceLatency();
  return (
    <div class="card latency" role="group" aria-label="Latency">
      <span class="heading">{isFollowed ? 'Attack to take' : 'Attack to note'}</span>
      <div
        class="figure"
        title={
          isFollowed
            ? 'The take is followed, so its notes are known ahead, and are sent on time but for the offset.'
            : 'Measured on the last note, from its attack in the waveform to the end of the block that sent it.'
        }
      >
        {milliseconds(latencies.at(-1))}
        <small> ms</small>
      </div>
      <div class="caption" title={`The median of the last ${RECENT} notes.`}>
        <span>Median</span>
        <b>{milliseconds(median(latencies))} ms</b>
      </div>
      <div
        class="caption"
        title="The output latency that the browser reports for the audio device. It comes on top, as does the input’s."
      >
        <span>Audio device</span>
        <b>{device === undefined ? '–' : `+${milliseconds(device)}`} ms</b>
      </div>
    </div>
  );
}
