// A bass part: a player's line on some bass, through a rig and in a room.
import { type Pitch, type Seconds, type Semitones, toAmplitude } from '../../../music/units';
import { ANALYSIS_RATE, samplesIn } from '../../../processor/dsp/analysis-rate';
import { excerptOf, isNote, type Scene } from '../../../processor/loss-and-targets/scene';
import { HIGHEST_PITCH, LOWEST_PITCH } from '../../../processor/networks/live/shape';
import { clamp } from '../../../util/math';
import type { Random } from '../../../util/random';
import { median } from '../../../util/statistics';
import { addSound } from '../effects';
import { addRoom, type Room } from '../responses';
import type { SampleSet } from '../sample';
import { AttackNoises } from './attack-noises';
import { type Basses, chooseSamples } from './basses';
import { playThroughBody } from './body';
import { addHarmonics } from './harmonics';
import { composeMelody } from './melody';
import { ModalBass } from './modal-bass';
import { inTime, upperStrings, withBends, withRest, withSeamlessRepeats, withTremolo } from './phrasing';
import { type Manner, Player } from './player';
import { Rig } from './rig';
import { SampledBass } from './sampled-bass';
import type { PartShares } from './shares';
import { StrayNoises } from './stray-noises';
import { type Bass, delayed, labelsOf, type Stroke } from './stroke';
import { SynthBass } from './synth-bass';

export interface PartOptions {
  readonly duration: Seconds;
  readonly tuning: Semitones;
  /** For how long the line has been going on when the sound begins. */
  readonly lead?: Seconds;
}

type Melody = Iterator<Pitch, never>;

const HIGHEST_LOW_PITCH: Pitch = 50;

function* lowered(melody: Melody): Melody {
  for (;;) {
    const pitch = melody.next().value;
    yield pitch - 12 * Math.max(0, Math.ceil((pitch - HIGHEST_LOW_PITCH) / 12));
  }
}

/** Each pitch is played up to eight times. */
function* driving(melody: Melody, random: Random): Melody {
  for (;;) yield* Array<Pitch>(random.pick([1, 1, 2, 3, 4, 4, 8])).fill(melody.next().value);
}

/** After two in five of its notes comes the semitone beside it, mostly the one below. */
function* chromatic(melody: Melody, random: Random): Melody {
  for (;;) {
    const pitch = melody.next().value;
    yield pitch;
    if (random.chance(0.4)) yield clamp(pitch + random.pick([-1, -1, 1]), LOWEST_PITCH, HIGHEST_PITCH);
  }
}

export function durationOf({ sound }: Scene): Seconds {
  return sound.length / ANALYSIS_RATE;
}

class PartMaker {
  private readonly manner: Manner;
  private readonly rig: Rig;
  private readonly room: Room | undefined;

  constructor(
    private readonly basses: Basses,
    private readonly shares: PartShares,
    private readonly options: PartOptions,
    private readonly random: Random,
  ) {
    const choice = random.next();
    this.manner = {
      style: choice < shares.slapped ? 'slapped' : choice < shares.slapped + shares.dark ? 'legato' : 'plain',
      paces: random.chance(shares.slow) ? [0.35, 0.9] : [0.115, 0.36],
      sliding: shares.sliding,
      slidingIn: shares.slidingIn,
      isHard: random.chance(shares.chromatic ?? 0),
    };
    this.rig = new Rig(shares, basses, this.manner.style === 'legato', random);
    if (random.chance(shares.room)) this.room = { decay: random.logBetween(0.15, 0.8), wet: random.between(-24, -5) };
    else if (random.chance(shares.hall))
      this.room = { decay: random.logBetween(0.8, 2.6), wet: random.between(-18, -2) };
  }

  make(): Scene {
    const { basses, room, random } = this;
    const scene = basses.parts.length > 0 && random.chance(this.shares.real) ? this.excerpt() : this.play();
    if (room) addRoom(scene.sound, room, basses, random);
    return scene;
  }

  private excerpt(): Scene {
    const { random } = this;
    const { duration, tuning } = this.options;
    const part = random.pick(this.basses.parts);
    const from = random.between(0, Math.max(0, durationOf(part) - duration));
    const scene = excerptOf(
      part,
      from,
      from + duration,
      random.integer(-6, 4),
      tuning + random.bell(0.05) - part.tuning,
    );
    if (random.chance(0.85)) this.rig.process(scene.sound);
    return scene;
  }

