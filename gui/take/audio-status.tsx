import type { JSX } from 'preact';
import type { AudioStatus, StoragePort } from '../ports';

const AUDIO_LABELS: Record<AudioStatus, string> = {
  none: '',
  saving: 'Storing the audio…',
  loading: 'Loading the audio…',
  host: 'Audio in the host',
  browser: 'Audio in browser',
  unkept: 'Audio not kept',
  gone: 'Audio is gone',
};

/** Says where the open take's audio is kept. */
export function AudioStatusLabel({ storage }: { storage: StoragePort }): JSX.Element {
  const status = storage.status.value;
  return (
    <span class={`audio-status ${status}`} title="Recent shows what is stored, and frees it.">
      {AUDIO_LABELS[status]}
    </span>
  );
}
