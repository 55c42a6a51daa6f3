import {
  ALL_NOTES_OFF,
  BEND_CENTRE,
  BEND_RANGE_CONTROLLERS,
  CHANNEL_PRESSURE,
  CONTROL_CHANGE,
  type MidiSink,
  NOTE_OFF,
  NOTE_ON,
  PITCH_BEND,
  RELEASE_VELOCITY,
  restingValueOf,
} from '../../music/midi';
import { NO_PITCH } from '../../music/pitch';
import type { Pitch, Semitones } from '../../music/units';

const UNSENT = -1;
/** In place of a controller's number. */
export const AFTERTOUCH = 128;

/** One voice on a MIDI channel. It tracks what it has sent, so that it can always release and reset it. */
export class MidiChannel {
  /** The note that is on, or `NO_PITCH`. */
  note: Pitch = NO_PITCH;
  private index = 0;
  private bend = BEND_CENTRE;
  private bendRange: Semitones = UNSENT;
  private level = UNSENT;
  /** The controller, or `AFTERTOUCH`, that the level has moved from its resting value. */
  private levelTarget = UNSENT;

  constructor(private readonly sink: MidiSink) {}

  /** Moves to a channel from 1 to 16, leaving the old one silent and at rest. */
  select(channel: number): void {
    if (channel - 1 === this.index) return;
    this.noteOff();
    this.resetControllers();
    this.index = channel - 1;
    this.forgetReceiver();
  }

  /** The receiver may be a new one, that has not been told the bend range. */
  forgetReceiver(): void {
    this.bendRange = this.level = UNSENT;
  }

  /** A legato note begins before the last one ends, which tells a synth to glide and not to strike. */
  noteOn(note: Pitch, velocity: number, isLegato: boolean): void {
    if (!isLegato || note === this.note) this.noteOff();
    this.setBend(BEND_CENTRE);
    this.sink.send(NOTE_ON | this.index, note, velocity);
    this.noteOff();
    this.note = note;
  }

  noteOff(): void {
    if (this.note !== NO_PITCH) this.sink.send(NOTE_OFF | this.index, this.note, RELEASE_VELOCITY);
    this.note = NO_PITCH;
  }

  setBend(bend: number): void {
    if (bend !== this.bend) this.sink.send(PITCH_BEND | this.index, bend & 127, bend >> 7);
    this.bend = bend;
  }

  setBendRange(range: Semitones): void {
    if (range === this.bendRange) return;
    this.bendRange = range;
    for (let i = 0; i < BEND_RANGE_CONTROLLERS.length; i++) {
      const { controller, value } = BEND_RANGE_CONTROLLERS[i];
      this.sink.send(CONTROL_CHANGE | this.index, controller, value ?? range);
    }
  }

  /** Sends a level from 0 to 127 on a controller, or as `AFTERTOUCH`. */
  setLevel(level: number, target: number): void {
    if (level === this.level && target === this.levelTarget) return;
    this.level = level;
    this.levelTarget = target;
    if (target === AFTERTOUCH) this.sink.send(CHANNEL_PRESSURE | this.index, level, 0);
    else this.sink.send(CONTROL_CHANGE | this.index, target, level);
  }

  /** A decaying note leaves its level controller near 0, which would mute the synth. `kept` is one that stays in use. */
  resetLevel(kept?: number): void {
    const target = this.levelTarget;
    if (target === UNSENT || target === kept) return;
    this.setLevel(target === AFTERTOUCH ? 0 : restingValueOf(target), target);
    this.level = this.levelTarget = UNSENT;
  }

  resetControllers(): void {
    this.setBend(BEND_CENTRE);
    this.resetLevel();
  }

  panic(): void {
    this.noteOff();
    this.resetControllers();
    this.sink.send(CONTROL_CHANGE | this.index, ALL_NOTES_OFF, 0);
    this.forgetReceiver();
  }
}
