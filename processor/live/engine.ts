import type { MidiSink } from '../../music/midi';
import { defaultSettings, MUTED } from '../../music/parameters';
import type { Hertz, Seconds } from '../../music/units';
import { Synth } from '../synth/synth';
import { Fader } from './fader';
import { Feed } from './feed';
import type { Order, Reporter } from './messages';
import { Sequencer } from './sequencer';
import { Tape } from './tape';
import { LONGEST_BLOCK, Tracker } from './tracker';

const PLAYBACK_VOICES = 8;
const NO_CHANNELS: readonly Float32Array[] = [];

export interface Outlet {
  /** When the block begins. It is asked for only when needed, since reading a worklet's clock allocates. */
  readonly blockTime: Seconds;
  /** `latency` is given for what comes from the bass, and not for a take that is played back. */
  sendMidi(status: number, first: number, second: number, latency?: Seconds): void;
}

/** All that the plugin does on the audio thread: tracking, the synth, recording, playback, and the GUI's feed. */
export class Engine {
  /** After a change, call `configure`. */
  readonly settings = defaultSettings();
  private readonly tracker: Tracker;
  private readonly sequencer: Sequencer;
  private readonly tape: Tape;
  private readonly feed: Feed;
  private readonly liveSynth: Synth;
  private readonly takeSynth: Synth;
  private readonly synthSound = [new Float32Array(LONGEST_BLOCK)];
  private readonly faders = { dry: new Fader(), synth: new Fader(), playback: new Fader() };

  constructor(
    private readonly rate: Hertz,
    private readonly outlet: Outlet,
    reporter: Reporter,
  ) {
    this.liveSynth = new Synth(rate, 1);
    this.takeSynth = new Synth(rate, PLAYBACK_VOICES);
    const live: MidiSink = {
      send: (status, first, second): void => {
        this.liveSynth.send(status, first, second);
        outlet.sendMidi(status, first, second, this.tracker.latency);
      },
    };
    const playback: MidiSink = {
      send: (status, first, second): void => {
        this.takeSynth.send(status, first, second);
        outlet.sendMidi(status, first, second);
      },
    };
    this.tracker = new Tracker(rate, this.settings, live);
    this.sequencer = new Sequencer(playback);
    this.tape = new Tape(reporter);
    this.feed = new Feed(rate, reporter);
    this.faders.playback.set(0);
    this.configure();
  }

  configure(): void {
    const { settings, faders } = this;
    this.tracker.configure(settings);
    this.sequencer.select(settings.channel);
    this.liveSynth.configure(settings);
    this.takeSynth.configure(settings);
    faders.dry.set(settings.dryLevel);
    this.setSynthLevel();
  }

  obey(order: Order, now: Seconds): void {
    if (order.kind === 'watch') this.feed.isWatched = order.isWatched;
    else if (order.kind === 'record') this.tape.start(Math.round((order.from - now) * this.rate));
    else if (order.kind === 'stopRecording') this.tape.stop();
    else if (order.kind === 'announce') this.tracker.channel.forgetReceiver();
    else if (order.kind === 'play') this.sequencer.play(order.sequence, now);
    else this.release();
    if (order.kind === 'panic') this.tracker.channel.panic();
    this.setSynthLevel();
  }

  /** Ends every note. */
  release(): void {
    this.tracker.release();
    this.sequencer.release();
  }

  /** `inputs` are the bass and the plugin's own playback. `output` must be silent, as a worklet's is. */
  process(
    inputs: readonly (readonly Float32Array[])[],
    output: readonly Float32Array[],
    start: number,
    end: number,
  ): void {
    const { tracker, sequencer, faders } = this;
    const bass = inputs[0] ?? NO_CHANNELS;
    if (end <= start) return;
    tracker.process(bass, start, end);
    if (sequencer.sequence) sequencer.advance(this.outlet.blockTime + end / this.rate);
    this.tape.hear(tracker.mono, end - start);
    this.feed.update(tracker, bass, start, end);
    faders.dry.add(bass, output, start, end);
    faders.playback.add(inputs[1] ?? NO_CHANNELS, output, start, end);
    faders.synth.add(this.renderSynths(start, end), output, start, end);
  }

  private setSynthLevel(): void {
    const { settings } = this;
    this.faders.synth.set(settings.synth || this.sequencer.sequence ? settings.synthLevel : MUTED);
  }

  private renderSynths(start: number, end: number): readonly Float32Array[] {
    const isLive = this.settings.synth === 1 && !this.liveSynth.isSilent;
    if (!isLive && this.takeSynth.isSilent) return NO_CHANNELS;
    const sound = this.synthSound[0].fill(0);
    this.takeSynth.render(sound, start, end);
    if (this.sequencer.sequence?.isAudible === false) sound.fill(0);
    if (isLive) this.liveSynth.render(sound, start, end);
    return this.synthSound;
  }
}
