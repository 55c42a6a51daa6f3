// Notations that change what sounds are played, or named.
import { exporter, importer } from '@coderline/alphatab';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { readGuitarPro } from '../../score/files/guitar-pro';
import { readScore } from '../../score/files/scores';
import { musicXml, xmlNote } from '../support/scores';
import { pitchesOf } from '../support/signals';

const played = ({ parts }) =>
  parts[0].notes.map(({ onset, pitch }) => `${pitch}@${Number(onset.toFixed(3))}`).join(' ');

describe('MusicXML', () => {
  const read = (...bars) => readScore(Buffer.from(musicXml({ Bass: bars })));
  const within = (group, content) => `<notations><${group}>${content}</${group}></notations>`;
  const tunings = ['E1', 'A1', 'D2', 'G2'].map(
    ([step, octave], i) =>
      `<staff-tuning line="${i + 1}"><tuning-step>${step}</tuning-step><tuning-octave>${octave}</tuning-octave></staff-tuning>`,
  );
  const TAB = `<attributes><clef number="2"><sign>TAB</sign></clef><staff-details number="2">${tunings.join('')}</staff-details></attributes>`;
  const harmonic = (name, kind, { fret, more = '' } = {}) =>
    xmlNote(
      name,
      4,
      more + within('technical', `<harmonic>${kind}</harmonic>${fret ? `<string>3</string><fret>${fret}</fret>` : ''}`),
    );
  const onA = (name, kind, fret) => TAB + harmonic(name, kind, { fret, more: '<staff>2</staff>' });

  it.each([
    ['where it is touched', onA('E2', '<natural/><touching-pitch/>', 7), 52],
    ['at its fret, with no more said', onA('D2', '', 5), 57],
    ['as its open string', onA('A1', '<natural/><base-pitch/>', 4), 61],
    ['as it sounds', onA('E3', '<natural/><sounding-pitch/>', 7), 52],
    [
      'in a tab under a plain staff',
      `${xmlNote('E2')}<backup><duration>4</duration></backup>${onA('E2', '<natural/>', 7)}`,
      52,
    ],
    ['with a circle on a staff', harmonic('A3', '<natural/>'), 57],
    [
      'as a stopped and a touched note',
      harmonic('C2', '<artificial/><base-pitch/>') +
        harmonic('F2', '<artificial/><touching-pitch/>', { more: '<chord/>' }),
      60,
    ],
  ])('plays a harmonic that is written %s', (_, bar, pitch) => {
    expect(read(bar)).toMatchObject({ parts: [{ notes: [{ pitch }] }], warnings: [] });
  });

  const tremolo = (marks, type = 'single') => within('ornaments', `<tremolo type="${type}">${marks}</tremolo>`);
  const tuplet = (actual, normal) =>
    `<time-modification><actual-notes>${actual}</actual-notes><normal-notes>${normal}</normal-notes></time-modification>`;

  it.each([
    ['a quarter', xmlNote('C2', 1, tremolo(2)), '36@0 36@0.125 36@0.25 36@0.375'],
    ['a dotted eighth, whose beam counts', xmlNote('C2', 0.75, tremolo(1)), '36@0 36@0.125 36@0.25'],
    ['a triplet', xmlNote('C2', 1, tuplet(3, 2) + tremolo(1)), '36@0 36@0.167 36@0.333'],
    ['a chord', xmlNote('C2', 1, tremolo(1)) + xmlNote('G2', 1, '<chord/>'), '36@0 43@0 36@0.25 43@0.25'],
    [
      'two notes',
      xmlNote('C2', 1, tuplet(2, 1) + tremolo(1, 'start')) + xmlNote('G2', 1, tuplet(2, 1) + tremolo(1, 'stop')),
      '36@0 43@0.25 36@0.5 43@0.75',
    ],
  ])('plays a tremolo on %s', (_, bar, notes) => expect(played(read(bar))).toBe(notes));

  it('plays a pickup at the tempo that stands after it, but not a full bar', () => {
    const marked = `<sound tempo="60"/>${xmlNote('D2')}`;
    expect([1, 4].map((length) => played(read(xmlNote('C2', length), marked)))).toEqual(['36@0 38@1', '36@0 38@2']);
  });

  it('plays a dynamic that is only drawn', () => {
    const bar = (mark) =>
      `<direction><direction-type><dynamics><${mark}/></dynamics></direction-type></direction>${xmlNote('C2')}`;
    expect(read(bar('f'), bar('p')).parts[0].notes.map(({ velocity }) => velocity)).toEqual([90, 48]);
  });

  it.each([
    ['grace notes', xmlNote('C2', 0, '<grace/>')],
    ['trills', xmlNote('C2', 4, within('ornaments', '<trill-mark/>'))],
    ['accents', xmlNote('C2', 4, within('articulations', '<accent/>'))],
    ['harmonics that name no fret', harmonic('E2', '<natural/><touching-pitch/>')],
    [
      'jumps that are only words',
      '<direction><direction-type><words>D.C. al Fine</words></direction-type></direction>',
    ],
  ])('says that it leaves out %s', (things, bar) => {
    expect(read(xmlNote('C2'), bar, bar).warnings).toEqual([`it is read without its ${things} (from bar 2)`]);
  });
});

