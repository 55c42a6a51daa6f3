// The export buttons, and advice on where to put the clip.
import type { JSX } from 'preact';
import type { Seconds } from '../../music/units';
import type { Piece } from '../../score/piece';
import { recordedProject } from '../../score/placement';
import { rounded } from '../../util/math';
import { TextField } from '../controls/fields';
import type { Ports, TakeState } from '../ports';
import { CopyTabButton, ExportButton, GuitarProButton } from './files';
import { readBpm } from './timing-fields';

/** A first note this early is where the sound begins, as far as the eye can tell. */
const AT_ONCE: Seconds = 0.015;

function dropPlace({ origin, bar }: TakeState['placement'], { notes }: Piece): string {
  const first = notes.at(0)?.onset ?? 0;
  const lead = first < AT_ONCE ? 'on its first note' : `${first.toFixed(2)} s before its first note`;
  if (origin === 'host') return `at the start of bar ${bar + 1}`;
  if (origin === 'metronome') return 'on the bar line where it should begin';
  return origin === 'sound' ? `where the bass began to sound, ${lead}` : `where the audio begins, ${lead}`;
}

export function ExportBar({
  ports,
  state: { options, placement, hostBpm, isRecorded },
  piece,
  onPrint,
}: {
  ports: Ports;
  state: TakeState;
  piece: Piece;
  onPrint: () => void;
}): JSX.Element {
  const { take, live } = ports;
  const changeBpm = (text: string): void => {
    const projectBpm = text.trim() === '' ? null : readBpm(text, live);
    if (projectBpm !== undefined) take.configure({ projectBpm });
  };
  const assumed = recordedProject(placement) ? 'host’s' : hostBpm === undefined ? '–' : String(rounded(hostBpm, 2));
  return (
    <div class="toolbar inline export">
      <ExportButton ports={ports} format="midi" label="MIDI" />
      <span class="drop-hint">Drag it to the timeline, and drop it {dropPlace(placement, piece)}.</span>
      <TextField
        label="Project BPM"
        help="The tempo of the project that the MIDI file is for, so that its notes keep their seconds there. Left empty it is the host’s, or else the file has the notation’s tempo."
        width={54}
        placeholder={assumed}
        value={String(options.projectBpm ?? '')}
        onChange={changeBpm}
      />
      <ExportButton ports={ports} format="musicxml" label="MusicXML" />
      <GuitarProButton ports={ports} />
      {piece.instrument.strings.length > 0 && (
        <div class="cluster">
          <ExportButton ports={ports} format="tab" label="Tab" />
          <CopyTabButton ports={ports} />
        </div>
      )}
      {isRecorded && <ExportButton ports={ports} format="wav" label="WAV" />}
      <button title="Print the score, or save it as a PDF." onClick={onPrint}>
        Print
      </button>
    </div>
  );
}
