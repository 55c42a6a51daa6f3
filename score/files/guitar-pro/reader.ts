// A Guitar Pro file, as it would be played. Each track is a part.
import { midi, model } from '@coderline/alphatab';
import { checkCount, MOST_BARS, MOST_NOTES } from '../../../music/limits';
import { inOrder, type Note, pitchedNotes } from '../../../music/note';
import { isTuning } from '../../../music/tunings';
import type { Quarters } from '../../../music/units';
import { largest, sum } from '../../../util/statistics';
import type { Stated } from '../../changes';
import { type Key, writtenKey } from '../../notation/key';
import { isMeter, type Meter } from '../../time/meter';
import { type Swing, TRIPLET_FEEL } from '../../time/swing';
import { tempoFromChanges, type TempoMap, timeAt, withDownbeatAt } from '../../time/tempo-map';
import type { ScoreFile } from '../imported';
import { type TextInBar, textsOfParts } from '../part-texts';
import type { Part } from '../parts';
import { prevailingSwing, signaturesIn, swungAsMarked } from '../signatures';
import { loadScore } from './loader';
import { marksIn, velocityOf } from './marks';
import { pitchOf, strokesIn, unplayedIn } from './sounding';

/** A bar where it is played. */
interface PlayedBar {
  readonly bar: model.MasterBar;
  readonly start: Quarters;
  readonly length: Quarters;
}

const TICKS_PER_QUARTER = 960;
const SAME_MOMENT: Quarters = 0.01;
const FEELS: Partial<Record<model.TripletFeel, Swing>> = {
  [model.TripletFeel.Triplet8th]: { unit: '1/8', share: TRIPLET_FEEL },
  [model.TripletFeel.Triplet16th]: { unit: '1/16', share: TRIPLET_FEEL },
  [model.TripletFeel.Dotted8th]: { unit: '1/8', share: 0.75 },
  [model.TripletFeel.Dotted16th]: { unit: '1/16', share: 0.75 },
};

/** alphaTab follows repeats and jumps as it makes MIDI. A score with no tracks gives only the order of the bars. */
function playingOrder(score: model.Score): PlayedBar[] {
  const { masterBars, tracks } = score;
  const mostPasses = largest(
    masterBars.map(({ repeatCount }) => repeatCount),
    1,
  );
  checkCount(Math.max(masterBars.length, mostPasses), MOST_BARS, 'bars');
  const handler = new midi.AlphaSynthMidiFileHandler(new midi.MidiFile());
  const generator = new midi.MidiFileGenerator(score, null, handler);
  const { tickLookup } = generator;
  const addMasterBar = tickLookup.addMasterBar.bind(tickLookup);
  tickLookup.addMasterBar = (bar): void => {
    checkCount(tickLookup.masterBars.length, MOST_BARS, 'bars, with its repeats played out');
    addMasterBar(bar);
  };
  const lengths = masterBars.map((bar) => bar.calculateDuration() / TICKS_PER_QUARTER);
  score.tracks = [];
  generator.generate();
  score.tracks = tracks;
  let end = 0;
  return tickLookup.masterBars.map(({ masterBar: bar }) => {
    const [start, length] = [end, lengths[bar.index]];
    end += length;
    return { bar, start, length };
  });
}

/** Under a simile sign, the bar that is repeated. */
function soundingBar(bar: model.Bar): model.Bar {
  let sounding = bar;
  while (sounding.simileMark !== model.SimileMark.None && sounding.previousBar) {
    const { previousBar, simileMark } = sounding;
    sounding = simileMark === model.SimileMark.Simple ? previousBar : (previousBar.previousBar ?? previousBar);
  }
  return sounding;
}

/** Ties are joined, and grace notes left out. */
function notesOf(staff: model.Staff, order: readonly PlayedBar[], tempo: TempoMap): Note[] {
  const notes: Note[] = [];
  /** By voice and pitch, the last note and where it ends. */
  const latest = new Map<string, { index: number; end: Quarters }>();
  const add = (note: model.Note, start: Quarters, end: Quarters, isTied: boolean): void => {
    const [pitch, voice] = [pitchOf(note), note.beat.voice.index];
    if (!(pitch >= 0 && pitch <= 127)) return;
    const before = isTied ? latest.get(`${voice} ${pitch}`) : undefined;
    const tied = before && Math.abs(before.end - start) < SAME_MOMENT ? before.index : undefined;
    const struck: Note = {
      onset: timeAt(tempo, start),
      offset: timeAt(tempo, end),
      pitch,
      velocity: velocityOf(note.dynamics),
      voice: 4 * staff.index + voice,
      ...(note.isStringed && !note.isHarmonic && { string: staff.tuning.length + 1 - note.string }),
      ...marksIn(note),
    };
    notes[tied ?? notes.length] = tied === undefined ? struck : { ...struck, ...notes[tied], offset: struck.offset };
    latest.set(`${voice} ${pitch}`, { index: tied ?? notes.length - 1, end });
  };
  for (const { bar, start: barStart } of order) {
    const own = staff.bars.at(bar.index);
    const beats = own ? soundingBar(own).voices.flatMap((voice) => voice.beats) : [];
    for (const beat of beats.filter(({ graceType }) => graceType === model.GraceType.None)) {
      const count = strokesIn(beat);
      const length = beat.displayDuration / TICKS_PER_QUARTER / count;
      for (let stroke = 0; stroke < count; stroke++) {
        const start = barStart + beat.displayStart / TICKS_PER_QUARTER + stroke * length;
        for (const note of beat.notes) add(note, start, start + length, note.isTieDestination && count === 1);
      }
    }
    checkCount(notes.length, MOST_NOTES, 'notes');
  }
  return notes;
}

