import type { MidiOutPort, MidiOutState } from '../gui/ports';
import { NOTE_OFF, NOTE_ON, PITCH_BEND, RELEASE_VELOCITY } from '../music/midi';
import type { Link } from './link';
import { Store } from './store';

const PROBLEMS = {
  missing: 'This browser has no Web MIDI. Chrome, Edge and Firefox do.',
  denied: 'MIDI access was denied. Allow it in this site’s settings, and try again.',
  empty: 'There are no MIDI outputs. Plug one in, or start a virtual port (IAC, loopMIDI).',
  gone: 'The chosen MIDI output is not connected.',
};

/** Sends the plugin's MIDI to a port of the computer as well. */
export class MidiOut implements MidiOutPort {
  readonly state = new Store<MidiOutState>({ chosen: '', problem: '' });
  private access: MIDIAccess | undefined;
  /** The messages that would undo what the port has been sent, by channel and note. */
  private readonly owed = new Map<string, number[]>();

  constructor(private readonly link: Link) {
    link.sent.subscribe(() => link.sent.value && this.send(link.sent.value.bytes));
    link.lifetime.addEventListener('abort', () => this.settle());
  }

  async enable(): Promise<void> {
    if (!('requestMIDIAccess' in navigator)) return this.state.update({ problem: PROBLEMS.missing });
    try {
      if (!this.access) {
        this.access = await navigator.requestMIDIAccess();
        const signal = this.link.lifetime;
        this.access.addEventListener('statechange', () => this.list(), { signal });
        addEventListener('pagehide', () => this.settle(), { signal });
      }
      this.list();
    } catch {
      this.state.update({ problem: PROBLEMS.denied });
    }
  }

  choose(chosen: string): void {
    this.settle();
    this.state.update({ chosen });
    this.link.order({ kind: 'announce' });
    if (this.access) this.list();
  }

  private list(): void {
    const ports: { id: string; name: string }[] = [];
    this.access?.outputs.forEach(
      ({ id, name, state }) => state === 'connected' && ports.push({ id, name: name ?? id }),
    );
    const { chosen } = this.state.value;
    const isGone = chosen !== '' && !ports.some(({ id }) => id === chosen);
    this.state.update({ ports, problem: isGone ? PROBLEMS.gone : ports.length === 0 ? PROBLEMS.empty : '' });
  }

  private send(bytes: readonly number[]): void {
    const [status, pitch] = bytes;
    const [kind, channel] = [status & 0xf0, status & 0x0f];
    const port = this.access?.outputs.get(this.state.value.chosen);
    if (port?.state !== 'connected') return;
    port.send([...bytes]);
    if (kind === NOTE_ON) this.owed.set(`${channel} ${pitch}`, [NOTE_OFF | channel, pitch, RELEASE_VELOCITY]);
    if (kind === NOTE_OFF) this.owed.delete(`${channel} ${pitch}`);
    if (kind === PITCH_BEND) this.owed.set(`${channel}`, [status, 0, 64]);
  }

  /** Leaves the port silent and unbent. */
  private settle(): void {
    for (const bytes of [...this.owed.values()]) this.send(bytes);
    this.owed.clear();
  }
}
