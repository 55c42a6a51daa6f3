import type { Seconds } from '../../../music/units';
import { clamp } from '../../../util/math';
import { untimedDamage } from '../errors';
import { type Decoded, durationOf, framesIn, type Timeline } from '../timeline';

interface TimedPacket {
  readonly at: Seconds;
  readonly duration: Seconds;
  readonly sound: Decoded | undefined;
}

/** A jump must show in this many packets in a row, since a recorder may stamp them by a clock that jitters. */
const WINDOW = 24;
/** Matroska may give this many packets one timestamp. */
const LACE = 8;
/** Less than a packet of any usual codec, and more than the rounding of its time. */
const SHORTEST_JUMP: Seconds = 0.015;
const LONGEST_OVERLAP: Seconds = 0.5;
/** In seconds a second: the most by which a recorder's clock and its converter's differ. */
const FASTEST_DRIFT = 0.001;

/**
 * Places packets by their timestamps. Their sound runs on unbroken while the timestamps only jitter or drift,
 * since a correction would cut into a note. A lasting jump is damage.
 */
export class PacketClock {
  private readonly queue: TimedPacket[] = [];
  private hasBegun = false;
  /** How far the timestamps have come to be ahead of the sound. */
  private drift: Seconds = 0;

  constructor(private readonly timeline: Timeline) {}

  add(at: Seconds, duration: Seconds, sound: Decoded | undefined): void {
    if (sound && framesIn(sound) === 0) return;
    if (!this.hasBegun) this.timeline.time = at;
    this.hasBegun = true;
    this.queue.push({ at, duration: sound ? durationOf(sound) : duration, sound });
    if (this.queue.length === WINDOW) this.placeFirst();
  }

  flush(): void {
    while (this.queue.length > 0) this.placeFirst();
  }

  private placeFirst(): void {
    const { timeline, queue } = this;
    const jump = this.lastingLead();
    const shortest = queue.length > LACE ? SHORTEST_JUMP : LONGEST_OVERLAP;
    const [{ sound, duration }] = queue.splice(0, 1);
    if (jump < -LONGEST_OVERLAP) throw untimedDamage(timeline.time);
    if (Math.abs(jump) > shortest) timeline.lose(jump);
    else this.drift += clamp(jump, -FASTEST_DRIFT * duration, FASTEST_DRIFT * duration);
    timeline.addPacket(sound, duration);
  }

  /** By how much every waiting packet is stamped later than its sound would go; negative if every one is earlier. */
  private lastingLead(): Seconds {
    let [time, least, most] = [this.timeline.time + this.drift, Infinity, -Infinity];
    for (const { at, duration } of this.queue) {
      least = Math.min(least, at - time);
      most = Math.max(most, at - time);
      time += duration;
    }
    return clamp(0, least, most);
  }
}
