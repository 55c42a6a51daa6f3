import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { parseMidi } from 'midi-file';
import { describe, expect, it } from 'vitest';
import { marksOf } from '../../music/techniques';
import { readState, writeState } from '../../plugin/state';
import { pieceOf } from '../../score/draft';
import { applyEdits, merge, move, split } from '../../score/edits';
import { pieceFrom } from '../../score/files/imported';
import { readScore, writeScore } from '../../score/files/scores';
import { mark } from '../../score/marking';
import { withNewId, withoutId } from '../../score/note-ids';
import { packMarks, unpackMarks } from '../../score/stored/packed-marks';
import { range } from '../../util/arrays';
import { musicXml, xmlNote } from '../support/scores';
import { draftOf } from '../support/takes';
import { MARKED_NOTES, pieceWith, SLID_IN_NOTES } from '../support/techniques';

const piece = pieceWith(MARKED_NOTES);
const textOf = (music, format) => Buffer.from(writeScore(music, format)).toString();
const read = (content) => pieceFrom(readScore(Buffer.from(content)));
const lineOf = (...notes) =>
  notes.map(([pitch, marks], i) => ({ onset: i / 2, offset: (i + 1) / 2, pitch, velocity: 90, ...marks }));
const rowsOf = (notes) => JSON.parse(textOf(pieceWith(notes), 'json')).notes;

describe('in files', () => {
  it.each(['musicxml', 'json'])('every mark comes back from %s', (format) =>
    expect(read(writeScore(piece, format)).notes).toEqual(MARKED_NOTES),
  );

  it('dead notes stand apart from the notes of the JSON, and are not in the CSV', () => {
    const { notes, deadNotes } = JSON.parse(textOf(piece, 'json'));
    expect([notes.length, deadNotes]).toMatchObject([7, [{ onset: 2.5, beat: 5, dead: true }]]);
    expect(textOf(piece, 'csv').trim().split('\n')).toHaveLength(1 + 7);
  });

  it('MusicXML has the elements of its standard', () => {
    const xml = textOf(piece, 'musicxml').replace(/\n */g, '');
    for (const element of [
      /<hammer-on type="start" number="\d">H<.*<hammer-on type="stop"/,
      /<pull-off type="start" number="\d">P<.*<pull-off type="stop"/,
      /<slide type="start".*<slide type="stop"/,
      /<falloff\/>.*<doit\/>/,
      /<bend><bend-alter>2<\/bend-alter><\/bend><bend><bend-alter>-2<\/bend-alter><release\/>/,
      /<wavy-line type="start"/,
      /<notehead>x</,
    ])
      expect(xml).toMatch(element);
  });

  it('the marks of a note that is tied over a bar line come back once', () => {
    const notes = [
      { onset: 1, offset: 1.5, pitch: 38, velocity: 90 },
      { onset: 1.5, offset: 2.5, pitch: 40, velocity: 90, technique: 'hammer', bend: 1, vibrato: true },
      { onset: 2.5, offset: 3, pitch: 45, velocity: 90, technique: 'slide' },
    ];
    expect(read(writeScore(pieceWith(notes), 'musicxml')).notes).toEqual(notes);
  });

  const slur = (type) => `<notations><slur type="${type}"/></notations>`;
  const slurred = xmlNote('G2', 2, slur('start')) + xmlNote('F2', 2, slur('stop'));
  const tab = '<attributes><clef><sign>TAB</sign></clef></attributes>';
  it.each([
    ['a slur on a staff is only a phrase', { Bass: [slurred] }, undefined],
    ['a slur in a tab is a pull-off', { Bass: [tab + slurred] }, 'pull'],
    [
      'a tab part lends its marks to its staff',
      { Bass: [xmlNote('G2', 2) + xmlNote('F2', 2)], Tab: [tab + slurred] },
      'pull',
    ],
    [
      'a slide from a grace note joins no notes',
      { Bass: [xmlNote('G2', 2) + xmlNote('F2', 2, '<notations><slide type="stop"/></notations>')] },
      undefined,
    ],
  ])('%s', (_, parts, technique) =>
    expect(read(musicXml(parts)).notes.map((note) => note.technique)).toEqual([undefined, technique]),
  );

  it.each(['export-1-techniques', 'state-2-techniques'])('the saved %s opens whole', (name) =>
    expect(read(readFileSync(`test/fixtures/${name}.json`)).notes).toEqual(MARKED_NOTES),
  );

  it.each(['musicxml', 'json'])('a slide into a note comes back once from %s, over a bar line too', (format) =>
    expect(read(writeScore(pieceWith(SLID_IN_NOTES), format)).notes).toEqual(SLID_IN_NOTES),
  );

  it('a slide into a note is a scoop or a plop, and in text tab two strokes before a fret', () => {
    expect(textOf(pieceWith(SLID_IN_NOTES), 'musicxml')).toMatch(/<scoop\/>.*<plop\/>.*<falloff\/>/s);
    expect(textOf(pieceWith(SLID_IN_NOTES), 'txt')).toMatch(/D\|\/\/5-.*A\|-+\\\\5\\-/s);
  });

  it.each(['export-1-slides-in', 'state-3-slides-in'])('the saved %s opens whole', (name) =>
    expect(read(readFileSync(`test/fixtures/${name}.json`)).notes).toEqual(SLID_IN_NOTES),
  );

  it('a state keeps every mark, on transcribed and on edited notes', () => {
    const draft = draftOf(piece.notes, { piece });
    draft.edits = mark(draft.piece.notes, [draft.piece.notes[3]], 'dead');
    const { state } = readState(writeState({ settings: {}, takeOptions: {}, take: draft }));
    expect(pieceOf(state.take).notes.map(withoutId)).toEqual(MARKED_NOTES.with(3, { ...MARKED_NOTES[3], dead: true }));
  });

  it('each set of marks has a number of its own', () =>
    expect(range(0, 5183).map(unpackMarks).map(packMarks)).toEqual(range(0, 5183)));
});

