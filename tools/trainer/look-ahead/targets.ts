// What the look-ahead network is to say in each frame of a labelled scene.
import type { Pitch, Seconds } from '../../../music/units';
import { LANES } from '../../../processor/kernel/constants';
import type { Label } from '../../../processor/loss-and-targets/scene';
import { isTrackable, LOWEST_PITCH, PITCH_COUNT } from '../../../processor/networks/live/shape';
import * as CLASS from '../../../processor/networks/look-ahead/shape';
import { firstIndexWhere, range } from '../../../util/arrays';
import { clamp } from '../../../util/math';

/** With a probability of `share`, the frame belongs to one of `classes`. */
export interface Target {
  readonly share: number;
  readonly classes: readonly number[];
}

/** From `start` until the next phase, any of `classes` is right. Where there are none, nothing is taught. */
interface Phase {
  readonly start: Seconds;
  readonly classes: readonly number[];
}

/** A slur that glides for longer than this is a slide. */
const LONGEST_SLUR: Seconds = 0.025;
/** A slide is heard to arrive after this share of its last glide. */
const ARRIVAL = 0.8;
const RAMP_FRAMES = 1.25;
const NO_ONSET = [...range(0, PITCH_COUNT - 1).map((row) => row * LANES), CLASS.SILENCE, CLASS.RISING, CLASS.FALLING];

function classesOf(pitch: Pitch, ...outputs: number[]): number[] {
  return isTrackable(pitch) ? outputs.map((output) => (pitch - LOWEST_PITCH) * LANES + output) : [];
}

function isSlide({ kind, glide = 0 }: Label, before: Label | undefined): boolean {
  return kind === 'slurred' && (before?.kind === 'passing' || glide > LONGEST_SLUR);
}

function arrivalOf({ onset, glide = 0 }: Label): Seconds {
  return onset + ARRIVAL * glide;
}

function onsetOf(label: Label, before: Label | undefined): Phase[] {
  const { kind, pitch, onsetTolerance } = label;
  if (kind === 'passing' || kind === 'unknown') return [];
  if (kind === 'dead') return [{ start: label.onset, classes: [CLASS.DEAD] }];
  const known = kind === 'plucked' ? CLASS.PLUCKED : isSlide(label, before) ? CLASS.SLID : CLASS.SLURRED;
  const outputs = onsetTolerance ? [CLASS.PLUCKED, CLASS.SLURRED, CLASS.SLID] : [known];
  return [{ start: arrivalOf(label), classes: classesOf(pitch, ...outputs) }];
}

function phasesOf(label: Label, before: Label | undefined): Phase[] {
  const { kind, onset, offset, pitch, offsetTolerance = 0 } = label;
  if (kind === 'unknown') return [{ start: onset, classes: [] }];
  if (kind === 'dead') return [{ start: onset, classes: [CLASS.SILENCE] }];
  const sliding = [pitch > (before?.pitch ?? pitch) ? CLASS.RISING : CLASS.FALLING];
  const sounding = kind === 'passing' ? sliding : classesOf(pitch, CLASS.HELD);
  return [
    ...(isSlide(label, before) ? [{ start: onset, classes: sliding }] : []),
    { start: kind === 'passing' ? onset : arrivalOf(label), classes: sounding },
    { start: offset, classes: label.onsetTolerance ? NO_ONSET : [...sounding, CLASS.SILENCE] },
    { start: offset + offsetTolerance, classes: label.onsetTolerance ? NO_ONSET : [CLASS.SILENCE] },
  ];
}

export class Targets {
  private readonly onsets: Phase[];
  private readonly phases: Phase[];

  constructor(labels: readonly Label[]) {
    this.onsets = labels.flatMap((label, i) => onsetOf(label, labels[i - 1]));
    // A note that rings on under the next one is no longer the line's.
    const phases = labels.flatMap((label, i) => {
      const next = labels.at(i + 1);
      const end = !next ? Infinity : next.kind === 'passing' || isSlide(next, label) ? next.onset : arrivalOf(next);
      return phasesOf(label, labels[i - 1]).filter(({ start }) => start < end);
    });
    this.phases = [{ start: -Infinity, classes: [CLASS.SILENCE] }, ...phases];
  }

  at(frame: number): Target[] {
    const time = frame * CLASS.FRAME_SECONDS;
    const reach = (CLASS.ONSET_FRAMES + RAMP_FRAMES) / 2;
    const { classes } = this.phases[firstIndexWhere(this.phases, ({ start }) => start > time) - 1];
    const onset = this.onsets.at(
      firstIndexWhere(this.onsets, ({ start }) => start > time - reach * CLASS.FRAME_SECONDS),
    );
    const share = onset ? clamp((reach - Math.abs(onset.start - time) / CLASS.FRAME_SECONDS) / RAMP_FRAMES, 0, 1) : 0;
    return [
      { share, classes: onset?.classes ?? [] },
      { share: 1 - share, classes: share > 0 && classes.length === 0 ? NO_ONSET : classes },
    ].filter((target) => target.share > 0 && target.classes.length > 0);
  }
}
