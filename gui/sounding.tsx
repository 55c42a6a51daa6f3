import type { JSX } from 'preact';
import { SOURCE } from '../music/parameters';
import { Control } from './controls/control';
import type { Ports } from './ports';

const MEANINGS = {
  take: 'The notes that are sent are the take’s, with your edits.',
  live: 'The notes that are sent are tracked from the input. With Follow on, the take takes over when the track plays its audio.',
};

/**
 * Says where the notes come from, beside the switches that decide it. It watches the settings itself, so that turning
 * a knob does not draw the whole GUI again.
 */
export function Sounding({ ports: { live, take }, hasTake }: { ports: Ports; hasTake: boolean }): JSX.Element {
  const { following, playback, hostBpm } = take;
  const playsTake = live.settings.value.source === SOURCE.take;
  const source = playsTake || following.isOn.value || playback.range.value ? 'take' : 'live';
  return (
    <>
      {hasTake && (
        <span class={`sounding ${source}`} role="status" aria-label="Sounding" title={MEANINGS[source]}>
          Sounding <b>{source}</b>
        </span>
      )}
      <div class="sources">
        {hasTake && following.isPossible.value && <Control live={live} id="follow" />}
        {(playsTake || (hasTake && hostBpm.value !== undefined)) && <Control live={live} id="source" />}
      </div>
    </>
  );
}