describe('in the tab', () => {
  it('a slide or a slur stays on its string, and a slide on the frets', () => {
    const moves = fc.array(fc.tuple(fc.integer({ min: -5, max: 5 }), fc.constantFrom(undefined, 'slide', 'hammer')));
    const property = fc.property(moves, (steps) => {
      let pitch = 42;
      const notes = steps.map(([step, technique]) => [
        (pitch = Math.min(52, Math.max(36, pitch + step))),
        { technique },
      ]);
      rowsOf(lineOf([42], ...notes)).forEach(({ technique, string, fret }, i, rows) => {
        if (technique) expect(string).toBe(rows[i - 1].string);
        if (technique === 'slide') expect(fret * rows[i - 1].fret).toBeGreaterThan(0);
      });
    });
    fc.assert(property, { seed: 1, numRuns: 40 });
  });

  it('an E that is slid into from below lies on the A string, since the D string has no fret a tone under it', () =>
    expect(rowsOf(lineOf([31], [40, { slideIn: 'up' }]))[1]).toMatchObject({ string: 3, fret: 7 }));

  it('a hammer-on from G to A is played on the E string, where the plucked A is open', () => {
    const stops = (technique) =>
      rowsOf(lineOf([29], [31], [33, { technique }])).map(({ string, fret }) => `${string}:${fret}`);
    expect([stops(undefined), stops('hammer')]).toEqual([
      ['4:1', '4:3', '3:0'],
      ['4:1', '4:3', '4:5'],
    ]);
  });
});

