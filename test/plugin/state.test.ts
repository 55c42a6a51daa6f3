import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { inOrder } from '../../music/note';
import { defaultSettings } from '../../music/parameters';
import { readProfile } from '../../music/profile';
import { DEFAULT_TAKE_OPTIONS, readState, writeState } from '../../plugin/state';
import { PLAIN_VOICE } from '../../music/sound-parameters';
import { clipOf } from '../../score/clip';
import { fingerprintOf } from '../../processor/follow/fingerprint';
import { indexed } from '../../processor/follow/sign-index';
import { pieceOf } from '../../score/draft';
import { move } from '../../score/edits';
import { pieceFrom } from '../../score/files/imported';
import { readScore } from '../../score/files/scores';
import { engineRig } from '../support/engine';
import { damaged, isExplained } from '../support/fuzz';
import { recordedRiff } from '../support/riff';
import { noise, RIFF } from '../support/signals';
import { anonymous, busyTake, draftOf } from '../support/takes';

const saved = (version = 1) => JSON.parse(readFileSync(`test/fixtures/state-${version}.json`, 'utf8'));
const stateWith = (take) =>
  writeState({ settings: defaultSettings(), midiOutput: '', takeOptions: DEFAULT_TAKE_OPTIONS, take });
const withPlainVoice = (state) => ({
  ...state,
  settings: { ...state.settings, ...PLAIN_VOICE, followTrim: 0, dryHighPass: 20 },
});
/** All that a state of version 2 gains when it is written again. */
const asVersion3 = (state) =>
  withPlainVoice({ ...state, version: 3, settings: { ...state.settings, follow: 0, followOffset: 0 } });
const reopened = (state) => {
  const { state: read, problems } = readState(JSON.parse(JSON.stringify(state)));
  expect(problems).toEqual([]);
  return read;
};

it('migrates a saved state of version 1, whole', () => {
  const { version, ...content } = saved(1);
  const migrated = writeState(reopened(saved(1)));
  expect([version, migrated.version]).toEqual([1, 3]);
  expect(reopened(migrated)).toMatchObject(content);
  expect(migrated).toMatchObject({
    synth: null,
    learnedBass: null,
    settings: { source: 0, deadNotes: 0, bendsSlurs: 0, follow: 0 },
    takeOptions: { projectBpm: null, mix: false, hostFirstBar: null },
  });
});

it('opens a saved learned bass of version 1, whole, and loses nothing else to a damaged or a newer one', () => {
  const { learnedBass } = JSON.parse(readFileSync('test/fixtures/learned-bass-1.json', 'utf8'));
  expect(reopened({ version: 2, learnedBass }).learnedBass).toEqual(learnedBass);
  const cut = { ...learnedBass.examples, sound: { ...learnedBass.examples.sound, values: 'AAAA' } };
  for (const [change, problem] of [
    [{ examples: cut }, /"learnedBass.examples.sound.values" .* damaged/],
    [{ version: 2 }, /newer Lowdown/],
  ]) {
    const { state, problems } = readState({
      version: 2,
      settings: { bend: 1 },
      learnedBass: { ...learnedBass, ...change },
    });
    expect([state.learnedBass, state.settings, problems]).toEqual([
      undefined,
      { bend: 1 },
      [expect.stringMatching(problem)],
    ]);
  }
});

it('opens a saved state of version 2, whole', () => {
  const instrument = readProfile(readFileSync('test/fixtures/profile-1.json'));
  const tempo = [
    [0, 120],
    [1, 100],
    [2.2, 75],
    [3.8, 150],
  ].map(([time, bpm], i) => ({ time, position: 2 * i, bpm }));
  const meters = { meter: { beats: 4, unit: 4 }, meterChanges: [{ bar: 1, meter: { beats: 7, unit: 8 } }] };
  const notes = [
    { onset: 0.0123, offset: 0.95, pitch: 60, velocity: 90, curve: [12, 4, 0, -1] },
    { onset: 1, offset: 1.4567, pitch: 64, velocity: 1, curve: [-230, 200] },
    { onset: 2.2, offset: 3, pitch: 67, velocity: 127, voice: 1 },
  ];
  const added = [
    { ...notes[1], pitch: 65, onset: 1.1 },
    { onset: 4, offset: 4.5, pitch: 62, velocity: 90 },
  ];
  const { settings, takeOptions, take } = saved(2);
  expect(anonymous(reopened(saved(2)))).toEqual({
    settings: asVersion3({ settings }).settings,
    midiOutput: '',
    takeOptions: { ...takeOptions, instrument },
    take: {
      ...take,
      piece: { ...take.piece, instrument, notes, tempo, ...meters },
      edits: { removed: [notes[1]], added },
      placement: { origin: 'host', bar: 8, tempo, meters },
    },
    audio: { place: 'browser', key: '1k3x9', name: 'Take.wav', isRecorded: true },
    synth: { url: 'https://synths.example/mono/index.js', name: 'Mono', state: { cutoff: 0.4 } },
  });
});

