import { NOTE_ON } from '../../music/midi';
import type { Settings } from '../../music/parameters';
import { NO_PITCH } from '../../music/pitch';
import type { Hertz, Pitch, Samples, Seconds, Semitones } from '../../music/units';
import { AttackVoice } from './attack-voice';
import { AttackWindow, type Verdict } from './attack-window';
import { Downsampler } from './downsampler';
import { Patch } from './patch';
import { Schedule } from './schedule';
import { CONTROL_STEP, Step } from './step';
import { StringFollower } from './string/string-follower';
import { StringHistory } from './string/string-history';
import { Voice } from './voice';
import { Voices } from './voices';

const TAKE_VOICES = 8;

/** What the live tracker knows of the note that it is sending. */
export interface Pluck {
  /** The string's own pitch, or `NO_PITCH` for a dead note. */
  readonly pitch: Pitch;
  /** From the attack to about the end of the slice. */
  readonly age: Seconds;
}

/** The built-in synth: one voice for the live bass, and eight for a take. Both listen to the string. */
export class Synth {
  /** The take's messages, each at its frame. */
  readonly schedule: Schedule;
  readonly string: StringFollower;
  /** From the pitches of the take's audio to those that are scheduled. */
  takeTransposition: Semitones = 0;
  /** Whether the live voice is heard. It follows the notes all the same. */
  isLive = false;
  /** While the live bass is what plays, what its tracker makes of the slice. */
  verdict: Verdict | undefined;
  private readonly window: AttackWindow;
  private readonly attack: AttackVoice;
  private readonly step: Step;
  private readonly patch: Patch;
  private readonly history: StringHistory;
  private readonly liveVoice: Voice;
  private readonly live: Voices;
  private readonly take: Voices;
  private readonly downsampler: Downsampler;
  private readonly bus: Float32Array;
  private wasSilent = true;

  constructor(
    rate: Hertz,
    private readonly longestSlice: Samples,
  ) {
    const voice = (): Voice => new Voice(this.patch, this.string, this.step);
    this.step = new Step(rate);
    this.patch = new Patch(rate);
    this.history = new StringHistory(rate, longestSlice);
    this.string = new StringFollower(this.history);
    this.liveVoice = voice();
    this.live = new Voices([this.liveVoice], this.patch);
    this.take = new Voices(Array.from({ length: TAKE_VOICES }, voice), this.patch);
    this.window = new AttackWindow(rate, longestSlice);
    this.attack = new AttackVoice(this.patch, this.history, this.window, this.liveVoice, this.step);
    this.schedule = new Schedule({ send: (status, first, second) => this.playTake(status, first, second) });
    this.downsampler = new Downsampler(this.step);
    this.bus = new Float32Array(longestSlice * this.step.oversampling);
  }

  get isSilent(): boolean {
    return this.live.isSilent && this.take.isSilent && this.attack.isSilent;
  }

  configure(settings: Settings): void {
    this.patch.configure(settings);
    this.window.configure(settings);
    this.string.phase.referencePitch = settings.referencePitch;
  }

  /** It sounds from the start of the next slice. */
  playLive(status: number, first: number, second: number, pluck: Pluck): void {
    const { string, window } = this;
    if ((status & 0xf0) === NOTE_ON) {
      // While a take plays, the string that is heard may be that take's, and not this note's.
      const isPitched = pluck.pitch !== NO_PITCH;
      string.age = pluck.age - this.longestSlice / this.step.rate;
      string.begin(isPitched ? pluck.pitch : first, second, this.verdict !== undefined);
      this.liveVoice.age = window.age;
      if (window.isOpen) this.attack.confirm();
      window.close();
    }
    this.live.send(status, first, second);
  }

  /**
   * Renders a block's frames from `start` to `end` into the beginning of `output`, with the bass's own in `bass`.
   * Returns false, and writes nothing, if there is no sound.
   */
  render(bass: Float32Array, output: Float32Array, start: number, end: number): boolean {
    const { schedule, string, history, attack, step } = this;
    history.push(bass, end - start);
    this.listenForAttack(bass, end - start);
    this.liveVoice.isMuted = !this.isLive || attack.isLeading;
    const isSounding = !this.isSilent || schedule.nextFrame < end;
    if (isSounding) this.bus.fill(0);
    for (let at = start; isSounding && at < end; at += step.frames) {
      schedule.playUntil(at);
      step.moveTo(at - start, Math.min(end, at + CONTROL_STEP, schedule.nextFrame) - at, end - at);
      this.renderStep();
    }
    if (isSounding) this.downsampler.process(this.bus, output, end - start);
    string.phase.position = history.frames;
    this.wasSilent = this.isSilent;
    return isSounding;
  }

  private listenForAttack(bass: Float32Array, length: Samples): void {
    const { window, verdict } = this;
    if (!verdict || !this.isLive || this.patch.settings.instantAttack === 0) return window.close();
    window.listen(bass, length, verdict, this.live.isHeld);
    if (window.isNew) this.attack.begin();
  }

  private renderStep(): void {
    const { patch, string, live, take, attack, bus, step } = this;
    if (this.wasSilent) patch.settle();
    this.wasSilent = false;
    patch.advance(step.frames);
    if (live.isHeld || take.isHeld) string.measure();
    attack.render(bus);
    this.liveVoice.isMuted = !this.isLive || attack.isLeading;
    live.render(bus);
    take.render(bus);
    string.phase.advance(step.frames);
  }

  private playTake(status: number, first: number, second: number): void {
    if ((status & 0xf0) === NOTE_ON) {
      this.string.age = 0;
      this.string.begin(first - this.takeTransposition, second, false);
      this.window.close();
    }
    this.take.send(status, first, second);
  }
}