describe('Guitar Pro', () => {
  /** `change` is given the file's XML. */
  const read = (tex, change = (xml) => xml) => {
    const entries = unzipSync(
      new exporter.Gp7Exporter().export(importer.ScoreLoader.loadAlphaTex(`\\tuning (G2 D2 A1 E1) ${tex}`)),
    );
    entries['Content/score.gpif'] = strToU8(change(strFromU8(entries['Content/score.gpif'])));
    return readGuitarPro(zipSync(entries));
  };

  it('plays natural harmonics, whether or not the file gives their nodes', async () => {
    const withoutNodes = (xml) => xml.replace(/<HFret>.*?<\/HFret>/g, '');
    for (const change of [undefined, withoutNodes])
      expect(pitchesOf((await read('12.4{nh} 7.3{nh} 5.2{nh}', change)).parts[0].notes)).toEqual([40, 52, 62]);
  });

  it('plays tremolo picking, and names what it does not play', async () => {
    const file = await read('0.4.4{tp 1} 0.3.8{tp 2} 2.3.8 | 3.3{tr 5}.1');
    expect(played(file)).toBe('28@0 28@0.25 33@0.5 33@0.625 35@0.75 36@2');
    expect(file.warnings).toEqual(['it is read without its trills (from bar 2)']);
  });

  it.each([
    ['bars', (xml) => xml.replace(/<MasterBar>[^]*<\/MasterBar>/, (bar) => bar.repeat(21_000))],
    ['beats', (xml) => xml.replace(/<Beats>0<\/Beats>/, `<Beats>${Array(210_000).fill(0).join(' ')}</Beats>`)],
  ])('refuses a small file that names too many %s, and reads the next', async (things, change) => {
    await expect(read('r.1', change)).rejects.toThrow(new RegExp(`^it has more than the limit of [\\d,]+ ${things}`));
    expect(played(await read('0.4.1'))).toBe('28@0');
  });

  it('refuses a file that plays one bar in two places, which no program writes', () =>
    expect(read('r.1', (xml) => xml.replace(/<MasterBar>[^]*<\/MasterBar>/, '$&$&'))).rejects.toThrow('twice'));

  /** Version 3, with one bar of a whole open string. */
  function oldFile(name) {
    const int = (...values) => [...new Uint8Array(Int32Array.from(values).buffer)];
    const fixed = (bytes, room) => [bytes.length, ...bytes, ...Array(room - bytes.length).fill(0)];
    const text = (bytes) => [...int(bytes.length + 1), bytes.length, ...bytes];
    return Uint8Array.from([
      ...fixed(Buffer.from('FICHIER GUITAR PRO v3.00'), 30),
      ...[name, ...Array(7).fill([])].flatMap(text),
      ...[...int(0), 0, ...int(120, 0)],
      ...Array(64)
        .fill([...int(33), 12, 8, 0, 0, 0, 0, 0, 0])
        .flat(),
      ...[...int(1, 1), 3, 4, 4],
      ...[0, ...fixed(name, 40), ...int(4, 43, 38, 33, 28, 0, 0, 0, 1, 1, 2, 24, 0, 0)],
      ...[...int(1), 0, 0xfe, 0x08, 0x20, 1, 0],
    ]);
  }

  it.each([
    ['Größe – €', '4772f6df6520962080'],
    ['Бас', 'c1e0f1'],
    ['Größe', '4772c3b6c39f65'],
  ])('reads the name %s in a file of version 3', async (name, hex) => {
    expect(await readGuitarPro(oldFile(Buffer.from(hex, 'hex')))).toMatchObject({
      title: name,
      parts: [{ name, notes: [{ pitch: 28, offset: 2 }] }],
    });
  });
});
