// What every live estimator must do.
import { describe, expect, it } from 'vitest';
import { PARAMETERS } from '../../../music/parameters';
import { hum, OPEN_STRINGS, pitchesOf, RATE, render } from '../../support/signals';
import { track } from '../../support/tracking';

describe.each(PARAMETERS.estimator.choices.map((name, estimator) => ({ name, estimator })))(
  '$name',
  ({ estimator }) => {
    const notesIn = (audio, settings = {}) => track(audio, { estimator, ...settings });

    it.each([23, 28, 31, 36, 41, 47, 55, 62, 69, 74])('sends note %d within 150 ms, and lets it go', (pitch) => {
      const notes = notesIn(render([{ at: 0.1, pitch, length: 0.4 }]));
      expect(pitchesOf(notes)).toEqual([pitch]);
      expect(notes[0].onset).toBeLessThan(0.25);
      expect(notes[0].offset).toBeGreaterThan(0.48);
      expect(notes[0].offset).toBeLessThan(0.6);
    });

    it.each(OPEN_STRINGS)('plays $name twice when it is plucked twice', ({ pitch }) => {
      expect(
        pitchesOf(
          notesIn(
            render([
              { at: 0.1, pitch },
              { at: 0.42, pitch },
            ]),
          ),
        ),
      ).toEqual([pitch, pitch]);
    });

    it('follows the reference pitch', () => {
      expect(pitchesOf(notesIn(render([{ at: 0.1, pitch: 39 }]), { referencePitch: 415.3 }))).toEqual([40]);
    });

    it('sends nothing below its range', () => {
      expect(pitchesOf(notesIn(render([{ at: 0.1, pitch: 24 }]), { range: 1 }))).not.toContain(24);
    });

    it('is silent under the gate', () =>
      expect(notesIn(render([{ at: 0.1, pitch: 33, level: 0.01 }]), { gate: -30 })).toEqual([]));
    it('is silent in silence', () => expect(notesIn(new Float32Array(RATE))).toEqual([]));
    it.each([50, 60])('is silent in a hum of %d Hz that is there from the start', (mains) =>
      expect(notesIn(hum(mains, 1.5, 0.003))).toEqual([]),
    );
  },
);
