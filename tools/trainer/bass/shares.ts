/** The share of bass parts that have each trait. A recipe sets them. */
export interface PartShares {
  /** The bass is an excerpt of a real part, a synthesiser, or a sum of modes. Otherwise it is spliced from single notes. */
  readonly real: number;
  readonly synth: number;
  readonly modal: number;
  /** Those notes are restrung, from a soundfont, or from the string model. Otherwise they are as recorded. */
  readonly restrung: number;
  readonly soundfont: number;
  readonly modelled: number;
  /** Before any of that: the bass is a recorded double bass. */
  readonly doubleBass?: number;

  /** The melody lies where most bass lines do; it plays each pitch several times. */
  readonly low: number;
  readonly driving: number;
  /** It often steps by a semitone, and is played so hard that a step down begins at the pitch before. */
  readonly chromatic?: number;

  /** The player slaps and pops; or plays legato with the tone rolled off. */
  readonly slapped: number;
  readonly dark: number;
  readonly slow: number;
  readonly steady: number;
  readonly resting: number;
  /** The player often slides from note to note; or into a note, from a fret that is only touched. */
  readonly sliding: number;
  readonly slidingIn: number;
  /** A repeated note has no gap. */
  readonly seamless: number;
  readonly tremolo: number;
  readonly bends: number;
  readonly doubleStops: number;
  readonly harmonics: number;
  /** The hands are as noisy as ever, though the rig raises faint sounds. */
  readonly careless: number;

  /** The sound goes through a hollow body, a limiter, a valve stage or a fuzz, a recorded cabinet, and a chorus. */
  readonly upright: number;
  readonly limited: number;
  readonly driven: number;
  readonly fuzz: number;
  readonly cabinet: number;
  readonly chorus: number;
  readonly room: number;
  readonly hall: number;
}