  private play(): Scene {
    const { basses, shares, rig, room, random } = this;
    const { duration, tuning, lead = 0 } = this.options;
    const isDoubleBass = random.chance(shares.doubleBass ?? 0);
    const notes = isDoubleBass ? random.pick(basses.doubleBasses) : chooseSamples(basses, shares, random);
    const bass = isDoubleBass ? new SampledBass(notes, basses.deadNotes, random) : this.chooseBass(notes);
    const composed = random.chance(shares.low) ? lowered(composeMelody(random)) : composeMelody(random);
    const tune = this.manner.isHard ? chromatic(composed, random) : composed;
    const melody = random.chance(shares.driving) ? driving(tune, random) : tune;
    const player = new Player(melody, bass, tuning, random, this.manner);
    const line = this.phrase(player.play(lead + duration), bass).map((stroke) => delayed(stroke, -lead));
    const strokes = line.filter(({ onset }) => onset >= 0 && onset < duration - 0.06);
    const sound = new Float32Array(samplesIn(duration));
    bass.render(strokes, sound);
    const hasBody = !isDoubleBass && !(bass instanceof SynthBass) && random.chance(shares.upright);
    if (!(bass instanceof SynthBass)) this.addHands(sound, strokes, bass, notes, player.clumsiness);
    if (hasBody) playThroughBody(sound, strokes, random);
    rig.process(sound);
    // A body and a room ring on after the string, and a note may be heard until they are 20 dB down.
    const ringing = Math.max(
      hasBody ? 0.05 : 0,
      room ? (room.decay / 7) * Math.log(1 + 10 * toAmplitude(room.wet)) : 0,
    );
    const earlier = labelsOf(line, 1, 0).filter((label) => label.onset < 0 && isNote(label));
    return { sound, labels: labelsOf(strokes, rig.boost, ringing), earlier };
  }

  private chooseBass(notes: SampleSet): Bass {
    const { shares, random } = this;
    const isSlapped = this.manner.style === 'slapped';
    if (!isSlapped && random.chance(shares.synth)) return new SynthBass(random);
    if (random.chance(isSlapped ? 2 * shares.modal : shares.modal)) return new ModalBass(isSlapped, random);
    return new SampledBass(notes, this.basses.deadNotes, random);
  }

  private phrase(played: Stroke[], bass: Bass): Stroke[] {
    const { shares, random } = this;
    const { duration, lead = 0 } = this.options;
    let strokes = played;
    if (strokes.length > 3 && random.chance(shares.steady)) {
      const usual = median(strokes.slice(1).map(({ onset }, i) => onset - played[i].onset));
      strokes = inTime(strokes, usual > 0.24 && random.chance(0.4) ? usual / 2 : Math.max(0.11, usual), bass, random);
    }
    if (random.chance(shares.seamless)) strokes = withSeamlessRepeats(strokes, bass, random);
    if (random.chance(shares.tremolo)) strokes = withTremolo(strokes, random);
    else if (random.chance(shares.bends)) strokes = withBends(strokes, random);
    const rest = lead + random.between(-1, duration);
    return random.chance(shares.resting) ? withRest(strokes, rest, rest + random.logBetween(0.5, 4)) : strokes;
  }

  /** Adds what the hands make besides the line. */
  private addHands(sound: Float32Array, strokes: Stroke[], bass: Bass, notes: SampleSet, clumsiness: number): void {
    const { shares, random } = this;
    if (random.chance(shares.doubleStops)) {
      const upper = new Float32Array(sound.length);
      bass.render(upperStrings(strokes, random), upper);
      addSound(sound, upper, 1);
    }
    const loudness = this.rig.boost ** -(random.chance(shares.careless) ? random.between(0.15, 0.7) : 0.75);
    const sources = {
      notes,
      fingerNoises: this.basses.fingerNoises,
      tuning: this.options.tuning,
      clumsiness,
      loudness,
    };
    const attackNoises = new AttackNoises(sound, this.manner.style === 'slapped', random);
    const strayNoises = new StrayNoises(sound, sources, random);
    for (const stroke of strokes) {
      attackNoises.add(stroke);
      strayNoises.add(stroke);
    }
    if (random.chance(shares.harmonics)) addHarmonics(sound, strokes, sources, random);
  }
}

export function bassPart(basses: Basses, shares: PartShares, options: PartOptions, random: Random): Scene {
  return new PartMaker(basses, shares, options, random).make();
}
