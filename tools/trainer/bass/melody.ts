// The pitches of a bass line: from a pedal note or a riff, which can be foreseen, to notes at random, which cannot.
import { SCALES } from '../../../music/scales';
import type { Pitch } from '../../../music/units';
import { HIGHEST_PITCH, LOWEST_PITCH } from '../../../processor/networks/live/shape';
import { range } from '../../../util/arrays';
import { clamp, modulo } from '../../../util/math';
import type { Random } from '../../../util/random';

const STEPS = [-2, -2, -1, -1, 1, 1, 2, 2, -3, 3, -4, 4];
const LEAPS = [-12, 12, -12, 12, -7, 7, -5, 5, -5, 5];
const KEYS = SCALES.filter(({ label }) => ['Major', 'Minor', 'Minor pentatonic', 'Blues'].includes(label));

type Melody = Generator<Pitch, never>;

function anyPitch(random: Random): Pitch {
  const choice = random.next();
  if (choice < 0.55) return random.integer(26, 45);
  return choice < 0.85 ? random.integer(23, 62) : random.integer(LOWEST_PITCH, HIGHEST_PITCH);
}

function* atRandom(random: Random): Melody {
  for (let pitch = anyPitch(random); ;) {
    yield pitch;
    const choice = random.next();
    const next = choice < 0.2 ? pitch : pitch + random.pick(choice < 0.5 ? STEPS : LEAPS);
    pitch = choice < 0.72 && next >= 23 && next <= 70 ? next : anyPitch(random);
  }
}

/** Within reach of the hand, mostly by small steps, and now and then by a chromatic one. */
function* inKey(random: Random): Melody {
  const lowest = random.chance(0.75) ? random.integer(23, 34) : random.integer(34, 50);
  const [root, scale] = [random.integer(0, 11), random.pick(KEYS).degrees];
  const tones = range(lowest, lowest + random.integer(8, 20)).filter((each) => scale.includes(modulo(each - root, 12)));
  const [repeating, chromatic] = [0.5 * random.next(), random.between(0.03, 0.25)];
  for (let degree = random.integer(0, tones.length - 1), pitch = tones[degree]; ;) {
    yield pitch;
    if (random.chance(repeating)) continue;
    if (random.chance(chromatic)) {
      pitch = clamp(pitch + random.pick([-1, 1]), LOWEST_PITCH, HIGHEST_PITCH);
      continue;
    }
    const step = random.chance(0.55) ? random.pick([-2, -1, -1, 1, 1, 2]) : random.integer(0, tones.length);
    degree = modulo(degree + step, tones.length);
    pitch = tones[degree];
  }
}

/** It is varied, and follows the chords. */
function* riff(random: Random): Melody {
  const tones = inKey(random);
  const pattern = range(1, random.integer(3, 14)).map(() => tones.next().value);
  const variation = random.logBetween(0.05, 0.3);
  for (let shift = 0; ; shift = random.chance(0.25) ? random.pick([0, 0, 5, 7, -2, 2, -1, 1, 3]) : shift) {
    for (const pitch of pattern) {
      const played = random.chance(variation)
        ? random.pick([tones.next().value, pitch + shift + random.pick([-1, 1])])
        : pitch + shift;
      yield clamp(played, LOWEST_PITCH, HIGHEST_PITCH);
    }
  }
}

function* pedalNotes(random: Random): Melody {
  const roots = random.chance(0.5) ? inKey(random) : riff(random);
  const longest = random.pick([4, 8, 8, 16]);
  for (;;) {
    const root = roots.next().value;
    yield* Array<Pitch>(random.integer(1, longest)).fill(root);
    if (random.chance(0.4)) yield clamp(root + random.pick([-1, -1, 1, -2, 2]), LOWEST_PITCH, HIGHEST_PITCH);
  }
}

export function composeMelody(random: Random): Melody {
  return random.pick([atRandom, atRandom, atRandom, inKey, inKey, inKey, riff, riff, pedalNotes, pedalNotes])(random);
}
