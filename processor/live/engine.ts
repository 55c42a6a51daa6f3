import { ALL_CHANNELS } from '../../music/input-channel';
import { type MidiSink, NOTE_ON } from '../../music/midi';
import { defaultSettings, MUTED, SOURCE } from '../../music/parameters';
import type { Hertz, Seconds } from '../../music/units';
import { ChannelMixer } from '../dsp/channel-mixer';
import { InputLevel } from '../dsp/input-level';
import { Synth } from '../synth/synth';
import { Audition } from './audition';
import { CaptureBuffer } from './capture-buffer';
import { DryHighPass } from './dry-high-pass';
import { createEstimators } from './estimators/estimators';
import { Fader } from './fader';
import { Feed } from './feed';
import { Follower } from './follower';
import type { Transport } from './host-clock';
import { HybridEstimator } from './hybrid/hybrid';
import { type EngineCommand, INPUT, type Reporter } from './messages';
import { Sequencer } from './sequencer';
import { LONGEST_SLICE, Tracker } from './tracker';

const NO_CHANNELS: readonly Float32Array[] = [];

/** Where the engine's MIDI goes, each message at a frame of the present block. */
export interface TimedMidiSink {
  /** When the block begins. It is asked for only when needed, since reading a worklet's clock allocates. */
  readonly blockTime: Seconds;
  /** Whether a WAM synth has taken the place of the built-in one. */
  readonly hasWamSynth: boolean;
  /** `frame` counts from the block's start, and may lie in the next. `latency` is given where the note has an attack in the input. */
  sendMidi(status: number, first: number, second: number, frame: number, latency?: Seconds): void;
  playWamSynth(status: number, first: number, second: number, frame: number): void;
}

/** All that the plugin does on the audio thread: tracking, the synth, recording, playback, and the GUI's feed. */
export class Engine {
  /** After a change, call `configure`. */
  readonly settings = defaultSettings();
  private readonly hybrid = new HybridEstimator();
  private readonly level = new InputLevel();
  private readonly tracker: Tracker;
  private readonly sequencer: Sequencer;
  private readonly follower: Follower;
  private readonly audition: Audition;
  /** One for a take, and one to learn the bass from. Both may run at once. */
  private readonly capture: CaptureBuffer;
  private readonly listener: CaptureBuffer;
  private readonly feed: Feed;
  private readonly synth: Synth;
  /** While the editor plays the take, its audio is the string that the synth follows. */
  private readonly playbackMixer: ChannelMixer;
  private readonly playbackMono = new Float32Array(LONGEST_SLICE);
  private readonly dryHighPass: DryHighPass;
  private readonly synthSound = [new Float32Array(LONGEST_SLICE)];
  private readonly faders = { dry: new Fader(), synth: new Fader(), wamSynth: new Fader(), playback: new Fader() };
  /** The first frame of the call in progress. A live note is stamped with it, which lets a receiver act soonest. */
  private firstFrame = 0;

  constructor(
    private readonly rate: Hertz,
    private readonly sink: TimedMidiSink,
    reporter: Reporter,
  ) {
    this.playbackMixer = new ChannelMixer(LONGEST_SLICE, rate);
    this.synth = new Synth(rate, LONGEST_SLICE);
    this.dryHighPass = new DryHighPass(rate);
    const live: MidiSink = {
      send: (status, first, second): void => {
        this.synth.playLive(status, first, second, this.tracker);
        if (this.settings.synth || (status & 0xf0) !== NOTE_ON)
          sink.playWamSynth(status, first, second, this.firstFrame);
        sink.sendMidi(status, first, second, this.firstFrame, this.tracker.latency);
      },
    };
    const playback: MidiSink = {
      send: (status, first, second): void => {
        const { frame } = this.sequencer.player;
        this.playTakeOnSynth(status, first, second, frame);
        sink.sendMidi(status, first, second, frame);
      },
    };
    const take: MidiSink = {
      send: (status, first, second): void => {
        const { frame } = this.follower.player;
        this.playTakeOnSynth(status, first, second, frame);
        sink.sendMidi(status, first, second, frame, this.follower.latency);
      },
    };
    const tracked: MidiSink = { send: (status, first, second) => this.follower.sendLive(status, first, second) };
    this.tracker = new Tracker(rate, this.settings, tracked, createEstimators(this.hybrid));
    this.follower = new Follower(rate, this.settings, { live, take }, this.tracker, this.level, sink, reporter);
    this.sequencer = new Sequencer(rate, this.settings, playback);
    // A note that is only tried is not sent on, where a host might record it.
    this.audition = new Audition(rate, {
      send: (status, first, second): void => {
        if (!sink.hasWamSynth || (status & 0xf0) !== NOTE_ON)
          this.synth.schedule.add(status, first, second, this.firstFrame);
        sink.playWamSynth(status, first, second, this.firstFrame);
      },
    });
    this.capture = new CaptureBuffer(reporter, 'recorded');
    this.listener = new CaptureBuffer(reporter, 'heard');
    this.feed = new Feed(rate, reporter);
    this.faders.playback.set(0);
    this.configure();
  }

  /** The time for which no note is expected to begin on the synth. */
  get rest(): Seconds {
    return this.settings.synth ? Math.min(this.tracker.rest, this.sequencer.rest, this.follower.rest) : Infinity;
  }

  configure(): void {
    const { settings, faders } = this;
    this.tracker.configure(settings);
    this.sequencer.configure();
    this.follower.configure();
    this.synth.configure(settings);
    this.dryHighPass.set(settings.dryHighPass);
    this.playbackMixer.channel = ALL_CHANNELS + settings.inputChannel;
    faders.dry.set(settings.dryLevel);
    this.setSynthLevel();
  }

