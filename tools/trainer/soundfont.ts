// Single notes from the General MIDI soundfonts of Debian, rendered by FluidSynth.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type MidiEvent, writeMidi } from 'midi-file';
import type { Pitch, Seconds } from '../../music/units';
import { cutSample, type Sample, SAMPLE_RATE, type SampleSet, tuneSet } from './sample';

export const SOUNDFONT_FOLDER = process.env.SOUNDFONTS ?? '/usr/share/sounds';
export const SOUNDFONTS = ['sf2/FluidR3_GM.sf2', 'sf3/MuseScore_General_Full.sf3', 'sf2/TimGM6mb.sf2'];
const CACHE = '.cache/soundfonts';
const GAP: Seconds = 0.25;
const ALL_SOUND_OFF = 120;
const DRUM_CHANNEL = 9;
/** At the default tempo, this makes a tick a millisecond. */
const TICKS_PER_BEAT = 500;

export interface Patch {
  readonly font: string;
  /** The General MIDI program, from 0. */
  readonly program: number;
  readonly notes: readonly { readonly pitch: Pitch; readonly velocity: number }[];
  readonly length: Seconds;
}

function render({ font, program, notes, length }: Patch, channel: number, path: string): void {
  if (!existsSync(join(SOUNDFONT_FOLDER, font)))
    throw new Error(`${font} is not in ${SOUNDFONT_FOLDER}: install it, or set SOUNDFONTS`);
  const track: MidiEvent[] = [{ deltaTime: 0, type: 'programChange', channel, programNumber: program }];
  for (const { pitch: noteNumber, velocity } of notes) {
    track.push(
      { deltaTime: 1000 * GAP, type: 'noteOn', channel, noteNumber, velocity },
      { deltaTime: 1000 * length + 20, type: 'controller', channel, controllerType: ALL_SOUND_OFF, value: 0 },
    );
  }
  track.push({ deltaTime: 1000, type: 'endOfTrack', meta: true });
  const midi = writeMidi({ header: { format: 0, numTracks: 1, ticksPerBeat: TICKS_PER_BEAT }, tracks: [track] });
  mkdirSync(CACHE, { recursive: true });
  // Several processes may be rendering it at once.
  const draft = `${path}.${process.pid}`;
  writeFileSync(`${draft}.mid`, Uint8Array.from(midi));
  const settings = `-ni -q -R 0 -C 0 -g 1 -r ${SAMPLE_RATE} -T raw -O float -o synth.dynamic-sample-loading=1`;
  execFileSync('fluidsynth', [...settings.split(' '), '-F', draft, join(SOUNDFONT_FOLDER, font), `${draft}.mid`]);
  rmSync(`${draft}.mid`);
  renameSync(draft, path);
}

function samplesOf(patch: Patch, channel: number): (Sample | undefined)[] {
  const path = join(
    CACHE,
    createHash('sha1')
      .update(JSON.stringify([patch, channel]))
      .digest('hex'),
  );
  if (!existsSync(path)) render(patch, channel, path);
  const stereo = new Float32Array(new Uint8Array(readFileSync(path)).buffer);
  const left = new Float32Array(stereo.length / 2).map((_, i) => stereo[2 * i]);
  return patch.notes.map(({ pitch }, i) => {
    const onset = GAP + i * (GAP + patch.length + 0.02);
    return cutSample(left, onset - 0.02, onset + patch.length, pitch);
  });
}

export function soundfontSet(patch: Patch): SampleSet {
  return tuneSet(samplesOf(patch, 0));
}

/** A drum kit. A sample's pitch is the key of its drum. */
export function soundfontKit(patch: Patch): SampleSet {
  return samplesOf(patch, DRUM_CHANNEL).filter((sample) => sample !== undefined);
}
