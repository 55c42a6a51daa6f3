// A bass whose strings are modelled through a whole line, so that each note begins from what the last one left.
import { frequencyOf } from '../../../music/pitch';
import type { Pitch, Samples, Seconds } from '../../../music/units';
import { ANALYSIS_RATE, samplesIn } from '../../../processor/dsp/analysis-rate';
import { clamp } from '../../../util/math';
import type { Random } from '../../../util/random';
import { setPeak } from '../effects';
import { ModalString, type Point, pointAt } from './modal-string';
import { type Bass, pitchAt, type Stroke, swellAt } from './stroke';

const OPEN_STRINGS: readonly Pitch[] = [21, 28, 33, 38, 43];
const HIGHEST_FRET = 12;
/** The pitch and the losses are brought up to date this often. */
const CONTROL_STEP: Samples = 24;
/** A damped string is followed for this many time constants, and strikes the frets only this long after a pluck. */
const TAIL = 6;
const RATTLE: Seconds = 0.2;
/** Shares of the sounding length, from the bridge: the next fret, and two farther up the neck. */
const FRETS = [0.944, 0.79, 0.53];

/** Where a stroke's hands and the pickup lie on its string. */
interface Geometry {
  readonly stiffness: number;
  readonly pluck: Point;
  readonly pickup: Point;
  readonly frets: readonly { readonly point: Point; readonly clearance: number }[];
}

export class ModalBass implements Bass {
  private readonly pluckPosition: number;
  private readonly pickupPositions: number[];
  private readonly stiffness: number;
  private readonly loss: number;
  private readonly lossPerKilohertz: number;
  /** How much more a hand damps a partial at 1 kHz than the fundamental. */
  private readonly handTilt: number;
  /** How long the string takes to slip off the finger or the pick, how firmly they hold it, and how much they scrape. */
  private readonly slip: Seconds;
  private readonly grip: number;
  private readonly roughness: number;
  /** The frets' distance from the string, as a share of its widest swing. A slapped string's is far under 1. */
  private readonly action: number;
  private readonly fretHardness: number;

  constructor(
    isSlapped: boolean,
    private readonly random: Random,
  ) {
    const isPicked = !isSlapped && random.chance(0.55);
    this.pluckPosition = isSlapped ? random.between(0.22, 0.32) : random.between(0.07, 0.27);
    this.pickupPositions = Array.from({ length: random.pick([1, 1, 2]) }, () => random.between(0.05, 0.24));
    this.stiffness = random.logBetween(3e-5, 5e-4);
    this.loss = random.logBetween(0.5, 5);
    this.lossPerKilohertz = random.logBetween(1.5, 45);
    this.handTilt = random.logBetween(0.3, 5);
    this.slip = isPicked || isSlapped ? random.logBetween(0.0002, 0.0012) : random.logBetween(0.001, 0.005);
    this.grip = isPicked ? random.logBetween(0.1, 12) : random.logBetween(0.3, 4);
    this.roughness = isPicked ? random.logBetween(0.015, 0.4) : random.logBetween(0.002, 0.03);
    this.action = isSlapped ? random.between(0.25, 0.5) : random.chance(0.4) ? random.between(0.4, 0.9) : Infinity;
    this.fretHardness = random.logBetween(0.04, 0.7);
  }

  sustainOf(): Seconds {
    return Math.min(2.5, 2.5 / this.loss);
  }

  render(strokes: readonly Stroke[], sound: Float32Array): void {
    let string = new ModalString();
    strokes.forEach((stroke, i) => {
      const next = strokes.at(i + 1);
      const isReplucked = stroke.isReplucked && next;
      const until = isReplucked ? next.onset - next.touch : stroke.offset + TAIL * stroke.damping;
      this.play(string, stroke, until, sound);
      if (!isReplucked) string = new ModalString();
    });
    setPeak(sound, 0);
  }

