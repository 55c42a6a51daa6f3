// The export buttons, and advice on where to put the clip.
import type { JSX } from 'preact';
import { pitchedNotes } from '../../music/note';
import type { Seconds } from '../../music/units';
import { FORMAT_NAMES, FORMATS } from '../../score/files/formats';
import type { Piece } from '../../score/piece';
import { type Placement, recordedProject } from '../../score/placement';
import { rounded } from '../../util/math';
import { TextField } from '../controls/fields';
import type { Ports } from '../ports';
import { CopyTabButton, ExportButton, SynthWavButton } from './files';
import { parseBpm } from './timing-fields';
import { onEntry } from './typed-entry';

/** A first note this early is where the sound begins, as far as the eye can tell. */
const AT_ONCE: Seconds = 0.015;
/** MIDI stands apart from them, with its advice. */
const SCORE_EXPORTS = FORMAT_NAMES.filter((name) => FORMATS[name].isInMenu && name !== 'midi');

function dropPlace({ origin }: Placement, startBar: number, { notes }: Piece): string {
  const first = pitchedNotes(notes).at(0)?.onset ?? 0;
  const lead = first < AT_ONCE ? 'on its first note' : `${first.toFixed(2)} s before its first note`;
  if (origin === 'host') return `at the start of bar ${startBar}`;
  if (origin === 'metronome') return 'on the bar line where it should begin';
  return origin === 'sound' ? `where the bass began to sound, ${lead}` : `where the audio begins, ${lead}`;
}

export function ExportBar({ ports, piece, onPrint }: { ports: Ports; piece: Piece; onPrint: () => void }): JSX.Element {
  const { take, notices } = ports;
  const [placement, hostBpm] = [take.document.placement.value, take.hostBpm.value];
  const changeBpm = onEntry(notices, 'Project BPM', (text) =>
    take.configure({ projectBpm: text.trim() === '' ? null : parseBpm(text) }),
  );
  const hasStrings = piece.instrument.strings.length > 0;
  const offered = SCORE_EXPORTS.filter((name) => hasStrings || !FORMATS[name].needsStrings);
  const assumed = recordedProject(placement) ? 'host’s' : hostBpm === undefined ? '–' : String(rounded(hostBpm, 2));
  return (
    <div class="toolbar inline export">
      <ExportButton ports={ports} format="midi" />
      <span class="drop-hint">Drop it {dropPlace(placement, take.startBar.value, piece)}.</span>
      <TextField
        label="Project BPM"
        help="The tempo of the project that the MIDI file is for, so that its notes keep their seconds there. Left empty it is the host’s, or else the file has the notation’s tempo."
        width={54}
        placeholder={assumed}
        value={String(take.options.value.projectBpm ?? '')}
        {...changeBpm}
      />
      {offered.map((format) => (
        <div class="cluster" key={format}>
          <ExportButton ports={ports} format={format} />
          {format === 'txt' && <CopyTabButton ports={ports} />}
        </div>
      ))}
      {take.document.isRecorded.value && <ExportButton ports={ports} format="wav" />}
      <SynthWavButton ports={ports} />
      <button title="Print the score, or save it as a PDF." onClick={onPrint}>
        Print
      </button>
    </div>
  );
}
