// A string by finite differences, after Fonseca (2020), with the stiffness and losses of a real one added.
import { frequencyOf } from '../../music/pitch';
import type { Hertz, Pitch, Seconds } from '../../music/units';
import { Biquad } from '../dsp/biquad';

export interface StringOptions {
  /** Where the string is plucked and where the pickup lies, as shares of the sounding length from the bridge. */
  readonly pluckPosition: number;
  readonly pickupPosition: number;
  /** The time in which the fundamental falls by 60 dB, and the same for a partial at 1 kHz. */
  readonly decay: Seconds;
  readonly brightDecay: Seconds;
  /** The inharmonicity coefficient B: partial n lies at n·f·√(1 + B·n²). */
  readonly stiffness: number;
  /** The cutoff that stands for the softness of the finger. */
  readonly brightness: Hertz;
  /** Struck as by a thumb, not pulled and let go. */
  readonly struck: boolean;
  /** The string's height over the last fret, as a share of its swing. Below 1 it rattles, and its first periods are sharp. */
  readonly action: number;
}

const FINGERED_STRING: StringOptions = {
  pluckPosition: 0.2,
  pickupPosition: 0.16,
  decay: 7,
  brightDecay: 0.7,
  stiffness: 8e-5,
  brightness: 900,
  struck: false,
  action: Infinity,
};

const MOST_SEGMENTS = 120;
/** The share of the string, from the bridge, that has no frets under it. */
const BEYOND_FRETS = 0.35;
/** How much of its depth into a fret the string is pushed back at each step. */
const FRET_HARDNESS = 0.5;
const SIXTY_DECIBELS = Math.log(1000);

interface Scheme {
  readonly segments: number;
  /** The weights of the second and fourth differences in space, and of the two kinds of loss. */
  readonly tension: number;
  readonly bending: number;
  readonly loss: number;
  readonly brightLoss: number;
}

/** The finest stable grid. Its tension is solved from the grid's own first mode, so that the note is in tune. */
function schemeFor(frequency: Hertz, rate: Hertz, options: StringOptions): Scheme {
  const angle = (2 * Math.PI * frequency) / rate;
  for (let segments = MOST_SEGMENTS; segments >= 3; segments--) {
    const curvature = 4 * Math.sin(Math.PI / (2 * segments)) ** 2;
    const bendingShare = options.stiffness * (segments / Math.PI) ** 2;
    const tension = (2 - 2 * Math.cos(angle)) / (curvature * (1 + bendingShare * curvature));
    const extraLoss = (2 * SIXTY_DECIBELS * Math.max(0, 1 / options.brightDecay - 1 / options.decay)) / rate;
    const brightLoss = extraLoss / (curvature * (1000 / frequency) ** 2);
    const bending = tension * bendingShare;
    const isStable = tension + 4 * bending + 2 * brightLoss < 0.99;
    if (isStable) return { segments, tension, bending, brightLoss, loss: SIXTY_DECIBELS / options.decay / rate };
  }
  throw new RangeError(`a string at ${frequency.toFixed(0)} Hz needs a higher sample rate than ${rate} Hz`);
}

/** The string's shape at one instant, and its second difference in space. */
interface Instant {
  readonly height: Float64Array;
  readonly bend: Float64Array;
}

function measureBend({ height, bend }: Instant): void {
  for (let i = 1; i < height.length - 1; i++) bend[i] = height[i - 1] - 2 * height[i] + height[i + 1];
}

/** Overwrites the instant before `now` with the one after it. */
function advance(
  { segments, tension, bending, loss, brightLoss }: Scheme,
  frets: Float64Array,
  now: Instant,
  other: Instant,
): void {
  const { height, bend } = now;
  const inertia = 1 / (1 + loss);
  for (let i = 1; i < segments; i++) {
    const force = tension * bend[i] - bending * (bend[i - 1] - 2 * bend[i] + bend[i + 1]);
    const friction = brightLoss * (bend[i] - other.bend[i]);
    const free = inertia * (2 * height[i] - (1 - loss) * other.height[i] + force + friction);
    other.height[i] = free < frets[i] ? free + FRET_HARDNESS * (frets[i] - free) : free;
  }
  measureBend(other);
}

/** One note as a magnetic pickup senses it, which is the string's velocity, scaled to a peak of 1. */
export function pluckString(
  pitch: Pitch,
  duration: Seconds,
  rate: Hertz,
  settings: Partial<StringOptions> = {},
): Float32Array {
  const options = { ...FINGERED_STRING, ...settings };
  const scheme = schemeFor(frequencyOf(pitch), rate, options);
  const { segments } = scheme;
  const triangle = new Float64Array(segments + 1).map((_, i) => {
    return Math.min(i / segments / options.pluckPosition, (1 - i / segments) / (1 - options.pluckPosition));
  });
  // A pulled string starts at rest in a triangle; a struck one starts straight, and moving near the blow.
  const shapes = options.struck
    ? [triangle.map(() => 0), triangle.map((height) => -(height ** 12))]
    : [triangle, triangle.slice()];
  const instants = shapes.map((height): Instant => ({ height, bend: new Float64Array(segments + 1) }));
  instants.forEach(measureBend);
  const swing = options.struck ? (0.03 * segments) / Math.sqrt(scheme.tension) : 1;
  const frets = triangle.map((_, i) => {
    const fromNut = (1 - i / segments) / (1 - BEYOND_FRETS);
    return fromNut > 1 ? -Infinity : -options.action * swing * (0.08 + 0.92 * fromNut);
  });

  const pickup = Math.floor(options.pickupPosition * segments);
  const beyond = options.pickupPosition * segments - pickup;
  const heightAtPickup = ({ height }: Instant): number => (1 - beyond) * height[pickup] + beyond * height[pickup + 1];
  const output = new Float32Array(Math.round(duration * rate));
  for (let n = 0; n < output.length; n++) {
    const now = instants[n % 2];
    const next = instants[1 - (n % 2)];
    advance(scheme, frets, now, next);
    output[n] = heightAtPickup(next) - heightAtPickup(now);
  }
  Biquad.lowPass(rate, Math.min(options.brightness, 0.45 * rate)).process(output);
  const peak = output.reduce((largest, sample) => Math.max(largest, Math.abs(sample)), Number.MIN_VALUE);
  return output.map((sample) => sample / peak);
}
