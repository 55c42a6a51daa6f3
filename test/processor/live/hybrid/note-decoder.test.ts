import { describe, expect, it } from 'vitest';
import { defaultSettings } from '../../../../music/parameters';
import { NO_PITCH } from '../../../../music/pitch';
import { HOP_SECONDS, hopsIn } from '../../../../processor/dsp/analysis-rate';
import { NoteDecoder } from '../../../../processor/live/hybrid/note-decoder';
import { RULES } from '../../../../processor/live/hybrid/rules';
import { Probabilities } from '../../../../processor/networks/live/probabilities';

const [LOW_E, HIGH_G] = [28, 55];

/** It accepts a risk of 4%. `riskScale` stands for the ghost guard. */
function decoderWith({ riskScale = 1, ...settings } = {}) {
  const decoder = new NoteDecoder(RULES, { riskScale: () => riskScale });
  decoder.configure({ ...defaultSettings(), confidence: 0.96, ...settings });
  return decoder;
}

/** Gives the same probabilities for some seconds, and returns the notes that begin, each with its delay in ms. */
function feed(decoder, seconds, { pitch = LOW_E, onset = 0, held = 0, silence = 1 - onset - held, age = 0, ...more }) {
  const probabilities = Object.assign(new Probabilities(), { likeliest: pitch, silence, ...more });
  probabilities.onset[pitch] = onset;
  probabilities.held[pitch] = held;
  const notes = [];
  for (let hop = 0; hop < hopsIn(seconds); hop++) {
    probabilities.age = age + hop * HOP_SECONDS;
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

  // The risk that is allowed is 4% at 1.35 periods, and doubles in 20 ms. Hops are 2.7 ms apart.
  it.each([
    { pitch: HIGH_G, onset: 0.94, ms: 19 },
    { pitch: HIGH_G, onset: 0.95, ms: 13 },
    { pitch: 47, onset: 0.94, ms: 24 },
  ])('of note $pitch with a probability of $onset waits $ms ms', ({ ms, ...probabilities }) => {
    expect(feed(decoderWith(), 0.1, { ...probabilities })[0].ms).toBe(ms);
  });

  it('that is faint waits until its share of the allowed risk has grown', () => {
    expect(feed(decoderWith({ riskScale: 0.5 }), 0.1, { pitch: HIGH_G, onset: 0.97 })[0].ms).toBe(19);
  });

  it('that the guard vetoes is never sent', () => {
    expect(feed(decoderWith({ riskScale: 0 }), 0.1, { onset: 1 })).toEqual([]);
  });

  it('below the range is never sent', () => {
    expect(feed(decoderWith({ range: 1 }), 0.1, { pitch: 24, onset: 1 })).toEqual([]);
  });

  // The risk is 3% + 3%. The allowed 4% has grown to that 0.6 doublings after 1.35 periods.
  it('waits if its doubt is about the pitch', () => {
    expect(feed(decoderWith(), 0.1, { pitch: HIGH_G, onset: 0.97, rivals: 0.03 })[0].ms).toBe(19);
  });
});

it('sends no note for a swing of vibrato that seems a slur of a semitone', () => {
  const decoder = sustaining();
  const swing = { pitch: LOW_E + 1, onset: 0.65, silence: 0, isSlurred: true, age: 0.12 };
  const events = [...feed(decoder, 0.03, swing), ...feed(decoder, 0.2, { held: 1 })];
  expect(events.filter(({ kind }) => kind !== 'passing')).toEqual([]);
});

it.each([
  { held: 1, kinds: ['passing', 'slurred'] },
  { held: 0.65, kinds: ['passing'] },
])('takes 120 ms on the next fret with a probability of $held for $kinds', ({ held, kinds }) =>
  expect(feed(sustaining(), 0.12, { pitch: LOW_E + 1, held, silence: 0 }).map(({ kind }) => kind)).toEqual(kinds),
);

it('does not count toward a missed onset the time in which the string was damped', () => {
  let riskScale = 0;
  const decoder = new NoteDecoder(RULES, { riskScale: () => riskScale });
  decoder.configure(defaultSettings());
  feed(decoder, 0.1, { held: 0.9 });
  riskScale = 1;
  expect(feed(decoder, 0.02, { held: 0.9 })).toEqual([]);
});

it('sends a note whose onset it missed after twelve hops, but not one that was muted', () => {
  const decoder = decoderWith();
  expect(feed(decoder, 0.1, { held: 1 })).toEqual([{ kind: 'slurred', pitch: LOW_E, ms: 32 }]);
  decoder.mute();
  expect(feed(decoder, 0.1, { held: 1 })).toEqual([]);
});

it('releases a note that has been improbable for 40 ms, though there is no silence', () => {
  const decoder = sustaining();
  const states = [0.04, 0.003].map((seconds) => {
    feed(decoder, seconds, { held: 0.05, silence: 0.5 });
    return decoder.state;
  });
  expect(states).toEqual(['releasing', 'silent']);
});

it('sustains a note again that recovers before then', () => {
  const decoder = sustaining();
  feed(decoder, 0.03, { held: 0.05, silence: 0.5 });
  expect(feed(decoder, 0.1, { held: 0.9 })).toEqual([]);
  expect([decoder.state, decoder.pitch]).toEqual(['sustain', LOW_E]);
});

it('does not strike the sounding note again while the network is split between onset and held', () => {
  expect(feed(sustaining(), 0.1, { onset: 0.35, held: 0.64 })).toEqual([]);
});

it('strikes it again, once, when a soft repeat has been fairly probable for 24 ms and no other pitch is', () => {
  expect(feed(sustaining(), 0.1, { onset: 0.5, held: 0.49 })).toEqual([{ kind: 'plucked', pitch: LOW_E, ms: 24 }]);
  expect(feed(sustaining(), 0.1, { onset: 0.5, held: 0.2, rivals: 0.3 })).toEqual([]);
});

it('follows a slide without a note, and sends the fret on which it has rested for 85 ms', () => {
  const decoder = sustaining();
  const passed = [29, 30].flatMap((pitch) => feed(decoder, 0.04, { pitch, held: 1 }));
  expect([...passed, ...feed(decoder, 0.2, { pitch: 31, held: 1 })]).toEqual([
    { kind: 'passing', pitch: 29, ms: 5 },
    { kind: 'passing', pitch: 30, ms: 5 },
    { kind: 'passing', pitch: 31, ms: 5 },
    { kind: 'slurred', pitch: 31, ms: 93 },
  ]);
});

it('sends nothing for a slide that comes back to its note', () => {
  const decoder = sustaining();
  const events = [...feed(decoder, 0.05, { pitch: 29, held: 1 }), ...feed(decoder, 0.3, { held: 1 })];
  expect([events.map(({ kind }) => kind), decoder.state]).toEqual([['passing', 'passing'], 'sustain']);
});

it('strikes the sounding note again for a new onset', () => {
  expect(feed(sustaining(), 0.1, { onset: 0.99 })).toEqual([{ kind: 'plucked', pitch: LOW_E, ms: 0 }]);
});
