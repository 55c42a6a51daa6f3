// Reads the measures of one MusicXML part, in the order in which they are written.
import { checkCount, MOST_NOTES } from '../../../music/limits';
import { USUAL_VELOCITY } from '../../../music/note';
import type { Quarters } from '../../../music/units';
import { clamp } from '../../../util/math';
import { sum } from '../../../util/statistics';
import { type Key, writtenKey } from '../../notation/key';
import { isMeter, type Meter } from '../../time/meter';
import { type Swing, swingOfRatio } from '../../time/swing';
import type { TextInBar } from '../part-texts';
import type { Unplayed } from '../unplayed';
import { harmonicIn, type Head, type MeasureNote, strokesOf, tremoloOf, unplayedIn, withHarmonics } from './sounding';
import { staffNumberOf, Staves } from './staves';
import { marksIn } from './technique-tags';
import { isOwnText, textsIn } from './text-tags';
import { attributeOf, childrenOf, type Element, find, numberFrom, textAt } from './xml';

export interface Measure {
  readonly notes: MeasureNote[];
  readonly tempi: { start: Quarters; bpm: number }[];
  readonly texts: TextInBar[];
  /** As far as its notes and rests reach. */
  length: Quarters;
  meter?: Meter;
  key?: Key;
  swing?: Swing;
}

const BEAT_UNITS: Readonly<Record<string, Quarters>> = { whole: 4, half: 2, quarter: 1, eighth: 0.5, '16th': 0.25 };
/** MusicXML gives loudness as a percentage of this velocity. */
export const FORTE = 90;
const MOST_DYNAMICS = 64;
const MOST_TEXTS_IN_A_BAR = 64;
const DYNAMICS = ['pppp', 'ppp', 'pp', 'p', 'mp', 'mf', 'f', 'ff', 'fff', 'ffff'];
/** The velocity between two of those. */
const DYNAMIC_STEP = 14;
/** Sums of triplets are not exact. */
const ROUNDING: Quarters = 1e-6;

/** A `<sound>` stands alone, or within a `<direction>`. */
function soundOf(direction: Element): Element | undefined {
  return direction.name === 'sound' ? direction : find(direction, 'sound');
}

function tempoOf(direction: Element): number {
  const mark = childrenOf(direction, 'direction-type')
    .flatMap((type) => childrenOf(type, 'metronome'))
    .at(0);
  const unit = (BEAT_UNITS[textAt(mark, 'beat-unit')] ?? 1) * (find(mark, 'beat-unit-dot') ? 1.5 : 1);
  const shown = unit * numberFrom(/[\d.]+/.exec(textAt(mark, 'per-minute'))?.[0], 0);
  return numberFrom(attributeOf(soundOf(direction), 'tempo'), shown);
}

/** In divisions, how far from its place in the file a direction takes effect. An offset may be meant only for the eye. */
function offsetOf(direction: Element): number {
  const sound = soundOf(direction);
  const drawn = find(direction, 'offset');
  const offset = find(sound, 'offset') ?? (!sound || attributeOf(drawn, 'sound') === 'yes' ? drawn : undefined);
  return numberFrom(offset?.text, 0);
}

/** Many programs write only the word. */
function swingAfter(direction: Element, before: Swing | undefined): Swing | undefined {
  const stated = find(soundOf(direction), 'swing');
  if (stated) {
    const [first, second] = ['first', 'second'].map((name) => numberFrom(textAt(stated, name), 1));
    return swingOfRatio(textAt(stated, 'swing-type') === '16th' ? '1/16' : '1/8', first, second);
  }
  const words = textAt(direction, 'direction-type', 'words');
  if (/^(straight|even|no swing)\b/i.test(words)) return undefined;
  const isSwing =
    /^((medium|fast|slow|light|heavy|hard) )?(swing|shuffle)( (feel|8ths|16ths|eighths|sixteenths))?$/i.test(words);
  return isSwing ? swingOfRatio(/16|sixteen/i.test(words) ? '1/16' : '1/8', 2, 1) : before;
}