  handle(command: EngineCommand): void {
    const { tracker, sequencer } = this;
    switch (command.kind) {
      case 'watch':
        this.feed.isWatched = command.isWatched;
        return;
      case 'record':
        return this.capture.arm();
      case 'stopRecording':
        return this.capture.stop();
      case 'listen':
        return this.listener.arm();
      case 'stopListening':
        return this.listener.stop();
      case 'weights':
        return this.hybrid.network.load(command.weights);
      case 'announce':
        return this.announce();
      case 'preview':
        // The bass's last bend or level would detune or mute the take.
        if (command.preview) tracker.channel.resetControllers();
        this.audition.release();
        sequencer.setPreview(command.preview);
        if (command.preview) this.faders.playback.set(command.preview.audioLevel ?? 0);
        return this.setSynthLevel();
      case 'audition':
        if (this.sink.hasWamSynth) tracker.channel.resetControllers();
        this.audition.start(command.pitch, command.velocity, command.length, this.settings.channel - 1);
        return this.setSynthLevel();
      case 'hostClip':
        return sequencer.setHostClip(command.hostClip);
      case 'fingerprint':
        return this.follower.setIndex(command.index);
      case 'followedClip':
        return this.follower.setClip(command.clip);
      case 'release':
        return this.release();
      case 'panic':
        this.release();
        return tracker.channel.panic();
      default:
        return command satisfies never;
    }
  }

  follow(transport: Transport, time: Seconds): void {
    if (this.sequencer.clock.isPlaying && !transport.playing) this.tracker.release();
    this.sequencer.follow(transport, time);
  }

  /** A receiver may be new, and must be told the bend range. */
  announce(): void {
    this.tracker.channel.forgetReceiver();
    this.sequencer.player.forgetReceiver();
    this.follower.player.forgetReceiver();
  }

  /** Ends every note. */
  release(): void {
    this.tracker.release();
    this.sequencer.player.release();
    this.follower.release();
    this.audition.release();
  }

  /** Ends all notes and resets all controllers, since a receiver is about to be disconnected. */
  reset(): void {
    this.release();
    this.tracker.channel.resetControllers();
  }

  /** The block may be of any length. `output` must be silent, as a worklet's is. */
  process(
    inputs: readonly (readonly Float32Array[])[],
    output: readonly Float32Array[],
    start: number,
    end: number,
  ): void {
    const { level, tracker, follower, sequencer, capture, listener, faders } = this;
    const bass = inputs[INPUT.bass] ?? NO_CHANNELS;
    const playback = inputs[INPUT.playback] ?? NO_CHANNELS;
    if (end <= start) return;
    this.firstFrame = start;
    if (capture.state === 'armed') capture.roll(this.sink.blockTime + start / this.rate);
    if (listener.state === 'armed') listener.roll(this.sink.blockTime + start / this.rate);
    faders.dry.add(bass, output, start, end);
    this.dryHighPass.process(output, start, end);
    for (let from = start; from < end; from += LONGEST_SLICE) {
      const until = Math.min(end, from + LONGEST_SLICE);
      tracker.process(bass, from, until, output[0].length);
      level.measure(bass, from, until);
      follower.listen(tracker.mono, until - from);
      follower.play(from, until, output[0].length, !sequencer.isInCharge);
      if (sequencer.isPlaying) sequencer.advance(this.sink.blockTime, from, until);
      capture.add(tracker.mono, until - from, level.isSilent);
      listener.add(tracker.mono, until - from, level.isSilent);
      faders.synth.add(this.renderSynth(playback, from, until), output, from, until, 0);
    }
    if (this.audition.isSounding) this.advanceAudition(end - start);
    faders.playback.add(playback, output, start, end);
    faders.wamSynth.add(inputs[INPUT.wamSynth] ?? NO_CHANNELS, output, start, end);
    this.feed.update(tracker, bass, output, start, end);
    if (end === output[0].length) this.synth.schedule.endBlock(end);
    this.firstFrame = 0;
  }

  private playTakeOnSynth(status: number, first: number, second: number, frame: number): void {
    const { sink, sequencer, settings } = this;
    if ((status & 0xf0) === NOTE_ON && !(sequencer.preview?.isAudible ?? settings.synth)) return;
    if (!sink.hasWamSynth) this.synth.schedule.add(status, first, second, frame);
    sink.playWamSynth(status, first, second, frame);
  }

  private advanceAudition(frames: number): void {
    this.audition.advance(frames);
    if (!this.audition.isSounding) this.setSynthLevel();
  }

  private setSynthLevel(): void {
    const { settings, faders } = this;
    const { preview } = this.sequencer;
    const isHeard = settings.synth === 1 || preview !== undefined || this.audition.isSounding;
    const level = isHeard ? settings.synthLevel + (preview?.level ?? 0) : MUTED;
    faders.synth.set(level);
    faders.wamSynth.set(level);
  }

  private renderSynth(playback: readonly Float32Array[], start: number, end: number): readonly Float32Array[] {
    const { synth, settings, tracker, playbackMono } = this;
    const isPreview = this.sequencer.preview !== undefined;
    const isTakeHeard = this.follower.isFollowing || this.sequencer.isPlaying;
    synth.isLive = settings.synth === 1 && !this.sink.hasWamSynth;
    synth.verdict = settings.source === SOURCE.live && !isTakeHeard ? tracker.verdict : undefined;
    synth.takeTransposition = isPreview || this.audition.isSounding ? 0 : settings.transpose;
    if (isPreview) this.playbackMixer.mix(playback, start, end, playbackMono);
    const isSounding = synth.render(isPreview ? playbackMono : tracker.mono, this.synthSound[0], start, end);
    return isSounding ? this.synthSound : NO_CHANNELS;
  }
}