describe('in MIDI', () => {
  /** Each message after its time in quarters. A bend is in semitones. */
  function sent(notes, options = {}) {
    let tick = 0;
    return parseMidi(writeScore(pieceWith(notes), 'midi', options)).tracks[1].flatMap((event) => {
      const at = (tick += event.deltaTime) / 960;
      if (event.type === 'pitchBend')
        return [[at, 'bend', Math.round((100 * options.bendRange * event.value) / 8192) / 100]];
      return event.type.startsWith('note') ? [[at, event.type, event.noteNumber]] : [];
    });
  }
  const hammered = lineOf([38], [40, { technique: 'hammer' }]);
  const legato = [
    [0, 'noteOn', 38],
    [1, 'noteOn', 40],
    [expect.closeTo(1.02, 2), 'noteOff', 38],
    [2, 'noteOff', 40],
  ];

  it.each([{}, { quantize: true }, { bendRange: 1 }])('a slur is legato with %j', (options) =>
    expect(sent(hammered, options)).toEqual(legato),
  );

  it('a slur within the range of the bend is a bend of the key that is down', () =>
    expect(sent(hammered, { bendRange: 12 })).toEqual([
      [0, 'noteOn', 38],
      [1, 'bend', 2],
      [2, 'noteOff', 38],
      [2, 'bend', 0],
    ]));

  it('a slide rises step by step, and arrives with its last note', () => {
    const bends = sent(lineOf([33], [38, { technique: 'slide' }]), { bendRange: 12 }).slice(1, -2);
    expect(bends.length).toBeGreaterThan(4);
    expect(bends.map(([, , departure]) => departure)).toEqual(bends.map(([, , departure]) => departure).sort());
    expect(bends.at(-1)).toEqual([1, 'bend', 5]);
  });

  it.each([
    [{ bend: 2 }, [0, 2]],
    [{ vibrato: true }, [-0.3, 0.3]],
  ])('a note that is marked %j, and has no curve, is bent so', (marks, extremes) => {
    const bends = sent(lineOf([45, marks]), { bendRange: 2 }).flatMap(([, type, value]) =>
      type === 'bend' ? [value] : [],
    );
    expect([Math.min(...bends), Math.max(...bends)]).toEqual(extremes.map((value) => expect.closeTo(value, 1)));
  });

  it('a slide into a note is its key on the beat, bent from a tone below', () => {
    const [first, second, ...rest] = sent(lineOf([40, { slideIn: 'up' }]), { bendRange: 12 });
    expect([first, second]).toEqual([
      [0, 'bend', -2],
      [0, 'noteOn', 40],
    ]);
    expect(rest.slice(-2)).toEqual(
      [
        [0.24, 'bend', 0],
        [1, 'noteOff', 40],
      ].map(([at, ...message]) => [expect.closeTo(at, 2), ...message]),
    );
  });

  it('dead notes are sent only when asked for', () => {
    const struck = (options) => sent(MARKED_NOTES, options).filter(([, type]) => type === 'noteOn').length;
    expect([struck({}), struck({ quantize: true }), struck({ withDeadNotes: true })]).toEqual([7, 7, 8]);
  });
});

describe('in the editor', () => {
  const marksAfter = (notes, change) => applyEdits(notes, change).map(marksOf);

  it('a slur holds the note before until it is reached, and the same command clears it', () => {
    const notes = lineOf([40, { offset: 0.2 }], [38]).map(withNewId);
    const change = mark(notes, [notes[1]], 'slur');
    const slurred = applyEdits(notes, change);
    expect(slurred).toMatchObject([{ offset: 0.5 }, { technique: 'pull' }]);
    expect(marksAfter(slurred, mark(slurred, [slurred[1]], 'slur'))).toEqual([{}, {}]);
  });

  it('a note is either slid into or reached from the one before', () => {
    const notes = lineOf([38], [40, { technique: 'hammer' }]).map(withNewId);
    const slid = applyEdits(notes, mark(notes, [notes[1]], 'slideIn'));
    expect(slid.map(marksOf)).toEqual([{}, { slideIn: 'up' }]);
    expect(marksAfter(slid, mark(slid, [slid[1]], 'slide'))).toEqual([{}, { technique: 'slide' }]);
    expect(split([slid[1]]).added.map(marksOf)).toEqual([{ slideIn: 'up' }, {}]);
  });

  it('nothing is slid to from no note, or from its own pitch', () => {
    const notes = lineOf([40], [40]);
    expect(mark(notes, notes, 'slide')).toMatchObject({ removed: [], added: [] });
  });

  it('a hammer-on that is moved under the note before becomes a pull-off, and is plucked once that is deleted', () => {
    const notes = lineOf([38], [40, { technique: 'hammer' }]).map(withNewId);
    expect(rowsOf(applyEdits(notes, move([notes[1]], 0, -4)))[1].technique).toBe('pull');
    expect(rowsOf(notes.slice(1))[0].technique).toBeUndefined();
  });

  it('a split note is reached by its first half and left by its second, and merging undoes that', () => {
    const notes = lineOf([40, { technique: 'slide', slideOff: 'down' }]);
    const halves = split(notes).added;
    expect(halves.map(marksOf)).toEqual([{ technique: 'slide' }, { slideOff: 'down' }]);
    expect(merge(halves).added).toEqual(notes);
  });

  it('a note that the user has changed is no longer doubtful', () => {
    const notes = lineOf([40, { doubtful: true }]);
    expect(marksAfter(notes, move(notes, 0, 1))).toEqual([{}]);
  });
});
