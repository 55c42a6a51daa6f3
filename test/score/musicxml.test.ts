import fc from 'fast-check';
import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { pieceFrom } from '../../score/files/imported';
import { readScore, writeScore } from '../../score/files/scores';
import { arrange } from '../../score/piece';
import { damaged, isExplained } from '../support/fuzz';
import { line, musicXml, perform, xmlNote } from '../support/scores';
import { pitchesOf } from '../support/signals';

const read = (content, options) => pieceFrom(readScore(Buffer.from(content)), options);
const textOf = (piece, format) => Buffer.from(writeScore(piece, format)).toString();
const stepsOf = (...bars) =>
  pitchesOf(read(musicXml({ Bass: bars })).notes)
    .map((pitch) => 'C D EF G A B'[pitch % 12])
    .join('');
const repeatSign = (direction, more = '') => `<barline><repeat direction="${direction}" ${more}/></barline>`;
const ending = (number, content) =>
  `<barline><ending number="${number}" type="start"/></barline>${content}<barline><ending number="${number}" type="stop"/></barline>`;
const [C, D, E, F] = ['C2', 'D2', 'E2', 'F2'].map((name) => xmlNote(name));

describe('writing', () => {
  const written = line([1, 1.5, 0.5, 1 / 3, 1 / 3, 1 / 3, 2, -1, 2], [28, 34, 43], -1);
  const piece = arrange(perform(written, { held: 1, start: 0.6 }), {
    bpm: 100,
    downbeat: 0.6,
    title: '=1+1 "Низ" <b>&\x07',
  });
  const xml = textOf(piece, 'musicxml').replace(/\n */g, '');

  it('writes a bass an octave up, says so, and tunes the tab as it sounds', () => {
    expect(xml).toContain('<pitch><step>E</step><octave>2</octave></pitch>');
    expect(xml).toContain(
      '<transpose><diatonic>0</diatonic><chromatic>0</chromatic><octave-change>-1</octave-change></transpose>',
    );
    expect(xml).toContain('<staff-tuning line="1"><tuning-step>E</tuning-step><tuning-octave>1</tuning-octave>');
    expect(xml).toMatch(/<part id="P2">.*?<pitch><step>E<\/step><octave>1<.*?<technical><string>4<\/string><fret>0</);
  });

  it.each(['musicxml', 'mxl'])('reads its own %s back, with the pickup, the triplets and the ties', (format) => {
    const back = read(writeScore(piece, format));
    expect(back.title).toBe('=1+1 "Низ" <b>&');
    expect(back.notes).toEqual(
      piece.notes.map((note) => ({
        ...note,
        onset: expect.closeTo(note.onset, 6),
        offset: expect.closeTo(note.offset, 6),
      })),
    );
  });

  it.each([
    ['3/4', '<beat-unit>quarter</beat-unit><per-minute>120'],
    ['6/8', '<beat-unit>quarter</beat-unit><beat-unit-dot/><per-minute>80'],
    ['6/4', '<beat-unit>half</beat-unit><beat-unit-dot/><per-minute>40'],
  ])('marks the tempo of %s by its beat', (time, mark) => {
    const text = textOf(read(musicXml({ Bass: [C, D] }), { time }), 'musicxml').replace(/\n */g, '');
    expect(text).toContain(mark);
    expect(read(text.replace(/<sound[^>]*>/g, '')).tempo[0].bpm).toBe(120);
  });

  it('puts the voices of a piano on a grand staff', () => {
    const duet = arrange(perform([...line([1, 1, 1, 1], [72, 74]), ...line([2, 2], [48, 43])]), {
      instrument: 'piano',
    });
    const places = [...textOf(duet, 'musicxml').matchAll(/<octave>(\d).*?<voice>(\d).*?<staff>(\d)/gs)].map((match) =>
      match.slice(1).join(' '),
    );
    expect([...new Set(places)]).toEqual(['5 1 1', '3 6 2', '2 6 2']);
  });

  it('gives the played and the written timing in JSON and CSV, and no title in a cell', () => {
    expect(JSON.parse(textOf(piece, 'json'))).toMatchObject({ version: 1, title: piece.title, bpm: 100, time: '4/4' });
    expect(textOf(piece, 'csv').split('\n').slice(0, 2)).toEqual([
      'onset,offset,pitch,beat,beats,velocity,name,voice,string,fret',
      '0,0.6,28,-1,1,90,E1,1,4,0',
    ]);
    expect(textOf(piece, 'csv')).not.toContain('=');
  });
});