it('opens a saved state with a sound, whole, and leaves the sound alone where a state says nothing of it', () => {
  expect(writeState(reopened(saved('3-sound')))).toEqual(saved('3-sound'));
  expect(reopened({ version: 2, settings: { transpose: 12 } }).settings).toEqual({ transpose: 12 });
  expect(reopened({ version: 3, settings: { synthWave: 1 } }).settings).toEqual({ synthWave: 1 });
});

describe('a fingerprint', () => {
  it('opens whole from a saved state of version 3, and is still that of its audio', () => {
    const { settings, take } = reopened(saved(3));
    expect(writeState(reopened(saved(3)))).toEqual(withPlainVoice(saved(3)));
    const rig = engineRig(settings);
    rig.engine.handle({ kind: 'fingerprint', index: indexed(take.fingerprint) });
    rig.engine.handle({ kind: 'followedClip', clip: clipOf(pieceOf(take).notes, (time) => time, {}) });
    rig.play(recordedRiff);
    expect(rig.struck()).toEqual(
      RIFF.map(({ at, pitch }, i) => ({ at: expect.closeTo(at - 0.012, 2), pitch: i === 3 ? 50 : pitch })),
    );
  });

  it('takes under 20 kB for four minutes of any sound', () => {
    const fingerprint = fingerprintOf({ samples: noise(240 * 12_000, 0.5), gain: 1 });
    const stored = stateWith(draftOf([], { fingerprint }));
    expect(JSON.stringify(stored.take.fingerprint).length).toBeLessThan(20_000);
    expect(reopened(stored).take.fingerprint).toEqual(fingerprint);
  });

  it.each(['AAAA', 'not base64!', 7])('that is damaged is named, and costs no note: %s', (signs) => {
    const stored = saved(3);
    stored.take.fingerprint.signs = signs;
    const { state, problems } = readState(stored);
    expect(problems).toEqual([expect.stringContaining('"take.fingerprint.signs"')]);
    expect(anonymous(state.take)).toEqual(anonymous({ ...reopened(saved(3)).take, fingerprint: undefined }));
  });
});

it('leaves Follow alone when an earlier program only clears the take', () => {
  expect(reopened({ version: 2, take: null }).settings).toEqual({});
});

it.each([1, 2, 3])('changes only what a partial state of version %i names', (version) => {
  expect(reopened({ version, settings: { transpose: 12 } })).toEqual({ settings: { transpose: 12 }, takeOptions: {} });
});

