import { describe, expect, it } from 'vitest';
import { ESTIMATOR_NAMES } from '../../../music/instrument';
import { gammatone, hairCell } from '../../../processor/take/papers/cochlea';
import { onContours } from '../../../processor/take/papers/felix-contours';
import { takeFrom } from '../../../processor/take/take';
import { transcribe } from '../../../processor/take/transcribe';
import { mean } from '../../../util/statistics';
import { amplitudeAt, hum, pitchesOf, RATE, render, renderPartials, RIFF, sine } from '../../support/signals';

const notesIn = async (audio, options = {}, rate = RATE) => (await transcribe(takeFrom([audio], rate), options)).notes;
const PIANO = [
  [1, 1],
  [2, 0.6],
  [3, 0.4],
  [4, 0.25],
  [5, 0.15],
  [6, 0.1],
];
const TUNE = [60, 60, 67, 69, 65, 64].map((pitch, i) => ({ at: 0.2 + 0.45 * i, pitch, length: 0.4 }));

describe('a bass', () => {
  it('has its onsets on the attacks and its offsets at the damping', async () => {
    const notes = await notesIn(render(RIFF));
    expect(pitchesOf(notes)).toEqual(pitchesOf(RIFF));
    notes.forEach(({ onset, offset }, i) => {
      expect(Math.abs(onset - RIFF[i].at)).toBeLessThan(0.003);
      expect(Math.abs(offset - RIFF[i].at - RIFF[i].length)).toBeLessThan(0.025);
    });
  });

  it('keeps fast repeated notes apart', async () => {
    const played = Array.from({ length: 8 }, (_, i) => ({ at: 0.1 + 0.125 * i, pitch: 31, length: 0.11 }));
    expect(pitchesOf(await notesIn(render(played)))).toEqual(pitchesOf(played));
  });

  it('keeps the velocity and the pitch curve', async () => {
    const [soft, loud] = await notesIn(
      render([
        { at: 0.1, pitch: 40, level: 0.1 },
        { at: 0.5, pitch: 45, length: 0.8, bend: (age) => 0.3 * Math.sin(10 * Math.PI * age) },
      ]),
    );
    // 12 dB, at 2.5 steps each.
    expect(loud.velocity - soft.velocity).toBeCloseTo(30, -1);
    expect(Math.max(...loud.curve) - Math.min(...loud.curve)).toBeCloseTo(60, -1.4);
  });

  it('has its tuning estimated, unless it is given', async () => {
    const take = takeFrom([render(RIFF)], (RATE * 430) / 440);
    expect((await transcribe(take)).referencePitch).toBeCloseTo(430, -0.4);
    expect(pitchesOf((await transcribe(take, { referencePitch: 405.9 })).notes)).toEqual(
      pitchesOf(RIFF).map((pitch) => pitch + 1),
    );
  });

  it('may play a double stop', async () => {
    const notes = await notesIn(
      render([
        { at: 0.2, pitch: 38, length: 0.8 },
        { at: 0.2, pitch: 54, length: 0.8 },
      ]),
      { polyphonic: true },
    );
    expect(pitchesOf(notes).sort()).toEqual([38, 54]);
  });
});

describe.each(ESTIMATOR_NAMES)('the method %s', (estimator) => {
  it('transcribes a plain tune', async () => {
    const isForBass = ESTIMATOR_NAMES.indexOf(estimator) < 4 || estimator === 'lookahead';
    const notes = isForBass
      ? await notesIn(render(RIFF.map((note) => ({ ...note, length: 0.22 }))), { estimator })
      : await notesIn(renderPartials(TUNE, PIANO), { estimator, instrument: 'piano' }, 12_000);
    expect(pitchesOf(notes)).toEqual(pitchesOf(isForBass ? RIFF : TUNE));
    notes.forEach(({ onset }, i) => expect(Math.abs(onset - (isForBass ? RIFF : TUNE)[i].at)).toBeLessThan(0.05));
  });

  it('finds nothing in hum, silence or a moment', async () => {
    for (const audio of [hum(50, 1, 0.003), new Float32Array(RATE / 2), new Float32Array(9).fill(0.1)])
      expect(await notesIn(audio, { estimator })).toEqual([]);
  });
});

