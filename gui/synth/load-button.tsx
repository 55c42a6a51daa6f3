import type { JSX } from 'preact';
import type { SynthPort } from '../ports';

/** Loads the synth in the slot, if that waits for permission or has failed. */
export function LoadButton({ synth, label }: { synth: SynthPort; label?: string }): JSX.Element | null {
  const { status, url } = synth.state.value;
  if (status !== 'blocked' && status !== 'failed') return null;
  const [usual, help] =
    status === 'blocked'
      ? ['Allow', 'Run this code in the page, now and whenever a project asks for it in this browser.']
      : ['Try again', 'Load the synth again, with the settings that it had.'];
  return (
    <button class="primary" title={help} onClick={() => void synth.choose(url)}>
      {label ?? usual}
    </button>
  );
}
