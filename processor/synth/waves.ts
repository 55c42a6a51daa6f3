// The oscillators' waveforms.

export const WAVES = ['Saw', 'Pulse', 'Sub', 'Triangle', 'Sine'] as const;
export type Wave = (typeof WAVES)[number];

/** The mean square of each. A pulse's is that of a middling width. */
export const WAVE_POWERS: Readonly<Record<Wave, number>> = {
  Saw: 1 / 3,
  Pulse: 0.85,
  Sub: 0.7,
  Triangle: 1 / 3,
  Sine: 1 / 2,
};

export const TABLE_SIZE = 2048;
/** The Sub wave is a sine, driven just enough to be heard on small speakers. */
const SUB_DRIVE = 2.2;

/** One cycle of a function of a sine, and the first point again. */
function tabulated(shape: (sine: number) => number): Float32Array {
  return new Float32Array(TABLE_SIZE + 1).map((_, i) => shape(Math.sin((2 * Math.PI * i) / TABLE_SIZE)));
}

/** The waves that have no step in them, whose harmonics die away long before they could alias. */
export const TABLES: Readonly<Partial<Record<Wave, Float32Array>>> = {
  Sub: tabulated((sine) => Math.tanh(SUB_DRIVE * sine)),
  Triangle: tabulated((sine) => (2 / Math.PI) * Math.asin(sine)),
  Sine: tabulated((sine) => sine),
};