function velocityOf(element: Element): number | undefined {
  const percentage = numberFrom(attributeOf(element, 'dynamics'), NaN);
  return Number.isNaN(percentage) ? undefined : clamp(Math.round((FORTE * percentage) / 100), 1, 127);
}

/** Of a dynamic that is only drawn. */
function markedVelocityOf(direction: Element): number | undefined {
  const marks = childrenOf(direction, 'direction-type').flatMap((type) => childrenOf(find(type, 'dynamics')));
  const steps = marks.map(({ name }) => DYNAMICS.indexOf(name)).find((step) => step >= 0);
  return steps === undefined ? undefined : clamp(FORTE + DYNAMIC_STEP * (steps - DYNAMICS.indexOf('f')), 1, 127);
}

export class MeasureReader {
  readonly staves = new Staves();
  /** A sentence for each thing that could not be read. */
  readonly warnings: string[] = [];
  private readonly measures: Measure[] = [];
  /** How many measures the simile sign that is in force repeats; 0 if there is none. */
  private simile = 0;
  private divisions = 1;
  private meter: Meter | undefined;
  private key: Key | undefined;
  private swing: Swing | undefined;
  /** The last few of this measure, in the order of the file. The first holds from before it. */
  private dynamics = [{ start: 0, velocity: USUAL_VELOCITY }];
  private noteCount = 0;

  constructor(private readonly unplayed: Unplayed) {}

  read(element: Element | undefined): Measure {
    const chords: Head[][] = [];
    const measure: Measure = { notes: [], tempi: [], texts: [], length: 0 };
    let [position, chordStart] = [0, 0];
    this.dynamics = this.dynamics.slice(-1).map(({ velocity }) => ({ start: 0, velocity }));
    for (const child of childrenOf(element)) {
      const length = Math.max(0, numberFrom(textAt(child, 'duration'), 0) / this.divisions);
      const isOnlyText = child.name === 'harmony' || isOwnText(child);
      for (const things of isOnlyText ? [] : unplayedIn(child)) this.unplayed.note(things, this.measures.length);
      if (isOnlyText) this.readTexts(child, position, measure);
      else if (child.name === 'attributes') this.readAttributes(child, measure);
      else if (child.name === 'backup') position = Math.max(0, position - length);
      else if (child.name === 'forward') position += length;
      else if (child.name === 'direction' || child.name === 'sound') this.readDirection(child, position, measure);
      else if (child.name === 'note' && length > 0) {
        if (!find(child, 'chord')) [chordStart, position] = [position, position + length];
        if (!find(child, 'chord') || chords.length === 0) chords.push([]);
        if (find(child, 'pitch') && !find(child, 'cue'))
          chords[chords.length - 1].push(this.readHead(child, chordStart, length));
      } else if (child.name === 'note' && !find(child, 'grace')) this.warn('a note or rest with no duration');
      measure.length = Math.max(measure.length, position);
    }
    this.play(chords, measure);
    // Under a simile sign the notes should be written out again, but some programs write rests.
    const repeated = this.simile > 0 && measure.notes.length === 0 ? this.measures.at(-this.simile) : undefined;
    const { notes, length } = element && repeated ? repeated : measure;
    this.key = measure.key ?? this.key;
    const whole = { ...measure, notes, length, meter: this.meter, key: this.key, swing: this.swing };
    this.measures.push(whole);
    return whole;
  }

  private warn(fault: string): void {
    this.warnings.push(`bar ${this.measures.length + 1} has ${fault}`);
  }

  private play(chords: readonly Head[][], measure: Measure): void {
    for (let i = 0; i < chords.length; i++) {
      const tremolo = tremoloOf(chords[i]);
      const isPair = tremolo?.type === 'start' && tremoloOf(chords.at(i + 1) ?? [])?.type === 'stop';
      const struck = (isPair ? [chords[i], chords[++i]] : [chords[i]]).map(withHarmonics);
      const notes = tremolo ? strokesOf(struck, tremolo.stroke) : struck[0];
      // A tab beside the staff doubles them.
      checkCount((this.noteCount += notes.length) / 2, MOST_NOTES, 'notes');
      for (const note of notes) measure.notes.push(note);
    }
  }

