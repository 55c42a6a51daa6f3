import { arrange } from '../../score/piece';

/** Two bars of quarters at 120, with every mark that can be written. */
export const MARKED_NOTES = [
  [38, {}],
  [40, { technique: 'hammer' }],
  [38, { technique: 'pull', vibrato: true }],
  [36, {}],
  [43, { technique: 'slide', slideOff: 'down' }],
  [45, { dead: true }],
  [45, { bend: 2, bendRelease: true }],
  [47, { bend: 0.5, slideOff: 'up' }],
].map(([pitch, marks], i) => ({ onset: i / 2, offset: (i + 1) / 2, pitch, velocity: 90, ...marks }));

/** The second is tied over the bar line. */
export const SLID_IN_NOTES = [
  { onset: 0, offset: 1.5, pitch: 43, velocity: 90, slideIn: 'up' },
  { onset: 1.5, offset: 2.5, pitch: 38, velocity: 90, slideIn: 'down', slideOff: 'down' },
];

export const pieceWith = (notes) => arrange(notes, { bpm: 120, downbeat: 0, key: 'C', title: 'Marks' });
