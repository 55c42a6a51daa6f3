// Which recordings the bass's networks may hear. The seven songs are never trained on: their licence forbids it.
import { type Recipe, whole, within } from '../recipe';

export const SONGS = '80srock beatles grunge punk reggae rockabilly zeppelin';

const FREE_PARTS = whole('real', 'bassguitar downtown rollin');
const KILLER = whole('notes', 'killer-finger');
const SOFT_UPRIGHT = whole('hard-notes', 'soft-upright');

export const BASS_SPLITS: Recipe['splits'] = {
  training: [
    ...whole(
      'notes',
      'flatwound-finger hollowbody jazz-finger six-finger six-flat-pick six-muted-pick six-round yamaha',
    ),
    ...whole('hard-notes', 'electric-upright jazz-staccato upright'),
    ...within([0, 0.7], KILLER),
    ...within([0, 0.5], SOFT_UPRIGHT),
    ...whole('noises', 'dead-flatwound fingers-flatwound'),
    ...within([0, 0.7], whole('noises', 'dead-killer fingers-killer')),
    ...within([0, 0.8], FREE_PARTS),
    ...whole('backing', 'response-ampeg response-celestion response-eminence response-plate'),
  ],
  validation: [
    ...whole('notes', 'dark-finger'),
    ...within([0.7, 1], [...KILLER, ...whole('noises', 'dead-killer fingers-killer')]),
    ...within([0.8, 1], FREE_PARTS),
    ...whole('backing', 'response-mesa response-spring'),
  ],
  report: [...whole('real', SONGS), ...within([0.5, 1], SOFT_UPRIGHT)],
};

/** The same, with a band. */
export const BAND_SPLITS: Recipe['splits'] = {
  ...BASS_SPLITS,
  training: [
    ...BASS_SPLITS.training,
    ...whole('backing', 'drums-2-break-beat drums-2-house-beat drums-2-intro-drums drums-2-toms drums-3-k-sn'),
    ...whole('backing', 'drums-3-slow-beat drums-4-breakbeat drums-4-end-drums drums-7-big-beat'),
    ...whole('backing', 'guitar-fear guitar-jazz-hop guitar-mayer guitar-pop-punk guitar-power guitar-raid'),
    ...whole('backing', 'keys-2-melody-pad keys-2-pluck keys-4-keys keys-4-mallet'),
    ...whole('backing', 'voice-2-vox-lead voice-3-vox-lead voice-4-vox-lead'),
  ],
  validation: [
    ...BASS_SPLITS.validation,
    ...whole(
      'backing',
      'drums-5-drums-outro drums-6-garage-beat guitar-jazz-trot guitar-tomb keys-5-pluck voice-5-bgvox',
    ),
  ],
};