describe('packing', () => {
  const take = busyTake(4);

  it('holds a busy four minutes in 20 kB, with every note, curve and tempo', () => {
    const state = stateWith(take);
    expect(JSON.stringify(state).length).toBeLessThan(20_000);
    const { piece } = reopened(state).take;
    expect(anonymous(piece.notes)).toEqual(anonymous(take.piece.notes));
    expect(piece.tempo).toEqual(
      take.piece.tempo.map(({ time, position, bpm }) => ({
        time: expect.closeTo(time, 4),
        position,
        bpm: expect.closeTo(bpm, 2),
      })),
    );
  });

  it('needs under 2 kB more when every note has been edited', () => {
    const edits = move(take.piece.notes, 0.1, 12);
    const [before, after] = [take, { ...take, edits }].map(stateWith);
    expect(JSON.stringify(after).length - JSON.stringify(before).length).toBeLessThan(2000);
    expect(anonymous(pieceOf(reopened(after).take).notes)).toEqual(
      anonymous(edits.added).map((note) => ({
        ...note,
        onset: expect.closeTo(note.onset, 4),
        offset: expect.closeTo(note.offset, 4),
      })),
    );
  });

  it('keeps any notes and edits', () => {
    const note = fc
      .record(
        {
          ticks: fc.tuple(fc.nat(7e7), fc.nat(1e5)),
          pitch: fc.nat(127),
          velocity: fc.constantFrom(1, 90, 127),
          voice: fc.nat(3),
          curve: fc.array(
            fc.oneof({ weight: 30, arbitrary: fc.integer({ min: -12_700, max: 12_700 }) }, fc.constant(0.5)),
            { maxLength: 3 },
          ),
        },
        { requiredKeys: ['ticks', 'pitch', 'velocity'], noNullPrototype: true },
      )
      .map(({ ticks: [start, length], ...rest }) => ({ onset: start / 1e4, offset: (start + length) / 1e4, ...rest }));
    const check = (notes, removed, added) => {
      const draft = draftOf(inOrder(notes));
      draft.edits = { removed: [...removed, ...draft.piece.notes.slice(3)], added };
      const { take: read } = reopened(stateWith(draft));
      expect(anonymous([read, pieceOf(read)])).toEqual(anonymous([draft, pieceOf(draft)]));
    };
    fc.assert(fc.property(fc.array(note), fc.array(note), fc.array(note), check), { seed: 3, numRuns: 150 });
  });

  it.each([
    ['curves', 'curve'],
    ['curveLength', 'curve'],
    ['velocity', 'velocity'],
  ])('loses only the column that is damaged, and names it: %s', (column, lost) => {
    const stored = stateWith({ ...take, edits: move(take.piece.notes.slice(0, 3), 0, 12) });
    stored.take.piece.notes[column] = 'AAAA';
    const { state, problems } = readState(stored);
    const rest = (notes) => anonymous(notes.map((note) => ({ ...note, [lost]: undefined })));
    expect(problems).toEqual([expect.stringMatching(`"take.piece.notes.${column}".*damaged`)]);
    expect(rest(state.take.piece.notes)).toEqual(rest(take.piece.notes));
    expect(pieceOf(state.take).notes[2].pitch).toBe(take.piece.notes[2].pitch + 12);
  });
});

describe('a take is rescued', () => {
  const rescue = (json, options) => pieceFrom(readScore(Buffer.from(JSON.stringify(json, null, 2))), options);

  it.each([1, 2, 3])('from a state of version %i, edits and all', (version) => {
    expect(rescue(saved(version))).toEqual(anonymous(pieceOf(reopened(saved(version)).take)));
  });

  it('from a project that holds two, one of them as text', () => {
    const project = { tracks: [{ plugin: { state: saved(1) } }, { plugins: [{ state: JSON.stringify(saved(2)) }] }] };
    expect(rescue(project, { part: 2 }).notes.map(({ pitch }) => pitch)).toEqual([60, 65, 67, 62]);
    expect(rescue(project, { part: 1 })).toEqual(rescue(saved(1)));
  });

  it('with a warning if a note is damaged', () => {
    const state = saved(1);
    state.take.piece.notes[0].pitch = 'low';
    expect(readScore(Buffer.from(JSON.stringify(state))).warnings).toEqual([expect.stringContaining('notes[0].pitch')]);
  });

  it.each([
    [{ version: 2, take: null }, 'holds no take'],
    [{ ...saved(2), version: 9 }, 'newer Lowdown'],
  ])('or the reason is given', (json, reason) => expect(() => rescue(json)).toThrow(reason));

  it('or its damage is explained', () => {
    const check = (bytes) => {
      try {
        expect(pieceFrom(readScore(bytes)).notes.every(({ onset, offset }) => offset >= onset)).toBe(true);
      } catch (error) {
        expect(isExplained(error) && error.name !== 'AssertionError', String(error)).toBe(true);
      }
    };
    const file = Buffer.from(JSON.stringify({ version: 2, take: stateWith(busyTake(0.2)).take }));
    fc.assert(fc.property(damaged(file), check), { seed: 5, numRuns: 400 });
  });
});

it.each(['data:text/javascript,1', 'javascript:alert(1)', 'https://trusted.example@other.example/x.js', 'index.js'])(
  'refuses a synth at %s',
  (url) => {
    expect(readState({ version: 2, synth: { url } })).toMatchObject({
      state: { synth: undefined },
      problems: [expect.stringContaining('"synth.url"')],
    });
  },
);

