// A live estimator, run over a take.
import type { Settings } from '../../music/parameters';
import type { Pitch, Seconds } from '../../music/units';
import type { Work } from '../../util/work';
import { HOP, HOP_SECONDS, hopsIn } from '../dsp/analysis-rate';
import { Gate } from '../dsp/gate';
import { AttackMeter } from '../dsp/onset/attack-meter';
import type { Estimator, OnsetKind } from '../live/estimators/estimator';
import type { Method } from './method';

/** A note as a live estimator sent it. */
export interface LiveNote {
  readonly kind: OnsetKind;
  readonly pitch: Pitch;
  readonly onset: Seconds;
  readonly decided: Seconds;
  released: Seconds;
}

/** Silence after the take, in which its last note can end. */
const RUN_OUT = hopsIn(0.2);
const HOPS_PER_REPORT = 256;

/** `afterHop` is called for each hop, to look into the estimator. */
export function* runLive(
  samples: Float32Array,
  estimator: Estimator,
  settings: Settings,
  afterHop?: (hop: number) => void,
): Work<LiveNote[]> {
  const gate = new Gate();
  const attack = new AttackMeter();
  const hop = new Float32Array(HOP);
  const hopCount = Math.ceil(samples.length / HOP) + RUN_OUT;
  const notes: LiveNote[] = [];
  estimator.configure(settings);
  gate.setThreshold(settings.gate);
  for (let index = 0; index < hopCount; index++) {
    for (let i = 0, at = index * HOP; i < HOP; i++, at++) hop[i] = at < samples.length ? samples[at] : 0;
    gate.process(hop);
    attack.process(hop);
    const kind = estimator.process(hop, gate.isOpen);
    const time = (index + 1) * HOP_SECONDS;
    if (kind && kind !== 'passing' && kind !== 'dead') {
      attack.measure(estimator.delay);
      notes.push({
        kind,
        pitch: estimator.pitch,
        onset: Math.max(0, time - attack.age),
        decided: time,
        released: time,
      });
    }
    // A note ends where a slide leaves it.
    if (estimator.pitch === notes.at(-1)?.pitch) notes[notes.length - 1].released = time;
    afterHop?.(index);
    if (index % HOPS_PER_REPORT === 0) yield index / hopCount;
  }
  return notes;
}

/** A paper's estimator as published, with each onset put back on its attack. */
export function liveMethod(createEstimator: () => Estimator): Method {
  return function* (samples, options) {
    const notes = yield* runLive(samples, createEstimator(), options.settings);
    return notes.map(({ pitch, onset, released }) => ({ pitch, onset, offset: released }));
  };
}
