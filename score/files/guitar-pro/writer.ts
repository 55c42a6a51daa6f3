// A piece as a Guitar Pro 7 file: one track, with its staff and its tab.
import { exporter, model, Settings } from '@coderline/alphatab';
import { pitchedNotes } from '../../../music/note';
import { median, sum } from '../../../util/statistics';
import { type ChartBar, layOutChart, withRestsUnfolded } from '../../notation/chart';
import { layOutSheet, type Line, type Sign } from '../../notation/sheet';
import type { Piece } from '../../piece';
import { barTicks } from '../../time/meter';
import { unreachableNames } from '../missing-notes';
import { fitForXml } from '../musicxml/xml';
import { dynamicOf, setMarks } from './marks';

const CLEFS = { bass: model.Clef.F4, treble: model.Clef.G2 };
const FEELS = { '1/8': model.TripletFeel.Triplet8th, '1/16': model.TripletFeel.Triplet16th };
/** alphaTab's code for a tempo that counts quarter notes. */
const IN_QUARTERS = 2;

/** alphaTab puts text in a CDATA section as it is, so what would end that is parted. */
function safeText(text: string): string {
  return fitForXml(text).replaceAll(']]>', ']] >');
}

function masterBarOf({ meter, skipped, swing, tempi, texts, opensRepeat, times, ending }: ChartBar): model.MasterBar {
  const bar = new model.MasterBar();
  bar.timeSignatureNumerator = meter.beats;
  bar.timeSignatureDenominator = meter.unit;
  bar.isAnacrusis = skipped > 0;
  bar.isRepeatStart = opensRepeat ?? false;
  bar.repeatCount = times ?? 0;
  bar.alternateEndings = sum(ending?.passes.map((pass) => 2 ** (pass - 1)) ?? []);
  const section = texts.find(({ kind }) => kind === 'section');
  if (section) bar.section = Object.assign(new model.Section(), { text: safeText(section.text) });
  if (swing) bar.tripletFeel = FEELS[swing.unit];
  bar.tempoAutomations = tempi.map(({ start, bpm }) =>
    model.Automation.buildTempoAutomation(false, (start - skipped) / (barTicks(meter) - skipped), bpm, IN_QUARTERS),
  );
  return bar;
}

/** A note that the strings cannot reach has no place in a tab, and is only named, over its beat. */
function beatOf(sign: Sign, strings: number, dynamic: model.DynamicValue): model.Beat {
  const beat = new model.Beat();
  beat.duration = sign.denominator;
  beat.dots = Number(sign.isDotted);
  beat.dynamics = dynamic;
  if (sign.isTriplet) [beat.tupletNumerator, beat.tupletDenominator] = [3, 2];
  const unreachable = strings > 0 ? unreachableNames(sign) : [];
  if (unreachable.length > 0) beat.text = unreachable.join(' ');
  for (const head of sign.heads.filter(({ stop }) => stop ?? strings === 0)) {
    const { stop, played } = head;
    const note = new model.Note();
    if (stop) [note.string, note.fret] = [strings + 1 - stop.string, stop.fret];
    else [note.octave, note.tone] = [Math.floor(played.pitch / 12), played.pitch % 12];
    note.isTieDestination = sign.isTiedBack;
    note.dynamics = dynamic;
    setMarks(note, head, sign);
    beat.addNote(note);
  }
  return beat;
}

/** With no line the voice is unused in this bar, and with no signs it rests. */
function voiceOf(line: Line | undefined, strings: number, dynamic: model.DynamicValue): model.Voice {
  const voice = new model.Voice();
  for (const sign of line?.signs ?? []) voice.addBeat(beatOf(sign, strings, dynamic));
  if (voice.beats.length === 0)
    voice.addBeat(
      Object.assign(new model.Beat(), { duration: model.Duration.Whole, isEmpty: !line, dynamics: dynamic }),
    );
  return voice;
}

/** Each goes with the beat at its place. A chord is only a name, with no diagram. */
function addTexts({ texts, lines: [{ signs }] }: ChartBar, { beats }: model.Voice, staff: model.Staff): void {
  for (const { start, kind, text } of texts) {
    const beat =
      beats[
        Math.max(
          0,
          signs.findLastIndex((sign) => sign.start <= start),
        )
      ];
    const name = safeText(text);
    if (kind === 'text') beat.text = [name, beat.text].filter(Boolean).join(' ');
    if (kind !== 'chord') continue;
    const [known] = [...(staff.chords ?? [])].find(([, chord]) => chord.name === name) ?? [];
    beat.chordId = known ?? String(staff.chords?.size ?? 0);
    const chord = { name, strings: staff.tuning.map(() => -1), showDiagram: false, showFingering: false };
    staff.addChord(beat.chordId, Object.assign(new model.Chord(), chord));
  }
}

export function write(piece: Piece): Uint8Array<ArrayBuffer> {
  const { instrument } = piece;
  const notes = pitchedNotes(piece.notes);
  const chart = layOutChart(piece, layOutSheet(piece, undefined, true));
  const [{ clefs }, bars] = [chart, withRestsUnfolded(chart.bars)];
  const score = Object.assign(new model.Score(), { title: safeText(piece.title) });
  const track = Object.assign(new model.Track(), { name: safeText(instrument.name) });
  Object.assign(track.playbackInfo, { program: instrument.program, primaryChannel: 0, secondaryChannel: 1 });
  score.addTrack(track);
  Object.assign(score.stylesheet, {
    multiTrackMultiBarRest: true,
    perTrackMultiBarRest: new Set([0]),
    globalDisplayChordDiagramsOnTop: false,
  });
  track.ensureStaveCount(clefs.length);
  for (const bar of bars) score.addMasterBar(masterBarOf(bar));
  // Guitar Pro prints every change of dynamic, so the part has one.
  const dynamic = notes.length > 0 ? dynamicOf(median(notes.map(({ velocity }) => velocity))) : model.DynamicValue.F;

  track.staves.forEach((staff, index) => {
    staff.stringTuning.tunings = instrument.strings.toReversed();
    staff.showTablature = instrument.strings.length > 0;
    staff.displayTranspositionPitch = instrument.transposition;
    const lines = bars.flatMap((bar) => bar.lines.filter((line) => line.staff === index));
    const voices = [...new Set(lines.map(({ voice }) => voice))].sort((a, b) => a - b);
    for (const written of bars) {
      const { lines: own, key } = written;
      const bar = Object.assign(new model.Bar(), { clef: CLEFS[clefs[index]], keySignature: key.fifths });
      bar.keySignatureType = key.mode === 'minor' ? model.KeySignatureType.Minor : model.KeySignatureType.Major;
      staff.addBar(bar);
      for (const voice of voices) {
        const line = own.find((each) => each.staff === index && each.voice === voice);
        bar.addVoice(voiceOf(line, instrument.strings.length, dynamic));
      }
      if (index === 0) addTexts(written, bar.voices[voices.indexOf(own[0].voice)], staff);
    }
  });
  const settings = new Settings();
  score.finish(settings);
  return new Uint8Array(new exporter.Gp7Exporter().export(score, settings));
}
