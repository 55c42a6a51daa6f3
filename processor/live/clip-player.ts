import type { Clip } from '../../music/clip';
import { BEND_CENTRE, bendValue, type MidiSink, NOTE_OFF, NOTE_ON, RELEASE_VELOCITY } from '../../music/midi';
import type { Settings } from '../../music/parameters';
import { NO_PITCH } from '../../music/pitch';
import { lockToScale } from '../../music/scales';
import { firstFrom } from '../../util/arrays';
import { MidiChannel } from './midi-channel';

const KEYS = 128;
const MOST_EVENTS_PER_CALL = 64;
/** A note that sounds at a position is looked for among this many before it. */
const CHASED_NOTES = 64;

/** Sends the notes of a clip as MIDI. It knows which are on, so that no stop, jump or edit leaves one stuck. */
export class ClipPlayer {
  /** Where in the clip the message that is being sent belongs. */
  position = -Infinity;
  /** Whether **Transpose** and **Scale lock** apply, as they do to the live bass. */
  isTransposed = false;
  /** The note whose note-on is being sent. */
  readonly struck = { onset: 0.5, offset: 0.5 };
  private clip: Clip | undefined;
  private nextNote = 0;
  private nextBend = 0;
  /** For each pitch of the clip, the key that was sent for it and when that ends. */
  private readonly keys = new Int16Array(KEYS).fill(NO_PITCH);
  private readonly offsets = new Float64Array(KEYS).fill(Infinity);
  private endsFirst = 0;
  private channel = 0;
  private readonly bender: MidiChannel;

  constructor(
    private readonly sink: MidiSink,
    private readonly settings: Settings,
  ) {
    this.bender = new MidiChannel(sink);
  }

  /** Where the next message is due. */
  get nextPosition(): number {
    return Math.min(this.offsets[this.endsFirst], this.nextOnset, this.nextBendPosition);
  }

  configure(): void {
    const { channel, bend } = this.settings;
    if (channel - 1 !== this.channel) this.release();
    this.channel = channel - 1;
    this.bender.select(channel);
    if (!bend) this.bender.setBend(BEND_CENTRE);
  }

  forgetReceiver(): void {
    this.bender.forgetReceiver();
  }

  /** Goes to a position, and strikes the notes that sound there for at least `shortest` more. */
  seek(clip: Clip, position: number, shortest: number): void {
    this.release();
    this.moveTo(clip, position);
    for (let i = Math.max(0, this.nextNote - CHASED_NOTES); i < this.nextNote; i++)
      if (clip.offsets[i] > position + shortest) this.strike(clip, i);
  }

  /** Goes on in an edited clip. A note that it still has is held, and none is struck late. */
  swap(clip: Clip, position: number): void {
    const { keys, offsets } = this;
    this.moveTo(clip, position);
    for (let pitch = 0; pitch < KEYS; pitch++) if (keys[pitch] !== NO_PITCH) offsets[pitch] = position;
    for (let i = Math.max(0, this.nextNote - CHASED_NOTES); i < this.nextNote; i++)
      if (keys[clip.pitches[i]] !== NO_PITCH) offsets[clip.pitches[i]] = Math.max(position, clip.offsets[i]);
    this.findFirstEnd();
  }

  /** Sends what is due before `until`. At one position, releases come first and attacks last. */
  advance(until: number): void {
    const { clip } = this;
    for (let count = 0; clip && count < MOST_EVENTS_PER_CALL; count++) {
      const position = this.nextPosition;
      if (position >= until) return;
      this.position = position;
      if (position === this.offsets[this.endsFirst]) this.endNote(this.endsFirst);
      else if (position === this.nextBendPosition) this.bend(clip, this.nextBend++);
      else this.strike(clip, this.nextNote++);
    }
  }

  release(): void {
    for (let pitch = 0; pitch < KEYS; pitch++) this.endNote(pitch);
    this.bender.setBend(BEND_CENTRE);
  }

  protected get nextOnset(): number {
    return this.clip && this.nextNote < this.clip.onsets.length ? this.clip.onsets[this.nextNote] : Infinity;
  }

  private get nextBendPosition(): number {
    const { clip, nextBend } = this;
    return clip && nextBend < clip.bendPositions.length ? clip.bendPositions[nextBend] : Infinity;
  }

  private moveTo(clip: Clip, position: number): void {
    this.clip = clip;
    this.position = position;
    this.nextNote = firstFrom(clip.onsets, position);
    this.nextBend = firstFrom(clip.bendPositions, position);
  }

  private strike(clip: Clip, index: number): void {
    const { transpose, scale, scaleRoot } = this.settings;
    const pitch = clip.pitches[index];
    const key = this.isTransposed ? lockToScale(pitch + transpose, scale, scaleRoot) : pitch;
    if (key < 0 || key >= KEYS) return;
    this.endNote(pitch);
    const sharing = this.keys.indexOf(key);
    if (sharing >= 0) this.endNote(sharing);
    this.struck.onset = clip.onsets[index];
    this.struck.offset = clip.offsets[index];
    this.sink.send(NOTE_ON | this.channel, key, clip.velocities[index]);
    this.keys[pitch] = key;
    this.offsets[pitch] = clip.offsets[index];
    this.findFirstEnd();
  }

  private endNote(pitch: number): void {
    if (this.keys[pitch] === NO_PITCH) return;
    this.sink.send(NOTE_OFF | this.channel, this.keys[pitch], RELEASE_VELOCITY);
    this.keys[pitch] = NO_PITCH;
    this.offsets[pitch] = Infinity;
    this.findFirstEnd();
  }

  private bend(clip: Clip, index: number): void {
    const { bend, bendRange } = this.settings;
    if (!bend) return;
    this.bender.setBendRange(bendRange);
    this.bender.setBend(bendValue(clip.bends[index], bendRange));
  }

  private findFirstEnd(): void {
    const { offsets } = this;
    for (let pitch = 0; pitch < KEYS; pitch++) if (offsets[pitch] < offsets[this.endsFirst]) this.endsFirst = pitch;
  }
}
