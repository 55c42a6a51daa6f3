// The bass of a scene for the look-ahead network, through its rig.
import type { Seconds, Semitones } from '../../../music/units';
import { ANALYSIS_RATE, samplesIn } from '../../../processor/dsp/analysis-rate';
import type { Scene } from '../../../processor/loss-and-targets/scene';
import type { Random } from '../../../util/random';
import { median } from '../../../util/statistics';
import { type Basses, chooseSamples } from '../bass/basses';
import { composeMelody } from '../bass/melody';
import { ModalBass } from '../bass/modal-bass';
import { Player } from '../bass/player';
import { Rig } from '../bass/rig';
import { SampledBass } from '../bass/sampled-bass';
import { addNoises, realScene } from '../bass/scene';
import { type Bass, labelsOf, type Stroke } from '../bass/stroke';
import { addSound, overdrive, reverberate } from '../effects';
import type { SampleSet } from '../sample';
import { sustained } from '../sustain';
import { addHarmonics } from './harmonics';
import { inTime, upperStrings, withBends, withRest, withSeamlessRepeats, withTremolo } from './phrasing';
import { SynthBass } from './synth-bass';

/** The same basses with their recorded notes drawn out, for long notes and slides. */
export function withSustain(basses: Basses): Basses {
  const both = (sets: readonly SampleSet[]): SampleSet[] => [...sets, ...sets.map((set) => set.map(sustained))];
  return { ...basses, recorded: both(basses.recorded), restrung: both(basses.restrung) };
}

/** The share of parts that have each trait. */
export interface Style {
  readonly real: number;
  readonly steady: number;
  /** Those whose melody is moved down to where most bass lines lie. */
  readonly low: number;
  readonly slow: number;
  readonly sliding: number;
  readonly resting: number;
  readonly tremolo: number;
  readonly fuzz: number;
}

const SHARES = {
  synth: 0.1,
  modal: 0.22,
  harmonics: 0.25,
  driving: 0.15,
  seamless: 0.3,
  bends: 0.1,
  doubleStops: 0.07,
  room: 0.08,
};
const HIGHEST_LOW_PITCH = 50;

function* lowered(melody: Iterator<number, never>): Generator<number, never> {
  for (;;) {
    const pitch = melody.next().value;
    yield pitch - 12 * Math.max(0, Math.ceil((pitch - HIGHEST_LOW_PITCH) / 12));
  }
}

/** Each pitch is played up to eight times. */
function* driving(melody: Iterator<number, never>, random: Random): Generator<number, never> {
  for (;;) yield* Array<number>(random.pick([1, 1, 2, 3, 4, 4, 8])).fill(melody.next().value);
}

function chooseBass(notes: SampleSet, { deadNotes }: Basses, random: Random): Bass {
  const choice = random.next();
  if (choice < SHARES.synth) return new SynthBass(random);
  return choice < SHARES.synth + SHARES.modal ? new ModalBass(random) : new SampledBass(notes, deadNotes, random);
}

function phrase(played: Stroke[], bass: Bass, duration: Seconds, style: Style, random: Random): Stroke[] {
  let strokes = played;
  if (strokes.length > 3 && random.chance(style.steady)) {
    const usual = median(strokes.slice(1).map(({ onset }, i) => onset - played[i].onset));
    strokes = inTime(strokes, usual > 0.24 && random.chance(0.4) ? usual / 2 : Math.max(0.11, usual), bass, random);
  }
  if (random.chance(SHARES.seamless)) strokes = withSeamlessRepeats(strokes, bass, random);
  if (random.chance(style.tremolo)) strokes = withTremolo(strokes, random);
  else if (random.chance(SHARES.bends)) strokes = withBends(strokes, random);
  const rest = random.between(-1, duration);
  if (random.chance(style.resting)) strokes = withRest(strokes, rest, rest + random.logBetween(0.5, 4));
  return strokes.filter(({ onset }) => onset < duration - 0.06);
}

function playedPart(basses: Basses, duration: Seconds, tuning: Semitones, style: Style, random: Random): Scene {
  const sound = new Float32Array(samplesIn(duration));
  const rig = new Rig(random);
  const notes = chooseSamples(basses, random);
  const bass = chooseBass(notes, basses, random);
  const tune = random.chance(style.low) ? lowered(composeMelody(random)) : composeMelody(random);
  const melody = random.chance(SHARES.driving) ? driving(tune, random) : tune;
  const player = new Player(melody, bass, tuning, random, {
    paces: random.chance(style.slow) ? [0.35, 0.9] : [0.115, 0.36],
    sliding: style.sliding,
  });
  const strokes = phrase(player.play(duration), bass, duration, style, random);
  const drive = random.chance(style.fuzz) ? random.logBetween(8, 80) : 1;
  const boost = Math.max(rig.boost, drive);
  bass.render(strokes, sound);
  if (!(bass instanceof SynthBass)) {
    if (random.chance(SHARES.doubleStops * (drive > 1 ? 2 : 1))) {
      const upper = new Float32Array(sound.length);
      bass.render(upperStrings(strokes, random), upper);
      addSound(sound, upper, 1);
    }
    const { clumsiness } = player;
    const sources = {
      notes,
      fingerNoises: basses.fingerNoises,
      tuning,
      clumsiness,
      loudness: boost ** -random.between(0.15, 0.7),
    };
    addNoises(sound, strokes, sources, random);
    if (random.chance(SHARES.harmonics)) addHarmonics(sound, strokes, sources, random);
  }
  if (drive > 1) overdrive(sound, drive, random.bell(0.3));
  else rig.process(sound);
  return { sound, labels: labelsOf(strokes, boost), earlier: [] };
}

function realPart(basses: Basses, duration: Seconds, tuning: Semitones, style: Style, random: Random): Scene {
  const scene = realScene(basses, duration, tuning, random);
  if (random.chance(2 * style.fuzz)) overdrive(scene.sound, random.logBetween(5, 60), random.bell(0.3));
  return scene;
}

export function bassPart(basses: Basses, duration: Seconds, tuning: Semitones, style: Style, random: Random): Scene {
  const isReal = basses.parts.length > 0 && random.chance(style.real);
  const part = (isReal ? realPart : playedPart)(basses, duration, tuning, style, random);
  if (random.chance(SHARES.room))
    reverberate(part.sound, random.between(0.2, 0.9), random.logBetween(0.1, 0.5), random);
  return part;
}

export function durationOf({ sound }: Scene): Seconds {
  return sound.length / ANALYSIS_RATE;
}
