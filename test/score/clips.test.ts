// A clip must fit the project or the notation program that it is put into.
import fc from 'fast-check';
import { parseMidi } from 'midi-file';
import { describe, expect, it } from 'vitest';
import { PROGRAM_NAMES, programFrom } from '../../music/general-midi';
import { pieceFrom } from '../../score/files/imported';
import { writeMidi } from '../../score/files/midi/writer';
import { writeNoteList } from '../../score/files/note-list/writer';
import { readScore, writeScore } from '../../score/files/scores';
import { layOutSheet } from '../../score/notation/sheet';
import { arrange } from '../../score/piece';
import { steadyTempo, tempoFromChanges } from '../../score/time/tempo-map';
import { notesInList } from '../support/note-list';
import { line, perform, repeat } from '../support/scores';

/** With each event's place in quarter notes. */
function eventsOf(bytes, type) {
  const { header, tracks } = parseMidi(bytes);
  return tracks.flatMap((track) => {
    let ticks = 0;
    return track
      .map((event) => ({ ...event, place: (ticks += event.deltaTime) / header.ticksPerBeat }))
      .filter((event) => event.type === type);
  });
}
const placesOf = (bytes) => eventsOf(bytes, 'noteOn').map(({ place }) => place);
const tempiOf = (bytes) =>
  eventsOf(bytes, 'setTempo').map(({ microsecondsPerBeat }) => Math.round(6e7 / microsecondsPerBeat));
const signaturesOf = (bytes) =>
  eventsOf(bytes, 'timeSignature').map(({ place, numerator, denominator }) => [place, numerator, denominator]);
const eighths = line(repeat([0.5], 64));

describe('at the project’s tempo', () => {
  const notes = perform(eighths, { timeAt: (position) => 0.37 + 0.6 * position - 0.002 * position ** 2 });
  const piece = arrange(notes);

  it('a drifting take keeps its seconds, even where the file’s tempo is ignored', () => {
    const bytes = writeScore(piece, 'midi', { projectBpm: 87 });
    expect([tempiOf(bytes), signaturesOf(bytes)]).toEqual([[87], [[0, 4, 4]]]);
    expect(placesOf(bytes).map((place) => (60 * place) / 87)).toEqual(
      notes.map(({ onset }) => expect.closeTo(onset, 3)),
    );
  });

  it.each([
    [100, 1],
    [210, 2],
  ])('quantised notes lie on the grid of a project at %i', (projectBpm, scale) => {
    const bytes = writeScore(arrange(perform(eighths, { looseness: 0.01 }), { bpm: 100, downbeat: 0.5 }), 'midi', {
      projectBpm,
      quantize: true,
    });
    expect(placesOf(bytes)).toEqual(eighths.map(([position]) => scale * position));
  });
});

describe('the first bar', () => {
  it('is short where the recording begins within one', () => {
    const bytes = writeScore(arrange(perform(eighths, { start: 0.45 }), { bpm: 100, downbeat: 0.45 }), 'midi');
    expect([tempiOf(bytes), signaturesOf(bytes)]).toEqual([
      [100],
      [
        [0, 3, 16],
        [0.75, 4, 4],
      ],
    ]);
  });

  it('is whole where the recording begins with a downbeat that is played a little early', () => {
    const [first, ...rest] = perform(eighths, { start: 0.03 });
    const bytes = writeScore(arrange([{ ...first, onset: 0.005 }, ...rest], { bpm: 100, downbeat: 0.03 }), 'midi');
    expect(signaturesOf(bytes)).toEqual([[0, 4, 4]]);
    expect(placesOf(bytes).slice(0, 3)).toEqual([0, 0.5, 1].map((place) => expect.closeTo(place, 1)));
  });

  it('always ends on the downbeat, with the notes at their seconds and on the grid', () => {
    const check = (start, time, pickup) => {
      const notes = perform(line(repeat([0.5], 24), undefined, -pickup), { start: start + 0.6 * pickup, held: 1 });
      const piece = arrange(notes, { bpm: 100, downbeat: start + 0.6 * pickup, time });
      const bytes = writeScore(piece, 'midi');
      const signatures = signaturesOf(bytes);
      const [barLine, beats, unit] = signatures.at(-1);
      const bar = (4 * beats) / unit;
      expect(`${beats}/${unit}`).toBe(time);
      if (signatures.length > 1) expect((4 * signatures[0][1]) / signatures[0][2]).toBe(barLine);
      const places = placesOf(bytes).map((place) => place - barLine);
      const downbeat = bar * Math.round(places[2 * pickup] / bar);
      places.forEach((place, i) =>
        expect(Math.abs(place - downbeat - (i / 2 - pickup))).toBeLessThan(i > 0 ? 0.002 : 0.125),
      );
      expect(pieceFrom(readScore(bytes))).toMatchObject({
        notes: notes.map(({ onset }) => ({ onset: expect.closeTo(onset, 2.7) })),
        tempo: [{ bpm: expect.closeTo(100, 2) }],
        meter: piece.meter,
      });
    };
    const starts = fc.oneof(fc.integer({ min: 0, max: 100 }), fc.integer({ min: 0, max: 6000 })).map((ms) => ms / 1000);
    fc.assert(fc.property(starts, fc.constantFrom('4/4', '3/4', '6/8', '7/8'), fc.constantFrom(0, 0.5, 1), check), {
      seed: 1,
      numRuns: 200,
    });
  });
});