describe('reading', () => {
  const plain = musicXml({ Bass: [C, D] }, { title: 'Café' });
  const declared = (encoding) => plain.replace('"1.0"', `"1.0" encoding="${encoding}"`);

  it.each([
    ['a byte-order mark and CRLF', `\uFEFF${plain.replaceAll('\n', '\r\n')}`],
    ['UTF-16, little-endian', Buffer.from(`\uFEFF${declared('UTF-16')}`, 'utf16le')],
    ['UTF-16, big-endian and unmarked', Buffer.from(declared('UTF-16'), 'utf16le').swap16()],
    ['Latin-1', Buffer.from(declared('ISO-8859-1'), 'latin1')],
    ['Latin-1 that claims to be UTF-8', Buffer.from(declared('UTF-8'), 'latin1')],
    [
      'a DOCTYPE',
      plain.replace(
        '\n',
        '\n<!DOCTYPE score-partwise PUBLIC "-//Recordare//DTD MusicXML 3.0 Partwise//EN" "partwise.dtd">',
      ),
    ],
    ['an archive with no container', zipSync({ 'a/tune.xml': Buffer.from(plain) })],
    [
      'the timewise layout',
      `<score-timewise><movement-title>Café</movement-title>${[C, D].map((note) => `<measure><part id="P">${note}</part></measure>`).join('')}</score-timewise>`,
    ],
  ])('takes %s', (_, content) =>
    expect(read(content)).toMatchObject({
      title: 'Café',
      notes: [
        { onset: 0, pitch: 36 },
        { onset: 2, pitch: 38 },
      ],
    }),
  );

  it('never loads an external entity', () => {
    const xml = musicXml(
      { Bass: [C] },
      { title: '&secret;', declaration: '<!DOCTYPE score-partwise [<!ENTITY secret SYSTEM "package.json">]>' },
    );
    expect(read(xml).title).toBe('&secret;');
  });

  it('plays repeats, endings and jumps', () => {
    expect(stepsOf(C, repeatSign('forward') + D + repeatSign('backward', 'times="3"'), E)).toBe('CDDDE');
    expect(stepsOf(C + repeatSign('backward'), D + repeatSign('backward'))).toBe('CCDD');
    expect(stepsOf(C, ending('1, 2', D + repeatSign('backward')), ending(3, E), F)).toBe('CDCDCEF');
    expect(stepsOf(C, `${D}<sound fine="yes"/>`, `${E}<direction><sound dacapo="yes"/></direction>`)).toBe('CDECD');
    expect(
      stepsOf(C, `<sound segno="s"/>${D}<sound tocoda="c"/>`, `${E}<sound dalsegno="s"/>`, `<sound coda="c"/>${F}`),
    ).toBe('CDEDF');
  });

  it('gives a transposing part as it sounds', () => {
    const { notes, key } = read(
      musicXml({
        Clarinet: [
          `<attributes><key><fifths>2</fifths></key><transpose><chromatic>-2</chromatic></transpose></attributes>${xmlNote('D4')}`,
        ],
      }),
    );
    expect([notes[0].pitch, key.fifths]).toEqual([60, 0]);
  });

  it('transposes one staff alone, with its key, until all are transposed anew', () => {
    const both = `${xmlNote('D4')}<backup><duration>4</duration></backup>${xmlNote('D3', 4, '<staff>2</staff>')}`;
    const first = '<key><fifths>2</fifths></key><transpose number="1"><chromatic>-2</chromatic></transpose>';
    const second = '<transpose><chromatic>1</chromatic></transpose>';
    const { notes, key } = read(
      musicXml({ Duo: [first, second].map((each) => `<attributes>${each}</attributes>${both}`) }),
    );
    expect([pitchesOf(notes), key.fifths]).toEqual([[50, 60, 51, 63], 0]);
  });

  it.each([
    ['sounding notes on written strings', 'E1', 2, -1],
    ['written notes on written strings', 'E2', 2, -1],
    ['written notes on sounding strings', 'E2', 1, -1],
    ['sounding notes on sounding strings, that claim to transpose', 'E1', 1, -1],
    ['sounding notes on sounding strings', 'E1', 1, 0],
  ])('finds the low E in a tab of %s', (_, name, octave, change) => {
    const strings = [...'EADG'].map(
      (step, i) =>
        `<staff-tuning line="${i + 1}"><tuning-step>${step}</tuning-step><tuning-octave>${octave + (i >> 1)}</tuning-octave></staff-tuning>`,
    );
    const attributes = `<attributes><clef><sign>TAB</sign></clef><staff-details>${strings.join('')}</staff-details><transpose><octave-change>${change}</octave-change></transpose></attributes>`;
    const open = xmlNote(name, 4, '<notations><technical><string>4</string><fret>0</fret></technical></notations>');
    const { notes, instrument } = read(musicXml({ Tab: [attributes + open, xmlNote(name)] }));
    expect([instrument.name, pitchesOf(notes)]).toEqual(['Bass', [28, 28]]);
  });

  it.each([
    ['in the sound', '<sound tempo="60"><offset>2</offset></sound>', 3],
    ['that sounds', '<direction><offset sound="yes">2</offset><sound tempo="60"/></direction>', 3],
    ['that is only drawn', '<direction><offset>2</offset><sound tempo="60"/></direction>', 4],
    [
      'of a mark with no sound',
      '<direction><direction-type><metronome><per-minute>60</per-minute></metronome></direction-type><offset>2</offset></direction>',
      3,
    ],
  ])('changes the tempo by an offset %s', (_, direction, seconds) =>
    expect(read(musicXml({ Bass: [C, direction + D] })).notes[1].offset).toBe(2 + seconds),
  );

  it('changes the dynamics by an offset', () => {
    const soft = '<sound dynamics="50"><offset>2</offset></sound>';
    const { notes } = read(musicXml({ Bass: [`<sound dynamics="100"/>${soft}${xmlNote('C2', 2).repeat(2)}`, D] }));
    expect(notes.map(({ velocity }) => velocity)).toEqual([90, 45, 45]);
  });

  it('lets a part be chosen', () =>
    expect(pitchesOf(read(musicXml({ Flute: [xmlNote('C6')], Bass: [C] }), { part: 2 }).notes)).toEqual([36]));

  it.each([
    ['is cut short', plain.slice(0, 200), 'damaged or cut short'],
    ['is other XML', '<html></html>', 'not a MusicXML score'],
    [
      'repeats a billion times',
      musicXml({ Bass: [C + repeatSign('backward', 'times="1000000000"')] }),
      'limit of 20,000 bars',
    ],
    ['unpacks to too much', zipSync({ 'tune.xml': new Uint8Array(65 * 2 ** 20) }, { level: 1 }), 'limit of 64 MB'],
  ])('says so if a file %s', (_, content, message) => expect(() => read(content)).toThrow(message));

  it('converts or explains any damaged score', () => {
    const source = textOf(arrange(perform(line([1, 1.5, 2.5]))), 'musicxml').replace(
      '</measure>',
      `${repeatSign('backward', 'times="2"')}</measure>`,
    );
    const slots = [...source.matchAll(/(?<=[>"])[\w.-]+(?=[<"])/g)];
    const altered = fc
      .array(fc.tuple(fc.constantFrom(...slots), fc.constantFrom('', '0', '-1', '1e9', '0.0001', '99', 'x')), {
        minLength: 1,
        maxLength: 4,
      })
      .map((edits) => {
        return edits
          .sort(([a], [b]) => b.index - a.index)
          .reduce(
            (text, [slot, value]) => text.slice(0, slot.index) + value + text.slice(slot.index + slot[0].length),
            source,
          );
      });
    const check = (content) => {
      try {
        const piece = read(content);
        expect(textOf(piece, 'musicxml') + textOf(piece, 'csv')).not.toMatch(/NaN|undefined|Infinity/);
        writeScore(piece, 'midi');
      } catch (error) {
        expect(isExplained(error) && error.name !== 'AssertionError', String(error)).toBe(true);
      }
    };
    fc.assert(fc.property(fc.oneof(altered, altered, damaged(zipSync({ 'a.xml': Buffer.from(source) }))), check), {
      seed: 4,
      numRuns: 400,
    });
  });
});

