// Reads the measures of one MusicXML part, in the order in which they are written.
import { USUAL_VELOCITY } from '../../music/note';
import { NATURALS } from '../../music/pitch';
import type { Pitch, Quarters, Semitones } from '../../music/units';
import { clamp } from '../../util/math';
import { sum } from '../../util/statistics';
import { type Key, writtenKey } from '../notation/key';
import { isMeter, type Meter } from '../time/meter';
import { attributeOf, childrenOf, type Element, find, numberFrom, textAt } from './xml';

export interface MeasureNote {
  readonly start: Quarters;
  readonly length: Quarters;
  /** As it sounds. */
  readonly pitch: Pitch;
  readonly velocity: number;
  readonly voice: string;
  readonly isTiedOn: boolean;
  readonly isTab: boolean;
}

export interface Measure {
  readonly notes: MeasureNote[];
  readonly tempi: { start: Quarters; bpm: number }[];
  /** As far as its notes and rests reach. */
  length: Quarters;
  meter?: Meter;
  key?: Key;
}

const BEAT_UNITS: Readonly<Record<string, Quarters>> = { whole: 4, half: 2, quarter: 1, eighth: 0.5, '16th': 0.25 };
/** MusicXML gives loudness as a percentage of this velocity. */
export const FORTE = 90;

function tempoOf(direction: Element): number {
  const mark = childrenOf(direction, 'direction-type')
    .flatMap((type) => childrenOf(type, 'metronome'))
    .at(0);
  const unit = (BEAT_UNITS[textAt(mark, 'beat-unit')] ?? 1) * (find(mark, 'beat-unit-dot') ? 1.5 : 1);
  const shown = unit * numberFrom(/[\d.]+/.exec(textAt(mark, 'per-minute'))?.[0], 0);
  return numberFrom(attributeOf(direction.name === 'sound' ? direction : find(direction, 'sound'), 'tempo'), shown);
}

export class MeasureReader {
  private divisions = 1;
  private meter: Meter | undefined;
  /** By staff number; the empty key is for every staff. */
  private readonly transpositions = new Map<string, Semitones>();
  private readonly tabStaves = new Set<string>();
  private velocity = USUAL_VELOCITY;

  read(element: Element | undefined): Measure {
    const measure: Measure = { notes: [], tempi: [], length: 0 };
    let [position, chordStart] = [0, 0];
    for (const child of childrenOf(element)) {
      const length = Math.max(0, numberFrom(textAt(child, 'duration'), 0) / this.divisions);
      if (child.name === 'attributes') this.readAttributes(child, measure);
      else if (child.name === 'backup') position = Math.max(0, position - length);
      else if (child.name === 'forward') position += length;
      else if (child.name === 'direction' || child.name === 'sound') {
        if (tempoOf(child) > 0) measure.tempi.push({ start: position, bpm: tempoOf(child) });
        this.velocity = this.velocityOf(find(child, 'sound') ?? child);
      } else if (child.name === 'note' && length > 0) {
        if (!find(child, 'chord')) [chordStart, position] = [position, position + length];
        if (find(child, 'pitch') && !find(child, 'cue')) measure.notes.push(this.readNote(child, chordStart, length));
      }
      measure.length = Math.max(measure.length, position);
    }
    return { ...measure, meter: this.meter };
  }

  private velocityOf(element: Element): number {
    return clamp(
      Math.round((FORTE * numberFrom(attributeOf(element, 'dynamics'), (100 * this.velocity) / FORTE)) / 100),
      1,
      127,
    );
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
    for (const transpose of childrenOf(attributes, 'transpose')) {
      const interval =
        numberFrom(textAt(transpose, 'chromatic'), 0) + 12 * numberFrom(textAt(transpose, 'octave-change'), 0);
      this.transpositions.set(attributeOf(transpose, 'number') ?? '', interval);
    }
    for (const clef of childrenOf(attributes, 'clef')) {
      this.tabStaves[textAt(clef, 'sign') === 'TAB' ? 'add' : 'delete'](attributeOf(clef, 'number') ?? '1');
    }
    const fifths = Math.round(numberFrom(textAt(attributes, 'key', 'fifths'), Infinity));
    const mode = textAt(attributes, 'key', 'mode') === 'minor' ? 'minor' : 'major';
    if (Math.abs(fifths) <= 7)
      measure.key ??= writtenKey({ fifths, mode }, -Math.round(this.transpositions.get('') ?? 0));
  }

  private readNote(note: Element, start: Quarters, length: Quarters): MeasureNote {
    const staff = textAt(note, 'staff') || '1';
    const octave = numberFrom(textAt(note, 'pitch', 'octave'), NaN);
    const written =
      12 * (octave + 1) +
      NATURALS[textAt(note, 'pitch', 'step').toUpperCase()] +
      numberFrom(textAt(note, 'pitch', 'alter'), 0);
    const pitch = Math.round(written + (this.transpositions.get(staff) ?? this.transpositions.get('') ?? 0));
    if (!(pitch >= 0 && pitch <= 127))
      throw new Error(
        `it has a note, "${textAt(note, 'pitch').replace(/\s+/g, ' ').slice(0, 20)}", that is not a pitch of MIDI`,
      );
    const ties = [...childrenOf(note, 'tie'), ...childrenOf(find(note, 'notations'), 'tied')];
    return {
      start,
      length,
      pitch,
      velocity: this.velocityOf(note),
      voice: textAt(note, 'voice') || staff,
      isTiedOn: ties.some((tie) => attributeOf(tie, 'type') === 'start'),
      isTab: this.tabStaves.has(staff),
    };
  }
}
