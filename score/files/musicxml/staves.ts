// The staves of one MusicXML part: their clefs, their strings, and how far their notes sound from where they are written.
import { INSTRUMENTS } from '../../../music/instrument';
import { NATURALS } from '../../../music/pitch';
import { isTuning } from '../../../music/tunings';
import type { Pitch, Semitones } from '../../../music/units';
import { modulo } from '../../../util/math';
import { attributeOf, childrenOf, type Element, find, numberFrom, textAt } from './xml';

/** A tab of more strings may be a guitar's. */
const MOST_BASS_STRINGS = 5;

interface Staff {
  sign?: string;
  /** Of the clef, as for the 8 under a bass clef. It changes no pitch. */
  octaveChange?: number;
  /** Its own, in place of the part's. */
  transposition?: Semitones;
  /** The open strings as the file gives them, from the bottom line up, and the fret of a capo. */
  strings?: readonly Pitch[];
  capo?: number;
  /** Whether its notes are at sounding pitch, whatever its `<transpose>` says. */
  isSounding?: boolean;
}

/** From a `<step>`, `<alter>` and `<octave>`, whose names may have a prefix. */
function pitchIn(element: Element | undefined, prefix: string = ''): Pitch {
  const octave = numberFrom(textAt(element, `${prefix}octave`), NaN);
  const step = NATURALS[textAt(element, `${prefix}step`).toUpperCase()];
  return 12 * (octave + 1) + step + numberFrom(textAt(element, `${prefix}alter`), 0);
}

function stopIn(note: Element, name: 'string' | 'fret'): number {
  return numberFrom(textAt(note, 'notations', 'technical', name), NaN);
}

function frettedPitchOf(note: Element, strings: readonly Pitch[]): Pitch {
  return strings[strings.length - stopIn(note, 'string')] + stopIn(note, 'fret');
}

export function staffNumberOf(note: Element): string {
  return textAt(note, 'staff') || '1';
}

export class Staves {
  /** The open strings of its tab as they sound, once a note has shown that. */
  tuning: readonly Pitch[] | undefined;
  private readonly staves = new Map<string, Staff>();
  private transposition: Semitones = 0;

  /** True for a bass's own clef or tab, false for a treble clef, and `undefined` if the staves do not tell. */
  get hasBassStaff(): boolean | undefined {
    const staves = [...this.staves.values()];
    const isBass = ({ sign, octaveChange, transposition = this.transposition, strings = [] }: Staff): boolean =>
      sign === 'TAB'
        ? strings.length > 0 && strings.length <= MOST_BASS_STRINGS
        : sign === 'F' && (transposition === -12 || octaveChange === -1);
    if (staves.some(({ sign }) => sign === 'G')) return false;
    return staves.some(isBass) || undefined;
  }

  /** An element with no staff number is of the first staff, but a `<transpose>` is then of all. */
  read(attributes: Element): void {
    for (const element of childrenOf(attributes)) {
      const number = attributeOf(element, 'number');
      const value = (name: string): number => numberFrom(textAt(element, name), 0);
      if (element.name === 'transpose') this.transpose(number, value('chromatic') + 12 * value('octave-change'));
      else if (element.name === 'clef')
        Object.assign(this.staff(number), { sign: textAt(element, 'sign'), octaveChange: value('clef-octave-change') });
      else if (element.name === 'staff-details' && find(element, 'staff-tuning')) {
        const lineOf = (tuning: Element): number => numberFrom(attributeOf(tuning, 'line'), 0);
        const tunings = childrenOf(element, 'staff-tuning').sort((a, b) => lineOf(a) - lineOf(b));
        const strings = tunings.map((tuning) => pitchIn(tuning, 'tuning-'));
        Object.assign(this.staff(number), { strings, capo: value('capo') });
      }
    }
  }

  isTab(number: string): boolean {
    return this.staff(number).sign === 'TAB';
  }

  transpositionOf(number: string | undefined): Semitones {
    return this.staff(number).transposition ?? this.transposition;
  }

  /** `NaN` if the note has no proper pitch. */
  soundingPitchOf(note: Element): Pitch {
    const number = staffNumberOf(note);
    const written = pitchIn(find(note, 'pitch'));
    if (this.isTab(number)) this.checkTab(number, note, written);
    return Math.round(written + (this.staff(number).isSounding ? 0 : this.transpositionOf(number)));
  }

  /** Whether a note of a tab is written at the pitch of its string and fret, in either octave that a tab may have. */
  isAtFret(note: Element): boolean {
    const number = staffNumberOf(note);
    const { strings = [], capo = 0 } = this.staff(number);
    const above = pitchIn(find(note, 'pitch')) - frettedPitchOf(note, strings);
    return [0, capo].some((shift) => [shift, shift + this.transpositionOf(number)].includes(above));
  }

  /** The string of a note in a tab, if its fret and its sounding pitch agree with the strings. */
  stringOf(note: Element, pitch: Pitch): number | undefined {
    const { sign, strings = [], capo = 0 } = this.staff(staffNumberOf(note));
    if (sign !== 'TAB') return undefined;
    const [string, fret] = [stopIn(note, 'string'), stopIn(note, 'fret')];
    const shift = pitch - fret - strings[strings.length - string];
    const sounding = strings.map((open) => open + shift);
    // The shift is an octave or none, and a capo.
    if (modulo(shift, 12) === capo % 12 && isTuning(sounding)) this.tuning ??= sounding;
    return this.tuning?.join() === sounding.join() ? string : undefined;
  }

  /**
   * Some programs give a tab's notes at sounding pitch, and still say that it transposes. That shows when a note lies
   * so far under its string and fret, or when the strings would otherwise be lower than any bass's.
   */
  private checkTab(number: string, note: Element, written: Pitch): void {
    const staff = this.staff(number);
    const { strings = [], capo = 0 } = staff;
    const fretted = frettedPitchOf(note, strings);
    const transposition = this.transpositionOf(number);
    const isAt = (pitch: Pitch): boolean => written === pitch || written === pitch + capo;
    if (isAt(fretted + transposition)) staff.isSounding = true;
    else if (isAt(fretted)) staff.isSounding = strings[0] + transposition < INSTRUMENTS.bass.lowest;
  }

  private transpose(number: string | undefined, interval: Semitones): void {
    if (number === undefined) {
      this.transposition = interval;
      for (const staff of this.staves.values()) staff.transposition = undefined;
    } else this.staff(number).transposition = interval;
  }

  private staff(number: string = '1'): Staff {
    const staff = this.staves.get(number) ?? {};
    this.staves.set(number, staff);
    return staff;
  }
}