it.each(['bank', 'felix'])('%s finds the notes of chords', async (estimator) => {
  const chords = [
    [48, 64, 70],
    [53, 57, 63],
  ];
  const audio = renderPartials(
    chords.flatMap((chord, i) => chord.map((pitch) => ({ at: 0.2 + 0.8 * i, pitch, length: 0.7 }))),
    PIANO,
  );
  const notes = await notesIn(audio, { estimator, instrument: 'piano', polyphonic: true }, 12_000);
  expect([0.2, 1].map((at) => pitchesOf(notes.filter(({ onset }) => Math.abs(onset - at) < 0.05)).sort())).toEqual(
    chords,
  );
});

describe('Félix’s contours', () => {
  const voice = [60, 62, 64, 65, 67, 65];
  const kept = (segments) => onContours(segments.map((each) => new Map(each))).map((set) => [...set].sort());

  it('drop a weak pitch that no voice reaches, and keep a weak voice', () => {
    const segments = voice.map((pitch, i) => [[pitch, 1], [pitch - 17, 0.3], ...(i === 2 ? [[pitch + 19, 0.2]] : [])]);
    expect(kept(segments)).toEqual(voice.map((pitch) => [pitch - 17, pitch]));
  });

  it('drop the octave of a strong note, however strong', () => {
    const segments = voice.map((pitch, i) => [[pitch, 1], ...(i === 3 ? [[pitch + 12, 1]] : [])]);
    expect(kept(segments)).toEqual(voice.map((pitch) => [pitch]));
  });
});

describe('the ear', () => {
  it('hears a bow change the pitch with no change of level', async () => {
    const played = [67, 69, 71, 74, 72].map((pitch, i) => ({ at: 0.2 + 0.4 * i, pitch, length: 0.42 }));
    const audio = renderPartials(played, PIANO, { decay: 0, attack: 0.02 });
    const notes = await notesIn(audio, { estimator: 'auditory', instrument: 'violin' }, 12_000);
    expect(pitchesOf(notes)).toEqual(pitchesOf(played));
    notes.forEach(({ onset }, i) => expect(Math.abs(onset - played[i].at)).toBeLessThan(0.05));
  });

  it('passes its own pitch, and not the one a tone away', () => {
    const through = (frequency) =>
      amplitudeAt(gammatone(sine(frequency, 1, 12_000), 440).subarray(6000), frequency, 12_000);
    expect(through(440)).toBeCloseTo(0.5, 2);
    expect(through(494)).toBeLessThan(0.03);
  });

  it('rests in silence, and adapts to a tone', () => {
    const [quiet, loud] = [0, 1].map((level) => hairCell(sine(440, 0.5, 12_000, level)));
    expect(quiet.at(-1) / quiet[0]).toBeCloseTo(1, 4);
    // Meddis fires 50,000 times a second for each unit of transmitter: 65 times at rest, and about 100 once adapted.
    expect(50_000 * quiet[0]).toBeCloseTo(64.8, 0);
    expect(50_000 * mean(loud.subarray(5000))).toBeCloseTo(100, -1);
  });
});

describe('the work', () => {
  const take = takeFrom([render(RIFF)], RATE);

  it('reports progress from 0 to 1', async () => {
    const shares = [];
    await transcribe(take, { onProgress: (done) => shares.push(done) });
    expect(shares).toEqual(shares.toSorted((a, b) => a - b));
    expect([shares[0], shares.at(-1)]).toEqual([0, 1]);
  });

  it('can be cancelled', async () => {
    const cancelling = new AbortController();
    await expect(
      transcribe(take, { signal: cancelling.signal, onProgress: () => cancelling.abort(new Error('enough')) }),
    ).rejects.toThrow('enough');
  });

  it.each([
    [{ referencePitch: 44 }, '"referencePitch" must be a number from 400 to 480'],
    [{ estimator: 'yin', polyphonic: true }, 'for chords use bank or felix'],
    [{ mix: true, estimator: 'yin' }, 'in a mix only the line of a bass can be found'],
    [{ mix: true, instrument: 'piano' }, 'in a mix only the line of a bass can be found'],
    [{ instrument: 'kazoo' }, 'one of bass, guitar, piano, violin'],
  ])('refuses %j', (options, message) => expect(transcribe(take, options)).rejects.toThrow(message));
});