it('keeps what is valid, and names what is not', () => {
  const stored = saved();
  Object.assign(stored.settings, { transpose: 'high', channel: 99, colour: 1 });
  stored.take.piece.notes[1].pitch = -4;
  stored.take.piece.meter = null;
  const { state, problems } = readState(stored);
  expect(state.settings).toMatchObject({ channel: 16, confidence: stored.settings.confidence });
  expect(state.take.piece.notes).toHaveLength(stored.take.piece.notes.length - 1);
  expect(problems.map((problem) => /"(.*?)"/.exec(problem)[1])).toEqual([
    'settings.transpose',
    'settings.channel',
    'settings.colour',
    'take.piece.notes[1].pitch',
    'take.piece.meter',
  ]);
});

it('takes what it knows from a newer version, and says so', () => {
  const { state, problems } = readState({ version: 7, settings: { transpose: 12 } });
  expect(state.settings).toEqual({ transpose: 12 });
  expect(problems).toEqual([expect.stringContaining('version 7')]);
});

it('never throws for random data, and says what a field must be', () => {
  const mixed = fc.record({
    version: fc.anything(),
    settings: fc.anything(),
    takeOptions: fc.anything(),
    take: fc.record({ piece: fc.record({ notes: fc.array(fc.anything()) }) }),
  });
  fc.assert(
    fc.property(
      fc.oneof(fc.anything(), mixed),
      (stored) =>
        void expect(readState(stored).problems[0]).toMatch(/^(the document|"[^]+") (is missing: it )?must be /),
    ),
    { seed: 6, numRuns: 200 },
  );
});

it('opens a saved state with swing, changes of signature, a tuning and a chosen string, whole', () => {
  const stored = saved('2-notation');
  const { take, takeOptions } = reopened(stored);
  const exported = pieceFrom(readScore(readFileSync('test/fixtures/export-1-notation.json')));
  // The export has a string for every note, and the state only the one that the user chose.
  const notes = exported.notes.map((note) => (note.pitch === 44 ? note : { ...note, string: undefined }));
  expect(anonymous(pieceOf(take))).toEqual({ ...exported, notes });
  expect([take, takeOptions]).toMatchObject([
    { isSwingSet: true, isTuningSet: true },
    { balance: 0.25, speed: 0.6, staves: 'tab' },
  ]);
  const edits = { ...stored.take.edits, targets: expect.any(String) };
  expect(writeState(reopened(stored))).toEqual({ ...asVersion3(stored), take: { ...stored.take, edits } });
});

describe('stored edits', () => {
  const shown = (state) => pieceOf(reopened(state).take).notes.map(({ onset, pitch }) => [onset, pitch]);

  it('with targets open whole, and remove no neighbour', () => {
    const stored = saved('2-targets');
    expect(shown(stored)).toEqual([
      [0, 33],
      [0.97, 33],
      [1, 33],
      [2, 45],
    ]);
    expect(writeState(reopened(stored))).toEqual(asVersion3(stored));
  });

  it('with none show what they did in the release that wrote them, after another save too', () => {
    const note = (onset, pitch) => ({ onset, offset: onset + 0.25, pitch, velocity: 90 });
    const state = stateWith(draftOf([note(0, 33), note(1, 36), note(2, 38), note(3, 40), note(4, 43)]));
    // Near in time; a lone note at another pitch; no longer transcribed; and over a note that is now found.
    state.take.edits = { removed: [note(0.02, 33), note(1.01, 35), note(2.5, 38)], added: [note(3.03, 40)] };
    const expected = [
      [2, 38],
      [3.03, 40],
      [4, 43],
    ];
    expect([shown(state), shown(writeState(reopened(state)))]).toEqual([expected, expected]);
  });

  it('whose targets are damaged are matched by their attacks, and the damage is named', () => {
    const stored = saved('2-targets');
    stored.take.edits.targets = 'AAAA';
    const { state, problems } = readState(stored);
    expect(problems).toEqual([expect.stringContaining('"take.edits.targets"')]);
    expect(pieceOf(state.take).notes.at(-1)).toMatchObject({ onset: 2, pitch: 45 });
  });

  it('keep their targets when a note before them cannot be read', () => {
    const draft = draftOf(
      [33, 36, 38].map((pitch, i) => ({ onset: i, offset: i + 1, pitch, velocity: 90, curve: [0.5] })),
    );
    const state = stateWith({ ...draft, edits: { removed: [draft.piece.notes[1]], added: [] } });
    state.take.piece.notes[0].pitch = 'low';
    expect(pieceOf(readState(state).state.take).notes.map(({ pitch }) => pitch)).toEqual([38]);
  });
});
