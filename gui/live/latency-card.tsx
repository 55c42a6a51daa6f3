import type { JSX } from 'preact';
import type { Seconds } from '../../music/units';
import { median } from '../../util/statistics';
import { watchWhile } from '../hooks';
import type { LivePort } from '../ports';

const RECENT = 32;

function milliseconds(time: Seconds | undefined): string {
  return time === undefined || Number.isNaN(time) ? '–' : (1000 * time).toFixed(0);
}

export function LatencyCard({ live, isVisible }: { live: LivePort; isVisible: boolean }): JSX.Element {
  const latencies = watchWhile(live.notes, isVisible)
    .slice(-RECENT)
    .map(({ latency }) => latency);
  const device = live.deviceLatency();
  return (
    <div class="card latency" role="group" aria-label="Latency">
      <span class="heading">Attack to note</span>
      <div
        class="figure"
        title="Measured on the last note, from its attack in the waveform to the end of the block that sent it."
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