function partOf(track: model.Track, order: readonly PlayedBar[], tempo: TempoMap): Part {
  const [{ tuning, capo, isPercussion }] = track.staves;
  const strings = tuning.map((pitch) => pitch + capo).reverse();
  const all = inOrder(track.staves.flatMap((staff) => notesOf(staff, order, tempo)));
  const voices = [...new Set(all.map(({ voice = 0 }) => voice))].sort((a, b) => a - b);
  const voiced = all.map(({ voice = 0, ...note }) => ({
    ...note,
    ...(voices.length > 1 && { voice: voices.indexOf(voice) }),
  }));
  return {
    name: track.name.trim() || `Track ${track.index + 1}`,
    notes: voiced,
    program: track.playbackInfo.program,
    isDrums: isPercussion,
    ...(isTuning(strings) && { strings }),
  };
}

function textsIn({ masterBar: { section }, voices }: model.Bar): TextInBar[] {
  const label = [section?.marker, section?.text].filter(Boolean).join(' ');
  const onBeats = voices.flatMap(({ beats }) =>
    beats.flatMap(({ displayStart, chord, text }): TextInBar[] => {
      const start = displayStart / TICKS_PER_QUARTER;
      return [
        { start, kind: 'chord', text: chord?.name ?? '' },
        { start, kind: 'text', text: text ?? '' },
      ];
    }),
  );
  return [{ start: 0, kind: 'section' as const, text: label }, ...onBeats].filter(({ text }) => text !== '');
}

function keysIn({ staves: [staff] }: model.Track, order: readonly PlayedBar[]): Stated<Key> {
  return order.flatMap(({ bar, start }) => {
    const { keySignature: fifths = NaN, keySignatureType } = staff.bars.at(bar.index) ?? {};
    const written: Key = { fifths, mode: keySignatureType === model.KeySignatureType.Minor ? 'minor' : 'major' };
    return Math.abs(fifths) <= 7 ? [[start, writtenKey(written, -staff.displayTranspositionPitch)] as const] : [];
  });
}

export function read(bytes: Uint8Array, hasLegacyNames: boolean): ScoreFile {
  const score = loadScore(bytes, hasLegacyNames);
  const order = playingOrder(score);
  const tempo = tempoFromChanges(
    order.flatMap(({ bar, start, length }) =>
      bar.tempoAutomations.map(({ ratioPosition, value }) => ({
        position: start + ratioPosition * length,
        bpm: value,
      })),
    ),
  );
  const texts = textsOfParts(
    score.tracks.map(({ staves }) => staves[0].bars.map(textsIn)),
    order.map(({ bar, start }) => ({ bar: bar.index, start })),
    tempo,
  );
  const parts = score.tracks
    .map((track, i) => ({ ...partOf(track, order, tempo), ...texts[i] }))
    .filter(({ notes }) => pitchedNotes(notes).length > 0);
  checkCount(sum(parts.map(({ notes }) => notes.length)), MOST_NOTES, 'notes');
  const meters = order
    .map(({ bar, start }): [Quarters, Meter] => [
      start,
      { beats: bar.timeSignatureNumerator, unit: bar.timeSignatureDenominator },
    ])
    .filter(([, meter]) => isMeter(meter));
  const pitched = score.tracks.find(({ isPercussion }) => !isPercussion);
  const { warnings } = unplayedIn(score);
  const downbeat = order.at(0)?.bar.isAnacrusis ? order[0].length : 0;
  return swungAsMarked({
    title: score.title.trim(),
    parts,
    tempo: withDownbeatAt(tempo, downbeat),
    ...signaturesIn(meters, pitched ? keysIn(pitched, order) : [], downbeat),
    swing: prevailingSwing(order.map(({ bar }) => FEELS[bar.tripletFeel])),
    ...(warnings.length > 0 && { warnings }),
  });
}
