// The 128 sounds of General MIDI, in their sixteen families of eight. A program is counted from 0.
import { Field } from '../util/field';

const FAMILIES = {
  Piano:
    'Acoustic Grand Piano, Bright Acoustic Piano, Electric Grand Piano, Honky-tonk Piano, Electric Piano 1, Electric Piano 2, Harpsichord, Clavi',
  'Chromatic percussion': 'Celesta, Glockenspiel, Music Box, Vibraphone, Marimba, Xylophone, Tubular Bells, Dulcimer',
  Organ: 'Drawbar Organ, Percussive Organ, Rock Organ, Church Organ, Reed Organ, Accordion, Harmonica, Tango Accordion',
  Guitar:
    'Acoustic Guitar (nylon), Acoustic Guitar (steel), Electric Guitar (jazz), Electric Guitar (clean), Electric Guitar (muted), Overdriven Guitar, Distortion Guitar, Guitar Harmonics',
  Bass: 'Acoustic Bass, Electric Bass (finger), Electric Bass (pick), Fretless Bass, Slap Bass 1, Slap Bass 2, Synth Bass 1, Synth Bass 2',
  Strings: 'Violin, Viola, Cello, Contrabass, Tremolo Strings, Pizzicato Strings, Orchestral Harp, Timpani',
  Ensemble:
    'String Ensemble 1, String Ensemble 2, Synth Strings 1, Synth Strings 2, Choir Aahs, Voice Oohs, Synth Voice, Orchestra Hit',
  Brass: 'Trumpet, Trombone, Tuba, Muted Trumpet, French Horn, Brass Section, Synth Brass 1, Synth Brass 2',
  Reed: 'Soprano Sax, Alto Sax, Tenor Sax, Baritone Sax, Oboe, English Horn, Bassoon, Clarinet',
  Pipe: 'Piccolo, Flute, Recorder, Pan Flute, Blown Bottle, Shakuhachi, Whistle, Ocarina',
  'Synth lead':
    'Lead 1 (square), Lead 2 (sawtooth), Lead 3 (calliope), Lead 4 (chiff), Lead 5 (charang), Lead 6 (voice), Lead 7 (fifths), Lead 8 (bass + lead)',
  'Synth pad':
    'Pad 1 (new age), Pad 2 (warm), Pad 3 (polysynth), Pad 4 (choir), Pad 5 (bowed), Pad 6 (metallic), Pad 7 (halo), Pad 8 (sweep)',
  'Synth effects':
    'FX 1 (rain), FX 2 (soundtrack), FX 3 (crystal), FX 4 (atmosphere), FX 5 (brightness), FX 6 (goblins), FX 7 (echoes), FX 8 (sci-fi)',
  Ethnic: 'Sitar, Banjo, Shamisen, Koto, Kalimba, Bagpipe, Fiddle, Shanai',
  Percussive: 'Tinkle Bell, Agogo, Steel Drums, Woodblock, Taiko Drum, Melodic Tom, Synth Drum, Reverse Cymbal',
  'Sound effects':
    'Guitar Fret Noise, Breath Noise, Seashore, Bird Tweet, Telephone Ring, Helicopter, Applause, Gunshot',
};

export const PROGRAM_NAMES: readonly string[] = Object.values(FAMILIES).flatMap((names) => names.split(', '));

function lettersOf(name: string): string {
  return name.toLowerCase().replace(/[^a-z\d]/g, '');
}

/** A program from its number or its name. Case, spaces and punctuation do not matter. */
export function programFrom(choice: number | string): number {
  const field = new Field(choice, 'program');
  const program =
    typeof choice === 'string' && !/^\d+$/.test(choice)
      ? PROGRAM_NAMES.map(lettersOf).indexOf(lettersOf(choice))
      : Number(choice);
  if (Number.isInteger(program) && program >= 0 && program < PROGRAM_NAMES.length) return program;
  return field.refuse('a General MIDI name, such as "Synth Bass 1", or a number from 0 to 127');
}
