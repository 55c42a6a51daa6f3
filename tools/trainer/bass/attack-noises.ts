import { frequencyOf } from '../../../music/pitch';
import type { Hertz, Seconds } from '../../../music/units';
import { ANALYSIS_RATE, samplesIn } from '../../../processor/dsp/analysis-rate';
import type { Random } from '../../../util/random';
import { addKnock } from '../effects';
import type { Stroke } from './stroke';

/** What one player's attacks add to the string's own sound. */
export class AttackNoises {
  private readonly buzzing: number;
  /** How loudly a thumb, or a string that is pulled and let go, strikes the last fret. */
  private readonly slapping: number;
  /** How loudly the pick scrapes before it lets go, and how hard the string thumps when it does. */
  private readonly scraping: number;
  private readonly thumping: number;
  private readonly thumpFrequency: Hertz;

  constructor(
    private readonly scene: Float32Array,
    isSlapped: boolean,
    private readonly random: Random,
  ) {
    this.slapping = isSlapped ? random.logBetween(0.6, 4) : 0;
    this.buzzing = random.chance(0.12) ? random.logBetween(0.3, 2.5) : 0;
    this.scraping = random.chance(0.25) ? random.logBetween(0.1, 0.9) : 0;
    this.thumping = random.chance(0.2) ? random.logBetween(0.3, 1.6) : 0;
    this.thumpFrequency = random.logBetween(45, 130);
  }

  add({ onset, pitch, gain, rattle, touch }: Stroke): void {
    const { random } = this;
    const buzzing =
      rattle * random.between(0.7, 3.5) + (random.chance(0.7) ? this.buzzing * random.between(0.4, 1) : 0);
    if (buzzing > 0) this.buzz(onset + random.between(0.4, 0.7) / frequencyOf(pitch), gain, buzzing);
    if (this.scraping > 0 && random.chance(0.7)) this.scrape(onset, touch, gain);
    if (this.thumping > 0) this.thump(onset, gain);
    if (this.slapping > 0) this.slap(onset, gain);
  }

  /** A crack, and the thud of the string's part behind it. */
  private slap(onset: Seconds, gain: number): void {
    const { random, scene } = this;
    const level = gain * this.slapping * random.between(0.4, 1);
    const at = onset + random.between(0, 0.002);
    addKnock(scene, at, random.logBetween(1500, 5000), random.logBetween(0.0008, 0.008), level, random);
    addKnock(
      scene,
      onset,
      random.logBetween(100, 700),
      random.logBetween(0.002, 0.01),
      0.4 * level * random.next(),
      random,
    );
  }

  /** A string that strikes the frets: noise in bursts, at the crests of the wave, dying away. */
  private buzz(from: Seconds, gain: number, buzzing: number): void {
    const { random, scene } = this;
    const fall = Math.exp(-1 / (ANALYSIS_RATE * random.logBetween(0.025, 0.15)));
    const side = random.pick([-1, 1]);
    let strength = buzzing;
    let burst = 0;
    let previous = 0;
    let noise = 0;
    const brightness = random.logBetween(0.25, 1);
    for (let i = samplesIn(from); i < scene.length && strength > 0.01; i++, strength *= fall) {
      burst = Math.max(side * scene[i] - 0.15 * gain, 0.97 * burst);
      noise += brightness * ((random.next() - 0.5) / brightness ** 0.75 - noise);
      scene[i] += strength * burst * (noise - 0.6 * previous);
      previous = noise;
    }
  }

  /** A pick that crackles across the windings before it lets go with a click, while the old note may still ring. */
  private scrape(onset: Seconds, touch: Seconds, gain: number): void {
    const { random, scene } = this;
    const from = onset - touch - random.between(0.003, 0.015);
    for (let at = from; at < onset; at += random.logBetween(0.0005, 0.005)) {
      addKnock(
        scene,
        at,
        random.logBetween(500, 5000),
        random.logBetween(0.0003, 0.002),
        gain * this.scraping * random.logBetween(0.2, 1),
        random,
      );
    }
    addKnock(
      scene,
      from,
      random.logBetween(80, 600),
      random.logBetween(0.003, 0.015),
      gain * this.scraping * random.next(),
      random,
    );
    addKnock(
      scene,
      onset,
      random.logBetween(800, 5000),
      random.logBetween(0.0003, 0.002),
      3 * gain * this.scraping * random.next(),
      random,
    );
  }

  /** The body and the pickup answer a heavy finger with a few swings of their own. */
  private thump(onset: Seconds, gain: number): void {
    const { random, scene } = this;
    const step = (2 * Math.PI * this.thumpFrequency * random.logBetween(0.9, 1.1)) / ANALYSIS_RATE;
    const fall = Math.exp(-1 / (ANALYSIS_RATE * random.logBetween(0.006, 0.02)));
    let strength = gain * this.thumping * random.between(0.5, 1) * random.pick([-1, 1]);
    for (
      let first = samplesIn(onset), i = first;
      i < scene.length && Math.abs(strength) > 0.002;
      i++, strength *= fall
    ) {
      scene[i] += strength * Math.sin(step * (i - first));
    }
  }
}
