import { BEND_CENTRE, bendValue, levelValue, velocityOf } from '../../music/midi';
import { defaultSettings, PARAMETERS, type Settings } from '../../music/parameters';
import { NO_PITCH } from '../../music/pitch';
import { lockToScale } from '../../music/scales';
import { isInRange, RANGES } from '../../music/tunings';
import { type Pitch, type Semitones, toDecibels } from '../../music/units';
import { hopsIn } from '../dsp/analysis-rate';
import type { Gate } from '../dsp/gate';
import type { Estimator } from './estimators/estimator';
import { AFTERTOUCH, type MidiChannel } from './midi-channel';

/** Bend and level are sent this often at most: 125 times a second, which a MIDI cable carries with ease. */
const HOPS_PER_UPDATE = 3;
/** A hard pluck is sharp for this long, which is not a bend. */
const SHARP_ATTACK = hopsIn(0.13);
/** The share of the way to the measured pitch that the bend moves at each update. */
const BEND_SMOOTHING = 0.6;
/** A dead note is sent this long, at this share of its pluck's velocity, on the last note's pitch or else on the low E. */
const DEAD_NOTE = { hops: hopsIn(0.04), velocity: 0.4, pitch: 28 };
const LEVEL_TARGETS = PARAMETERS.levelTarget.choices;

/** Turns the notes into MIDI: velocity, legato, bend and level, in the key and on the channel asked for. */
export class Expression {
  private settings = defaultSettings();
  /** The played pitch that the MIDI note stands for, and the one that sounds now. They differ in a slide. */
  private anchor: Pitch = NO_PITCH;
  private played: Pitch = NO_PITCH;
  private departure: Semitones = 0;
  private hops = 0;
  private deadHopsLeft = 0;

  constructor(private readonly channel: MidiChannel) {}

  configure(settings: Settings): void {
    this.settings = settings;
    this.channel.select(settings.channel);
    if (!settings.bend) this.channel.setBend(BEND_CENTRE);
    this.channel.resetLevel(this.levelTarget);
  }

  /** Begins a note. With **Bend slurs**, a slide is sent as pitch bend and not as a new note. */
  begin(pitch: Pitch, isSlurred: boolean, peak: number): void {
    const { settings, channel } = this;
    const isTied = isSlurred && channel.note !== NO_PITCH && this.deadHopsLeft === 0;
    // A slide, a bend and a corrected early note all move a semitone at a time; a hammer-on leaps.
    const isSlide = isTied && Math.abs(pitch - this.played) <= 1 && Math.abs(pitch - this.anchor) <= settings.bendRange;
    this.played = pitch;
    if (settings.bend && isSlide && (settings.bendsSlurs || pitch === this.anchor)) return;

    if (!isTied || settings.bend || this.noteFor(pitch) !== channel.note) this.strike(pitch, peak, 1, isTied);
  }

  /** A slide passes a fret. That strikes a note only if the bend is on and cannot reach so far. */
  slideTo(pitch: Pitch, level: number): void {
    const { bend, bendRange, range } = this.settings;
    this.played = pitch;
    if (bend && Math.abs(pitch - this.anchor) > bendRange && isInRange(pitch, RANGES[range]))
      this.strike(pitch, level, 1, true);
  }

  beginDeadNote(peak: number): void {
    if (!this.settings.deadNotes) return;
    this.strike(this.anchor === NO_PITCH ? DEAD_NOTE.pitch : this.anchor, peak, DEAD_NOTE.velocity, false);
    this.deadHopsLeft = DEAD_NOTE.hops;
  }

  /** Called for every hop of a note. */
  follow(estimator: Estimator, gate: Gate): void {
    const { settings, channel } = this;
    if (channel.note === NO_PITCH || ++this.hops % HOPS_PER_UPDATE > 0) return;
    this.sendLevel(gate.level);
    if (!settings.bend) return;
    const isMeasured = estimator.finePitch !== NO_PITCH && this.hops > SHARP_ATTACK;
    const sounding = isMeasured ? estimator.finePitch - estimator.tuning : this.played;
    this.departure += BEND_SMOOTHING * (sounding - this.anchor - this.departure);
    channel.setBendRange(settings.bendRange);
    channel.setBend(bendValue(this.departure, settings.bendRange));
  }

  /** Called for every hop in which no note is played. */
  rest(): void {
    if (--this.deadHopsLeft <= 0) this.end();
  }

  end(): void {
    this.deadHopsLeft = 0;
    this.channel.noteOff();
  }

  private noteFor(pitch: Pitch): Pitch {
    const { transpose, scale, scaleRoot } = this.settings;
    return lockToScale(pitch + transpose, scale, scaleRoot);
  }

  private strike(pitch: Pitch, peak: number, velocityScale: number, isTied: boolean): void {
    const { settings, channel } = this;
    const note = this.noteFor(pitch);
    this.anchor = pitch;
    this.departure = this.hops = this.deadHopsLeft = 0;
    if (note < 0 || note > 127) {
      this.end();
      return;
    }
    if (settings.bend) channel.setBendRange(settings.bendRange);
    this.sendLevel(peak);
    const velocity = Math.ceil(velocityScale * velocityOf(toDecibels(peak), settings.sensitivity));
    channel.noteOn(note, velocity, isTied && settings.legato === 1);
  }

  private get levelTarget(): number | undefined {
    const choice = LEVEL_TARGETS[this.settings.levelTarget];
    return choice === 'Off' ? undefined : choice === 'CC' ? this.settings.levelController : AFTERTOUCH;
  }

  private sendLevel(amplitude: number): void {
    const target = this.levelTarget;
    if (target !== undefined) this.channel.setLevel(levelValue(amplitude), target);
  }
}
