import { type ReadonlySignal, signal } from '@preact/signals-core';
import type { MidiOutPort, MidiOutState } from '../gui/ports';
import {
  CHANNEL_PRESSURE,
  CONTROL_CHANGE,
  NOTE_OFF,
  NOTE_ON,
  PITCH_BEND,
  RELEASE_VELOCITY,
  restingValueOf,
} from '../music/midi';
import { isOffline, type PluginNode } from './plugin-node';
import { patch } from './signals';

const PROBLEMS = {
  missing: 'This browser has no Web MIDI. Chrome, Edge and Firefox do.',
  denied: 'MIDI access was denied. Allow it in this site’s settings, and try again.',
  empty: 'There are no MIDI outputs. Plug one in, or start a virtual port (IAC, loopMIDI).',
  gone: 'The chosen MIDI output is not connected.',
};

/** Sends the plugin's MIDI to a port of the computer as well. A clone that renders offline sends nothing. */
export class MidiOut implements MidiOutPort {
  private readonly own = signal<MidiOutState>({ chosen: '', problem: '' });
  readonly state: ReadonlySignal<MidiOutState> = this.own;
  private access: MIDIAccess | undefined;
  /** For each port, the messages that would undo what it has been sent. They wait for one that is unplugged. */
  private readonly owed = new Map<string, Map<string, number[]>>();
  private connected = new Set<string>();

  constructor(private readonly node: PluginNode) {
    node.reports.on('midi', ({ bytes }) => this.send(bytes));
    node.lifetime.addEventListener('abort', () => this.settle(this.state.value.chosen));
  }

  async enable(): Promise<void> {
    if (isOffline(this.node.context)) return;
    if (!('requestMIDIAccess' in navigator)) return patch(this.own, { problem: PROBLEMS.missing });
    try {
      if (!this.access) {
        this.access = await navigator.requestMIDIAccess();
        const signal = this.node.lifetime;
        this.access.addEventListener('statechange', () => this.list(), { signal });
        addEventListener('pagehide', () => this.settle(this.state.value.chosen), { signal });
      }
      this.list();
    } catch {
      patch(this.own, { problem: PROBLEMS.denied });
    }
  }

  choose(chosen: string): void {
    this.settle(this.state.value.chosen);
    patch(this.own, { chosen });
    this.node.send({ kind: 'announce' });
    if (this.access) this.list();
  }

  private list(): void {
    const ports: { id: string; name: string }[] = [];
    this.access?.outputs.forEach(
      ({ id, name, state }) => state === 'connected' && ports.push({ id, name: name ?? id }),
    );
    const { chosen } = this.state.value;
    for (const { id } of ports.filter((port) => !this.connected.has(port.id))) {
      this.settle(id);
      if (id === chosen) this.node.send({ kind: 'announce' });
    }
    this.connected = new Set(ports.map(({ id }) => id));
    const isGone = chosen !== '' && !this.connected.has(chosen);
    patch(this.own, { ports, problem: isGone ? PROBLEMS.gone : ports.length === 0 ? PROBLEMS.empty : '' });
  }

  private send(bytes: readonly number[]): void {
    const { chosen } = this.state.value;
    if (!this.transmit(chosen, bytes)) return;
    const [status, first] = bytes;
    const [kind, channel] = [status & 0xf0, status & 0x0f];
    const owed = this.owed.get(chosen) ?? new Map<string, number[]>();
    const owe = (key: string, undoing: number[]): unknown =>
      undoing.every((byte, i) => byte === bytes[i]) ? owed.delete(key) : owed.set(key, undoing);
    this.owed.set(chosen, owed);
    if (kind === NOTE_ON || kind === NOTE_OFF)
      owe(`${channel} ${first}`, [NOTE_OFF | channel, first, RELEASE_VELOCITY]);
    if (kind === PITCH_BEND) owe(`${status}`, [status, 0, 64]);
    if (kind === CHANNEL_PRESSURE) owe(`${status}`, [status, 0]);
    if (kind === CONTROL_CHANGE && first === this.node.settings.value.levelController)
      owe(`${status} ${first}`, [status, first, restingValueOf(first)]);
    else if (kind === CONTROL_CHANGE) owed.delete(`${status} ${first}`);
  }

  /** A WAM's message always has three bytes, but a port refuses a third for aftertouch. Returns whether it went. */
  private transmit(id: string, bytes: readonly number[]): boolean {
    const port = this.access?.outputs.get(id);
    if (port?.state !== 'connected') return false;
    try {
      port.send(bytes.slice(0, (bytes[0] & 0xf0) === CHANNEL_PRESSURE ? 2 : 3));
      return true;
    } catch {
      // It has been unplugged, and the browser has yet to say so.
      return false;
    }
  }

  /** Leaves a port silent, with its controllers at rest. */
  private settle(id: string): void {
    const owed = this.owed.get(id);
    owed?.forEach((bytes, key) => this.transmit(id, bytes) && owed.delete(key));
  }
}
