// What a DAW may play of a recorded part, and how the notes that are sent for it are scored.
import { NOTE_ON } from '../../music/midi';
import { type Note, pitchedNotes } from '../../music/note';
import type { Hertz, Seconds } from '../../music/units';
import { clipOf } from '../../score/clip';
import { concatenate, resample } from '../../processor/dsp/resampler';
import { fingerprintOf } from '../../processor/follow/fingerprint';
import { indexed, type SignIndex } from '../../processor/follow/sign-index';
import { Engine } from '../../processor/live/engine';
import type { Clip } from '../../music/clip';
import { takeFrom } from '../../processor/take/take';
import { transcribe } from '../../processor/take/transcribe';
import { range } from '../../util/arrays';
import { Random } from '../../util/random';
import { quantile, sum } from '../../util/statistics';
import type { Recording } from '../corpus/corpus';

const RATE: Hertz = 48_000;
const BLOCK = 128;
/** The take is moved up by this, so that its notes can be told from the tracker's. */
const SHIFT = 48;
const LOWEST_SHIFTED = 70;
const SETTLING: Seconds = 1;
const MATCHING = { earliest: -0.01, latest: 0.1, onTime: 0.015 };
/** Its bars are pasted, so one half of it is not the other played again. */
const PASTED = 'real/beatles';

export const FIGURES = ['right', 'soon', 'onTime', 'ghosts', 'ms90'] as const;
export type Figure = (typeof FIGURES)[number];

export interface Part {
  readonly name: string;
  readonly samples: Float32Array;
  readonly duration: Seconds;
  readonly notes: readonly Note[];
}

interface Region {
  readonly from: Seconds;
  readonly until: Seconds;
  readonly speed?: number;
  /** The silence before it. */
  readonly rest?: Seconds;
}

interface Scene {
  readonly figures: readonly Figure[];
  regions(part: Part): Region[];
  /** The region that is the take, if not the whole part. */
  taken?(part: Part): Region;
  /** What is played differs from the take by a sound at this share of its level. */
  readonly foreign?: number;
}

/** As many pieces of two seconds, from places that are the same in every run. */
function piecesOf({ duration }: Part, count: number, rest: Seconds, earliest: Seconds = 0): Region[] {
  const random = new Random(count);
  return range(1, count)
    .map(() => earliest + random.next() * (duration - earliest - 2))
    .map((from) => ({ from, until: from + 2, rest }));
}

/** Half a second from each attack of one pitch. */
function attacksOf({ notes }: Part): Region[] {
  const attacks = notes.slice(1, -4).filter(({ pitch }) => pitch === notes[1].pitch);
  return attacks.map(({ onset }) => ({ from: onset - 0.002, until: onset + 0.5, rest: 0.3 }));
}

export const SCENES: Record<string, Scene> = {
  Drift: {
    figures: ['right', 'ms90'],
    regions: ({ duration }) =>
      [1.002, 0.9961, 1.0078, 0.9905, 1.01].map((speed, i) => ({
        from: (i * duration) / 5,
        until: ((i + 1) * duration) / 5,
        speed,
      })),
  },
  Starts: { figures: ['soon', 'ghosts'], regions: (part) => piecesOf(part, 8, 0.3) },
  Cuts: { figures: ['soon', 'ghosts'], regions: (part) => piecesOf(part, 9, 0) },
  Replays: { figures: ['soon'], regions: (part) => piecesOf(part, 2, 0.3).flatMap((piece) => [piece, piece, piece]) },
  Loops: {
    figures: ['onTime', 'ghosts'],
    regions: ({ notes }) => {
      const first = notes[Math.floor(notes.length / 3)];
      const last = notes.find(({ onset }) => onset > first.onset + 2) ?? first;
      return range(1, 8).map(() => ({ from: first.onset - 0.002, until: last.onset - 0.002 }));
    },
  },
  Bleed: {
    figures: ['right'],
    foreign: 0.2,
    regions: ({ duration }) => [{ from: 0, until: Math.min(duration, 16) }],
  },
  Trimmed: {
    figures: ['onTime', 'ghosts'],
    taken: (part) => attacksOf(part)[0],
    regions: (part) => attacksOf(part).slice(0, part.name === PASTED ? 1 : 12),
  },
  Sampler: {
    figures: ['ghosts'],
    regions: ({ notes }) =>
      range(1, 30)
        .map((i) => 1 + ((7 * i) % (notes.length - 2)))
        .map((i) => ({
          from: notes[i].onset - 0.002,
          until: Math.min(notes[i].onset + 1, notes[i + 1].onset - 0.002),
        })),
  },
  'By hand': {
    figures: ['ghosts'],
    taken: ({ duration }) => ({ from: 0, until: duration / 2 }),
    regions: (part) =>
      part.name === PASTED
        ? []
        : [{ from: part.duration / 2, until: part.duration }, ...piecesOf(part, 10, 0.3, part.duration / 2)],
  },
};

export async function partOf({ name, samples, rate }: Recording): Promise<Part> {
  const { notes } = await transcribe(takeFrom([samples], rate), {});
  const shifted = pitchedNotes(notes).map((note) => ({ ...note, pitch: note.pitch + SHIFT }));
  return { name, samples: resample(samples, rate, RATE), duration: samples.length / rate, notes: shifted };
}

