import { expect, it } from 'vitest';
import { defaultSettings } from '../../../music/parameters';
import { NO_PITCH } from '../../../music/pitch';
import { HOP_SECONDS, hopsIn } from '../../../processor/dsp/analysis-rate';
import { Decision } from '../../../processor/pitch/hybrid/decision';
import { Verdict } from '../../../processor/pitch/hybrid/verdict';

const [LOW_E, HIGH_G] = [28, 55];

function fresh() {
  const decision = new Decision();
  decision.configure({ ...defaultSettings(), confidence: 0.96 });
  return decision;
}

/** Gives one opinion for some seconds, and returns the notes that begin, each with how long it took. */
function tell(decision, seconds, { pitch = LOW_E, begun = 0, held = 0, credence = 1 }) {
  const verdict = Object.assign(new Verdict(), { favourite: pitch, silence: 1 - begun - held });
  verdict.begun[pitch] = begun;
  verdict.held[pitch] = held;
  const notes = [];
  for (let hop = 0; hop < hopsIn(seconds); hop++) {
    verdict.age = hop * HOP_SECONDS;
    const beginning = decision.update(verdict, { credence: () => credence });
    if (beginning) notes.push({ beginning, pitch: decision.pitch, after: verdict.age });
  }
  return notes;
}

it('sends a sure note at once, and only once', () => {
  expect(tell(fresh(), 0.1, { begun: 0.97 })).toEqual([{ beginning: 'plucked', pitch: LOW_E, after: 0 }]);
});

it('waits longer over a doubtful low note than over a doubtful high one', () => {
  const [low, high] = [LOW_E, HIGH_G].map((pitch) => tell(fresh(), 0.1, { pitch, begun: 0.94 })[0].after);
  expect(high).toBeGreaterThan(0);
  expect(low).toBeGreaterThan(high);
});

it('asks more of a faint note, and never sends a ghost', () => {
  expect(tell(fresh(), 0.1, { begun: 0.97, credence: 0.2 })[0].after).toBeGreaterThan(0);
  expect(tell(fresh(), 0.1, { begun: 1, credence: 0 })).toEqual([]);
});

it('sends a note whose beginning it missed, but not one that was dismissed', () => {
  const decision = fresh();
  expect(tell(decision, 0.1, { held: 0.99 })).toMatchObject([{ beginning: 'slurred', pitch: LOW_E }]);
  decision.dismiss();
  expect(tell(decision, 0.1, { held: 0.99 })).toEqual([]);
});

it('ends a note in silence', () => {
  const decision = fresh();
  tell(decision, 0.1, { begun: 0.99 });
  tell(decision, HOP_SECONDS, {});
  expect(decision.pitch).toBe(NO_PITCH);
});

it('ends a damped note sooner than one that fades', () => {
  const [damped, fading] = [0.99, 0.5].map((held) => {
    const decision = fresh();
    tell(decision, 0.1, { begun: 0.99 });
    tell(decision, 0.1, { held });
    tell(decision, 0.01, { held: 0.03 });
    return decision.pitch;
  });
  expect([damped, fading]).toEqual([NO_PITCH, LOW_E]);
});

it('grows careful when its first guesses have been wrong', () => {
  const decision = fresh();
  for (const pitch of [47, 40, 48, 35]) tell(decision, pitch % 5 ? 0.04 : 0.2, { pitch, begun: 1 });
  expect(tell(decision, 0.1, { begun: 0.97 })[0].after).toBeGreaterThan(0);
});

it('does not grow careful because the tails of slides gave way to plucked notes', () => {
  const decision = fresh();
  for (const pitch of [40, 35, 38]) {
    expect(tell(decision, 0.05, { pitch: pitch + 7, held: 1 })).toHaveLength(1);
    tell(decision, 0.2, { pitch, begun: 1 });
  }
  expect(tell(decision, 0.1, { begun: 0.97 })[0].after).toBe(0);
});

it('sends a new pitch that surely sounds, though it is unsure whether that has just begun', () => {
  expect(tell(fresh(), 0.1, { begun: 0.4, held: 0.59 })).toMatchObject([{ pitch: LOW_E, after: 0 }]);
});

it('does not strike the sounding note again on such a split opinion', () => {
  const decision = fresh();
  tell(decision, 0.1, { begun: 0.99 });
  tell(decision, 0.1, { held: 0.99 });
  expect(tell(decision, 0.1, { begun: 0.4, held: 0.59 })).toEqual([]);
});