  /** The hand and the pickups stay where they are, so their shares of the string grow with the fret. */
  private geometryOf({ pitch, rattle }: Stroke): Geometry {
    const { random } = this;
    const open = OPEN_STRINGS.find((each) => pitch - each <= HIGHEST_FRET - 5) ?? pitch - HIGHEST_FRET;
    const shortening = 2 ** ((pitch - open) / 12);
    const position = Math.min(0.5, this.pluckPosition * shortening * random.between(0.9, 1.1));
    const pickups = this.pickupPositions.map((each) => pointAt(each * shortening));
    // Higher notes move faster, and are not played as much louder.
    const gain = frequencyOf(pitch) ** -0.8;
    const action = rattle > 0 ? Math.min(this.action, 0.75 - 0.55 * rattle) : this.action;
    const swingAt = (fret: number): number => Math.min(fret / (1 - position), (1 - fret) / position);
    return {
      stiffness: this.stiffness * shortening ** 2,
      pluck: pointAt(position),
      pickup: pickups[0].map((weight, mode) => gain * (weight + (pickups.at(1)?.[mode] ?? 0))),
      frets: (action < Infinity ? FRETS : []).map((fret) => ({
        point: pointAt(fret),
        clearance: action * swingAt(fret) * random.between(0.8, 1.4),
      })),
    };
  }

  private play(string: ModalString, stroke: Stroke, until: Seconds, sound: Float32Array): void {
    const { random } = this;
    const geometry = this.geometryOf(stroke);
    const { pluck, pickup, frets } = geometry;
    const [touched, released] = [samplesIn(stroke.onset - stroke.touch), samplesIn(stroke.onset)];
    const slip = Math.max(1, samplesIn(this.slip * random.logBetween(0.7, 1.4)));
    const grip = this.grip * random.logBetween(0.6, 1.6);
    const clicks = stroke.moves.map(({ onset }) => samplesIn(onset));
    let pull = 0;
    for (let n = touched, end = Math.min(sound.length, samplesIn(until)); n < end; n++) {
      if ((n - touched) % CONTROL_STEP === 0) this.control(string, stroke, geometry, n / ANALYSIS_RATE - stroke.onset);
      if (n === touched) pull = stroke.gain * string.stiffnessAt(pluck);
      const motion = string.step(pickup);
      if (n >= 0) sound[n] += motion;
      if (n < released + slip) {
        const phase = Math.PI * Math.min(1, (n - touched) / (released - touched));
        const hold = n < released ? 1 : (1 + Math.cos((Math.PI * (n - released)) / slip)) / 2;
        const scrape = this.roughness * random.bell(1);
        string.push(pluck, (pull * hold * (1 - Math.cos(phase)) * (1 + scrape)) / 2);
        string.drag(pluck, grip * hold ** 4, (stroke.gain * Math.PI * Math.sin(phase)) / (2 * (released - touched)));
      }
      if (n >= released && n < released + samplesIn(RATTLE))
        for (const { point, clearance } of frets) string.collide(point, clearance, this.fretHardness);
      if (n === clicks[0]) {
        clicks.shift();
        string.push(pointAt(FRETS[0]), pull * random.logBetween(0.03, 1.5));
      }
    }
  }

  private control(string: ModalString, stroke: Stroke, { stiffness }: Geometry, age: Seconds): void {
    const step = CONTROL_STEP / ANALYSIS_RATE;
    const swell = Math.log(swellAt(stroke, age) / swellAt(stroke, age + step)) / step;
    const isDamped = !stroke.isReplucked && stroke.onset + age > stroke.offset;
    const hand = clamp(swell + (isDamped ? 1 / stroke.damping : 0), 0, 400);
    string.set({
      frequency: frequencyOf(pitchAt(stroke, age)),
      stiffness,
      loss: this.loss + 0.8 * hand,
      lossPerKilohertz: this.lossPerKilohertz + this.handTilt * hand,
    });
  }
}
