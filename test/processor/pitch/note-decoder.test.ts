import { describe, expect, it } from 'vitest';
import { defaultSettings } from '../../../music/parameters';
import { NO_PITCH } from '../../../music/pitch';
import { HOP_SECONDS, hopsIn } from '../../../processor/dsp/analysis-rate';
import { NoteDecoder } from '../../../processor/pitch/hybrid/note-decoder';
import { Probabilities } from '../../../processor/pitch/hybrid/probabilities';
import { RULES } from '../../../processor/pitch/hybrid/rules';

const [LOW_E, HIGH_G] = [28, 55];

/** It accepts a risk of 4%. `riskScale` stands for the ghost guard. */
function decoderWith({ riskScale = 1, ...settings } = {}) {
  const decoder = new NoteDecoder(RULES, { riskScale: () => riskScale });
  decoder.configure({ ...defaultSettings(), confidence: 0.96, ...settings });
  return decoder;
}

/** Gives the same probabilities for some seconds, and returns the notes that begin, each with its delay in ms. */
function feed(decoder, seconds, { pitch = LOW_E, onset = 0, held = 0, silence = 1 - onset - held }) {
  const probabilities = Object.assign(new Probabilities(), { likeliest: pitch, silence });
  probabilities.onset[pitch] = onset;
  probabilities.held[pitch] = held;
  const notes = [];
  for (let hop = 0; hop < hopsIn(seconds); hop++) {
    probabilities.age = hop * HOP_SECONDS;
    const kind = decoder.update(probabilities);
    if (kind) notes.push({ kind, pitch: decoder.pitch, ms: Math.round(1000 * probabilities.age) });
  }
  return notes;
}

function sustaining() {
  const decoder = decoderWith();
  feed(decoder, 0.05, { onset: 0.99 });
  feed(decoder, 0.05, { held: 0.99 });
  return decoder;
}

it('goes from silent through attack and sustain to silent', () => {
  const decoder = decoderWith();
  const states = [{}, { onset: 0.99 }, { held: 0.99 }, { held: 0.99 }, {}].map((probabilities) => {
    feed(decoder, 0.02, probabilities);
    return [decoder.state, decoder.pitch];
  });
  expect(states).toEqual([
    ['silent', NO_PITCH],
    ['attack', LOW_E],
    ['sustain', LOW_E],
    ['sustain', LOW_E],
    ['silent', NO_PITCH],
  ]);
});

describe('an onset', () => {
  it('is sent at once if it is sure, and only once', () => {
    expect(feed(decoderWith(), 0.1, { onset: 0.97 })).toEqual([{ kind: 'plucked', pitch: LOW_E, ms: 0 }]);
  });

  // The risk that is allowed is 4% at 1.35 periods, and doubles in 12 ms. Hops are 2.7 ms apart.
  it.each([
    { pitch: HIGH_G, onset: 0.94, ms: 16 },
    { pitch: HIGH_G, onset: 0.95, ms: 13 },
    { pitch: 47, onset: 0.94, ms: 19 },
  ])('of note $pitch with a probability of $onset waits $ms ms', ({ ms, ...probabilities }) => {
    expect(feed(decoderWith(), 0.1, { ...probabilities })[0].ms).toBe(ms);
  });

  it('that is faint waits until its share of the allowed risk has grown', () => {
    expect(feed(decoderWith({ riskScale: 0.5 }), 0.1, { pitch: HIGH_G, onset: 0.97 })[0].ms).toBe(16);
  });

  it('that the guard vetoes is never sent', () => {
    expect(feed(decoderWith({ riskScale: 0 }), 0.1, { onset: 1 })).toEqual([]);
  });

  it('below the range is never sent', () => {
    expect(feed(decoderWith({ range: 1 }), 0.1, { pitch: 24, onset: 1 })).toEqual([]);
  });

  it('waits after two wrong notes', () => {
    const decoder = decoderWith();
    for (const pitch of [47, 40, 48, 35]) feed(decoder, pitch % 5 ? 0.04 : 0.2, { pitch, onset: 1 });
    feed(decoder, 0.1, {});
    // Just under 2 errors divide the 4% by 4 ** 1.4. It is back at 1% after 0.8 doublings.
    expect(feed(decoder, 0.1, { pitch: HIGH_G, onset: 0.99 })[0].ms).toBe(19);
  });

  it('does not wait because the tails of slides gave way to plucked notes', () => {
    const decoder = decoderWith();
    for (const pitch of [40, 35, 38]) {
      expect(feed(decoder, 0.05, { pitch: pitch + 7, held: 1 })).toHaveLength(1);
      feed(decoder, 0.2, { pitch, onset: 1 });
    }
    expect(feed(decoder, 0.1, { onset: 0.97 })[0].ms).toBe(0);
  });
});

it('sends a note whose onset it missed after eight hops, but not one that the gate has ended', () => {
  const decoder = decoderWith();
  expect(feed(decoder, 0.1, { held: 1 })).toEqual([{ kind: 'slurred', pitch: LOW_E, ms: 21 }]);
  decoder.mute();
  expect(feed(decoder, 0.1, { held: 1 })).toEqual([]);
});

it('does not strike the sounding note again while the network is split between onset and held', () => {
  expect(feed(sustaining(), 0.1, { onset: 0.4, held: 0.59 })).toEqual([]);
});

it('strikes the sounding note again for a new onset', () => {
  expect(feed(sustaining(), 0.1, { onset: 0.99 })).toEqual([{ kind: 'plucked', pitch: LOW_E, ms: 0 }]);
});