/** Speed comes from samples that are skipped or repeated between blocks, as in WAM Studio. It is 9 dB down, in 16 bits. */
function soundOf(samples: Float32Array, { from, until, speed = 1, rest = 0 }: Region): Float32Array {
  const starts = range(0, Math.floor(((until - from) * RATE) / speed / BLOCK) - 1).map((i) =>
    Math.round(from * RATE + i * BLOCK * speed),
  );
  const silence = new Float32Array(BLOCK * Math.round((rest * RATE) / BLOCK));
  return concatenate([silence, ...starts.map((start) => samples.subarray(start, start + BLOCK))]).map(
    (sample) => Math.round(0.35 * sample * 2 ** 15) / 2 ** 15,
  );
}

/** The take's notes that the engine sends. */
function play(index: SignIndex, clip: Clip, sound: Float32Array): Pick<Note, 'onset' | 'pitch'>[] {
  const sent: Pick<Note, 'onset' | 'pitch'>[] = [];
  let at = 0;
  const sendMidi = (status: number, pitch: number, _: number, frame: number): void => {
    if (status === NOTE_ON && pitch >= LOWEST_SHIFTED)
      sent.push({ onset: (at + Math.max(frame, BLOCK)) / RATE, pitch });
  };
  const sink = { sendMidi, blockTime: 0, hasWamSynth: false, playWamSynth: (): void => undefined };
  const engine = new Engine(RATE, sink, { postMessage: (): void => undefined });
  engine.handle({ kind: 'fingerprint', index });
  engine.handle({ kind: 'followedClip', clip });
  const output = [new Float32Array(BLOCK)];
  for (; at + BLOCK <= sound.length; at += BLOCK) engine.process([[sound.subarray(at, at + BLOCK)]], output, 0, BLOCK);
  return sent;
}

/** For each note that was due, how long its region had played and how far off it was sent; and the notes that were not due. */
function tally(scene: Scene, part: Part): { due: { age: Seconds; error: Seconds }[]; ghosts: number } {
  const regions = scene.regions(part);
  const { samples, duration } = part;
  // The part itself, backward, stands for the instruments that one side of a mix has more of.
  const heard = samples.map((sample, i) => sample + (scene.foreign ?? 0) * samples[samples.length - 1 - i]);
  const sounds = regions.map((region) => soundOf(heard, region));
  const taken = scene.taken?.(part) ?? { from: 0, until: duration };
  const audio = samples.subarray(Math.round(taken.from * RATE), Math.round(taken.until * RATE));
  const notes = part.notes.filter(({ onset }) => onset >= taken.from && onset < taken.until);
  const clip = clipOf(notes, (time) => time - taken.from, { bendRange: 0, bendsSlurs: false, isLegato: false });
  const unmatched = new Set(play(indexed(fingerprintOf(takeFrom([audio], RATE))), clip, concatenate(sounds)));
  const claim = (pitch: number, earliest: Seconds, latest: Seconds): Seconds => {
    const note = [...unmatched].find((each) => each.pitch === pitch && each.onset >= earliest && each.onset <= latest);
    return note && unmatched.delete(note) ? note.onset : Infinity;
  };
  const placed = regions.flatMap(({ from, until, speed = 1 }, i) => {
    const end = sum(sounds.slice(0, i + 1).map(({ length }) => length)) / RATE;
    const start = end - (BLOCK * Math.floor(((until - from) * RATE) / speed / BLOCK)) / RATE;
    const since = regions[i - 1]?.until === from ? 0 : start;
    return notes
      .filter(({ onset, offset }) => offset > from && onset < until && from < taken.until)
      .map(({ onset, offset, pitch }) => ({
        pitch,
        start,
        end,
        since,
        onset: start + (onset - from) / speed,
        offset: start + (offset - from) / speed,
      }));
  });
  const due = placed
    .filter(({ onset, start }) => onset >= start)
    .map((note) => ({
      ...note,
      error: Math.abs(claim(note.pitch, note.onset + MATCHING.earliest, note.onset + MATCHING.latest) - note.onset),
    }));
  // A note that is taken up late is no ghost.
  for (const { pitch, onset, offset, start, end } of placed)
    claim(pitch, Math.max(start + MATCHING.earliest, onset), Math.min(end, offset));
  return {
    due: due
      .filter(({ onset, end }) => onset < end - 0.03)
      .map(({ onset, since, error }) => ({ age: onset - since, error })),
    ghosts: unmatched.size,
  };
}

export function measure(scene: Scene, parts: readonly Part[]): Record<Figure, number> {
  const tallies = parts.map((part) => tally(scene, part));
  const due = tallies.flatMap((each) => each.due);
  const [first, settled] = [true, false].map((isFirst) =>
    due.filter(({ age }) => age < SETTLING === isFirst).map(({ error }) => error),
  );
  const percent = (errors: number[], within: Seconds): number =>
    (100 * errors.filter((error) => error <= within).length) / errors.length;
  return {
    right: percent(settled, MATCHING.latest),
    soon: percent(first, MATCHING.latest),
    onTime: percent(first, MATCHING.onTime),
    ghosts: sum(tallies.map(({ ghosts }) => ghosts)),
    ms90: 1000 * quantile(settled.filter(Number.isFinite), 0.9),
  };
}