  private readTexts(element: Element, position: Quarters, { texts }: Measure): void {
    const start = Math.max(0, position + numberFrom(textAt(element, 'offset'), 0) / this.divisions);
    if (texts.length < MOST_TEXTS_IN_A_BAR) for (const text of textsIn(element)) texts.push({ ...text, start });
  }

  private readDirection(direction: Element, position: Quarters, measure: Measure): void {
    const start = Math.max(0, position + offsetOf(direction) / this.divisions);
    const [bpm, velocity] = [
      tempoOf(direction),
      velocityOf(find(direction, 'sound') ?? direction) ?? markedVelocityOf(direction),
    ];
    const swing = swingAfter(direction, this.swing);
    if (swing === this.swing) this.readTexts(direction, position, measure);
    this.swing = swing;
    if (bpm > 0) measure.tempi.push({ start, bpm });
    if (velocity) this.dynamics = [...this.dynamics.slice(-MOST_DYNAMICS), { start, velocity }];
  }

  private readAttributes(attributes: Element, measure: Measure): void {
    const divisions = numberFrom(textAt(attributes, 'divisions'), this.divisions);
    if (!(divisions > 0)) throw new Error('its <divisions> is not a positive number');
    this.divisions = divisions;
    const meter = {
      beats: sum(textAt(attributes, 'time', 'beats').split('+').map(Number)),
      unit: Number(textAt(attributes, 'time', 'beat-type')),
    };
    if (isMeter(meter)) this.meter = meter;
    else if (find(attributes, 'time', 'beats')) this.warn('a time signature that cannot be written');
    const simile = childrenOf(attributes, 'measure-style')
      .flatMap((style) => childrenOf(style, 'measure-repeat'))
      .at(-1);
    if (simile) this.simile = attributeOf(simile, 'type') === 'stop' ? 0 : numberFrom(simile.text, 1);
    this.staves.read(attributes);
    const fifths = Math.round(numberFrom(textAt(attributes, 'key', 'fifths'), Infinity));
    const mode = textAt(attributes, 'key', 'mode') === 'minor' ? 'minor' : 'major';
    const transposition = this.staves.transpositionOf(attributeOf(find(attributes, 'key'), 'number'));
    if (Math.abs(fifths) <= 7) measure.key ??= writtenKey({ fifths, mode }, -Math.round(transposition));
  }

  private readHead(note: Element, start: Quarters, length: Quarters): Head {
    const staff = staffNumberOf(note);
    const pitch = this.staves.soundingPitchOf(note);
    if (!(pitch >= 0 && pitch <= 127))
      throw new Error(
        `it has a note, "${textAt(note, 'pitch').replace(/\s+/g, ' ').slice(0, 20)}", that is not a pitch of MIDI`,
      );
    const ties = [...childrenOf(note, 'tie'), ...childrenOf(find(note, 'notations'), 'tied')];
    const dynamic = this.dynamics.findLast((each) => each.start <= start + ROUNDING) ?? this.dynamics[0];
    const harmonic = harmonicIn(note);
    const read: MeasureNote = {
      start,
      length,
      pitch,
      velocity: velocityOf(note) ?? dynamic.velocity,
      voice: textAt(note, 'voice') || staff,
      isTiedOn: ties.some((tie) => attributeOf(tie, 'type') === 'start'),
      isTab: this.staves.isTab(staff),
      string: harmonic ? undefined : this.staves.stringOf(note, pitch),
      ...marksIn(note, this.staves.isTab(staff)),
    };
    return { element: note, note: read, harmonic, isAtFret: harmonic !== undefined && this.staves.isAtFret(note) };
  }
}