it('plays the bars that a simile sign stands for', () => {
  const simile = (type, bars = '') =>
    `<attributes><measure-style><measure-repeat type="${type}">${bars}</measure-repeat></measure-style></attributes>`;
  const rest = '<note><rest measure="yes"/><duration>4</duration></note>';
  expect(stepsOf(C, simile('start', 1) + rest, rest, simile('stop') + rest, D)).toBe('CCCD');
  expect(stepsOf(C, D, simile('start', 2) + rest, rest, simile('stop') + E)).toBe('CDCDE');
});

it.each([
  [xmlNote('D2', ''), 'bar 2 has a note or rest with no duration'],
  [
    `<attributes><time><beats>4</beats><beat-type>3</beat-type></time></attributes>${D}`,
    'bar 2 has a time signature that cannot be written',
  ],
  [`${D}<sound dalsegno="A"/>`, 'bar 2 jumps to a segno that is not marked'],
])('warns of what it cannot read: %#', (bar, warning) => {
  expect(readScore(Buffer.from(musicXml({ Bass: [C, bar] }))).warnings).toEqual([warning]);
});

it('refuses an archive in which damage has changed a note', () => {
  const archive = Buffer.from(zipSync({ 'score.xml': Buffer.from(musicXml({ Bass: [C] })) }, { level: 0 }));
  archive.write('D', archive.indexOf('C</step>'));
  expect(() => readScore(archive)).toThrow('fails its checksum');
});
