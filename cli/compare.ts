import type { Note } from '../music/note';
import { pitchName } from '../music/pitch';
import { coloursOf, compare, withMissingNotes } from '../score/compare';
import { writeMusicXml } from '../score/files/musicxml/writer';
import { meterName } from '../score/time/meter';
import { checkNotInput, writeAtomically } from './files';
import { loadPiece } from './job';
import { formatOf, optionsFrom } from './options';
import type { Terminal } from './terminal';
import { type Invocation, UsageError } from './usage';

export async function runCompare({ inputs, flags }: Invocation, terminal: Terminal): Promise<void> {
  const { marked } = flags;
  if (marked !== undefined && formatOf(marked) !== 'musicxml')
    throw new UsageError('--marked must end in .musicxml or .xml');
  await checkNotInput([marked ?? ''], inputs);
  const options = await optionsFrom(flags);
  const { piece: reference, warnings: inReference } = await loadPiece(
    inputs[1],
    'either',
    { ...options, bpm: undefined, downbeat: undefined },
    terminal.progress,
  );
  const time = options.time ?? meterName(reference.meter);
  const { piece: take, warnings: inTake } = await loadPiece(
    inputs[0],
    'either',
    { ...options, time, part: undefined },
    terminal.progress,
  );
  for (const warning of [...inTake, ...inReference]) terminal.complain(warning);
  const comparison = compare(take, reference);
  if (marked !== undefined)
    await writeAtomically(marked, writeMusicXml(withMissingNotes(take, comparison), coloursOf(comparison)));

  const { differences, ...figures } = comparison;
  const faults = differences.filter(({ kind }) => kind !== 'right');
  if ('json' in flags) {
    const listed = faults.map(({ kind, time: at, played, expected }) => ({
      kind,
      time: at,
      played: played?.pitch,
      expected: expected?.pitch,
    }));
    return terminal.say(JSON.stringify({ ...figures, differences: listed }));
  }
  const name = (label: string, note: Note | undefined): string => (note ? `  ${label} ${pitchName(note.pitch)}` : '');
  for (const { kind, time: at, played, expected } of faults)
    terminal.say(
      `${at.toFixed(2).padStart(8)} s  ${kind.padEnd(7)}${name('played', played)}${name('expected', expected)}`,
    );
  const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
  terminal.say(`${figures.right} right, ${figures.wrong} wrong, ${figures.missing} missing, ${figures.extra} extra`);
  terminal.say(
    `Montorio: precision ${figures.precision.toFixed(3)}, recall ${figures.recall.toFixed(3)}, F ${figures.fMeasure.toFixed(3)}`,
  );
  terminal.say(
    `Gao: note ${percent(figures.noteAccuracy)}, beat ${percent(figures.beatAccuracy)}, onset ${percent(figures.onsetAccuracy)}, offset ${percent(figures.offsetAccuracy)}`,
  );
}