describe('changes of time signature', () => {
  const meters = {
    meter: { beats: 4, unit: 4 },
    meterChanges: [
      { bar: 1, meter: { beats: 7, unit: 8 } },
      { bar: 2, meter: { beats: 3, unit: 4 } },
    ],
  };
  const written = line([1, 1, 2, 1, 1, 1, 0.5, 1, 1 / 3, 1 / 3, 1 / 3, 1, 3]);
  const piece = {
    ...arrange(
      perform(written, { start: 0, looseness: 0.004 }).map((note) => ({ ...note, onset: Math.abs(note.onset) })),
    ),
    tempo: steadyTempo(100),
    ...meters,
  };

  it('move the bar lines of the score', () => {
    expect(layOutSheet(piece).bars.map(({ lines }) => lines[0].signs.map(({ length }) => length))).toEqual([
      [96, 96, 192],
      [96, 96, 96, 48],
      [96, 32, 32, 32, 96],
      [288],
    ]);
  });

  it('are stated in MusicXML, in MIDI and in JSON', () => {
    const text = (format) => Buffer.from(writeScore(piece, format)).toString();
    expect(text('musicxml').match(/(?<=<beats>)\d+/g)).toEqual(['4', '7', '3', '4', '7', '3']);
    expect(signaturesOf(writeScore(piece, 'midi'))).toEqual([
      [0, 4, 4],
      [4, 7, 8],
      [7.5, 3, 4],
    ]);
    expect(JSON.parse(text('json')).timeChanges).toEqual([
      { bar: 2, time: '7/8' },
      { bar: 3, time: '3/4' },
    ]);
    expect(pieceFrom(readScore(writeScore(piece, 'json')))).toMatchObject(meters);
  });

  it('and of tempo are the host’s, for a take that was recorded through them', () => {
    const tempo = tempoFromChanges([
      { position: 0, bpm: 100 },
      { position: 4, bpm: 50 },
    ]);
    const bytes = writeMidi({ ...piece, tempo: steadyTempo(200) }, { project: { ...meters, tempo } });
    expect(tempiOf(bytes)).toEqual([100, 50]);
    expect(placesOf(bytes).slice(2, 5)).toEqual([2, 4, 4.5].map((place) => expect.closeTo(place, 1)));
  });
});

it('knows General MIDI’s sounds, and asks for one in MIDI and MusicXML', () => {
  expect([PROGRAM_NAMES.length, ...['electric bass (finger)', 'Gunshot', '40', 0].map(programFrom)]).toEqual([
    128, 33, 127, 40, 0,
  ]);
  for (const format of ['midi', 'musicxml'])
    expect(readScore(writeScore(arrange(perform(eighths)), format, { program: 'Synth Bass 1' })).parts[0].program).toBe(
      38,
    );
});

describe('WAM Studio’s note list', () => {
  it('spells A1 at 2 ms for 10 ms, with a C♯5 over it', () => {
    const notes = [33, 73].map((pitch) => ({ onset: 0.002, offset: 0.012, pitch, velocity: 90 }));
    expect(writeNoteList(notes)).toBe('NOTE_LIST 2 _ la---==== < do#+====');
  });

  it('has every note within a millisecond, however long the take', () => {
    const notes = perform(line(repeat([1 / 3, 0.75, -0.1], 300), [0, 21, 59, 60, 127]), { bpm: 97.3 });
    expect(notesInList(writeNoteList(notes))).toEqual(
      notes.map(({ onset, offset, pitch }) => ({
        onset: expect.closeTo(onset, 2.69),
        offset: expect.closeTo(offset, 2.69),
        pitch,
      })),
    );
  });
});
