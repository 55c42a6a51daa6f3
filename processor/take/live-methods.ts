// A live estimator, run over a take.
import type { Settings } from '../../music/parameters';
import { NO_PITCH } from '../../music/pitch';
import type { Pitch, Seconds } from '../../music/units';
import { HOP, HOP_SECONDS, hopsIn } from '../dsp/analysis-rate';
import { Gate } from '../dsp/gate';
import { AttackMeter } from '../onset/attack-meter';
import type { Beginning, Estimator } from '../pitch/estimator';
import type { Method } from './method';
import type { Work } from './work';

/** A note as a live estimator sent it. */
export interface Proposal {
  readonly beginning: Beginning;
  readonly pitch: Pitch;
  readonly onset: Seconds;
  readonly decided: Seconds;
  released: Seconds;
}

/** Silence after the take, in which its last note can end. */
const RUN_OUT = hopsIn(0.2);
const HOPS_PER_REPORT = 256;

/** `afterHop` is called for each hop, to look into the estimator. */
export function* propose(
  samples: Float32Array,
  estimator: Estimator,
  settings: Settings,
  afterHop?: (hop: number) => void,
): Work<Proposal[]> {
  const gate = new Gate();
  const attack = new AttackMeter();
  const hop = new Float32Array(HOP);
  const hopCount = Math.ceil(samples.length / HOP) + RUN_OUT;
  const proposals: Proposal[] = [];
  estimator.configure(settings);
  gate.setThreshold(settings.gate);
  for (let index = 0; index < hopCount; index++) {
    for (let i = 0, at = index * HOP; i < HOP; i++, at++) hop[i] = at < samples.length ? samples[at] : 0;
    gate.hear(hop);
    attack.hear(hop);
    const beginning = estimator.hear(hop, gate.isOpen);
    const time = (index + 1) * HOP_SECONDS;
    if (beginning) {
      attack.measure(estimator.delay);
      proposals.push({
        beginning,
        pitch: estimator.pitch,
        onset: Math.max(0, time - attack.age),
        decided: time,
        released: time,
      });
    }
    if (estimator.pitch !== NO_PITCH) proposals[proposals.length - 1].released = time;
    afterHop?.(index);
    if (index % HOPS_PER_REPORT === 0) yield index / hopCount;
  }
  return proposals;
}

/** A paper's estimator as published, with each onset put back on its attack. */
export function liveMethod(createEstimator: () => Estimator): Method {
  return function* (samples, brief) {
    const proposals = yield* propose(samples, createEstimator(), brief.settings);
    return proposals.map(({ pitch, onset, released }) => ({ pitch, onset, offset: released }));
  };
}
