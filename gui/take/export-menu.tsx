// The ways out of a take, and advice on where to put the clip.
import type { Signal } from '@preact/signals';
import type { JSX } from 'preact';
import { PROGRAM_NAMES } from '../../music/general-midi';
import { pitchedNotes } from '../../music/note';
import type { Seconds } from '../../music/units';
import { FORMAT_NAMES, FORMATS } from '../../score/files/formats';
import type { Piece } from '../../score/piece';
import { recordedProject } from '../../score/placement';
import { rounded } from '../../util/math';
import { DropDown } from '../controls/drop-down';
import { Select, Switch, TextField } from '../controls/fields';
import { Floating } from '../controls/floating';
import type { Ports, TakePort } from '../ports';
import { CopyTabButton, ExportButton, SynthWavButton } from './files';
import type { PaperWay } from './paper';
import { parseBpm } from './timing-fields';
import { onEntry } from './typed-entry';
import { type Paper, PAPER_FORMATS, PRINT_SIZES } from './workspace';

/** A first note this early is where the sound begins, as far as the eye can tell. */
const AT_ONCE: Seconds = 0.015;
/** MIDI stands apart from them, with its choices. */
const SCORE_EXPORTS = FORMAT_NAMES.filter((name) => FORMATS[name].isInMenu && name !== 'midi');
const OWN_SOUND = -1;

export function dropAdvice({ document, startBar }: TakePort, { notes }: Piece): string {
  const first = pitchedNotes(notes).at(0)?.onset ?? 0;
  const lead = first < AT_ONCE ? 'on its first note' : `${first.toFixed(2)} s before its first note`;
  const places: Partial<Record<string, string>> = {
    host: `at the start of bar ${startBar.value}`,
    metronome: 'on the bar line where it should begin',
    sound: `where the bass began to sound, ${lead}`,
  };
  return `Drag MIDI to your DAW, and drop it ${places[document.placement.value.origin] ?? `where the audio begins, ${lead}`}.`;
}

function MidiChoices({ ports: { take, notices } }: { ports: Ports }): JSX.Element {
  const [{ projectBpm, program, quantize }, hostBpm] = [take.options.value, take.hostBpm.value];
  const changeBpm = onEntry(notices, 'Project BPM', (text) =>
    take.configure({ projectBpm: text.trim() === '' ? null : parseBpm(text) }),
  );
  const isHosts = recordedProject(take.document.placement.value) !== undefined;
  return (
    <div class="form">
      <TextField
        label="Project BPM"
        help="The tempo of the project that the MIDI file is for, so that its notes keep their seconds there. Left empty it is the host’s, or else the file has the notation’s tempo."
        width={60}
        placeholder={isHosts ? 'host’s' : hostBpm === undefined ? '–' : String(rounded(hostBpm, 2))}
        value={String(projectBpm ?? '')}
        {...changeBpm}
      />
      <Select
        label="GM sound"
        help="The General MIDI instrument that exported MIDI and MusicXML ask for."
        value={program ?? OWN_SOUND}
        choices={[[OWN_SOUND, 'As played'], ...PROGRAM_NAMES.entries()]}
        onChange={(choice) => take.configure({ program: choice === OWN_SOUND ? null : choice })}
      />
      <Switch
        label="Written timing"
        help="Play and export the starts and lengths that the score shows, with its swing. To move the notes themselves, use Quantise in Edit."
        value={quantize}
        onChange={(value) => take.configure({ quantize: value })}
      />
    </div>
  );
}

function PaperChoices({ paper }: { paper: Signal<Paper> }): JSX.Element {
  return (
    <div class="form">
      <div class="line">
        <Select
          label="Paper"
          help="The size of the paper."
          value={paper.value.format}
          choices={PAPER_FORMATS.map((each) => [each, each])}
          onChange={(format) => (paper.value = { ...paper.value, format })}
        />
        <Select
          label="Size"
          isBare
          help="The size of the notes on it."
          value={paper.value.size}
          choices={PRINT_SIZES.map((each) => [each, each])}
          onChange={(size) => (paper.value = { ...paper.value, size })}
        />
      </div>
    </div>
  );
}

interface MenuProps {
  readonly ports: Ports;
  readonly paper: Signal<Paper>;
  readonly onPaper: (way: PaperWay) => void;
}

export function ExportMenu({ ports, paper, onPaper }: MenuProps): JSX.Element {
  const { document, options } = ports.take;
  const piece = document.piece.value;
  const hasStrings = (piece?.instrument.strings.length ?? 0) > 0;
  const offered = SCORE_EXPORTS.filter((name) => hasStrings || !FORMATS[name].needsStrings);
  const help = 'Save the take as MIDI, a score, tab or sound, or print it.';
  return (
    <DropDown label="Export" help={help} note={options.value.quantize ? 'as written' : undefined} isDisabled={!piece}>
      {(anchor, close) => (
        <Floating
          role="dialog"
          label="Export"
          anchor={anchor}
          side="below"
          onClick={({ target }) => (target as Element).closest('.ways button') && close()}
          onDragEnd={close}
        >
          <span class="heading">For a DAW</span>
          <MidiChoices ports={ports} />
          <div class="ways">
            <ExportButton ports={ports} format="midi" label="MIDI file" />
            <SynthWavButton ports={ports} />
            {document.isRecorded.value && <ExportButton ports={ports} format="wav" />}
          </div>
          <span class="heading">For a reader</span>
          <div class="ways">
            {offered.map((format) => (
              <ExportButton key={format} ports={ports} format={format} />
            ))}
            {hasStrings && <CopyTabButton ports={ports} />}
            <button title="Save the score as a PDF." onClick={() => onPaper('pdf')}>
              PDF
            </button>
            <button title="Print the score." onClick={() => onPaper('print')}>
              Print
            </button>
          </div>
          <PaperChoices paper={paper} />
        </Floating>
      )}
    </DropDown>
  );
}
