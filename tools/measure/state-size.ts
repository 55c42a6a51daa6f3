// The size of the plugin's state with four minutes of real playing in it. See docs/figures.md.
import { parseArgs } from 'node:util';
import type { Fingerprint } from '../../music/fingerprint';
import { defaultSettings } from '../../music/parameters';
import type { Seconds } from '../../music/units';
import { DEFAULT_TAKE_OPTIONS, writeState } from '../../plugin/state';
import { fingerprintOf } from '../../processor/follow/fingerprint';
import { takeFrom } from '../../processor/take/take';
import { transcribe } from '../../processor/take/transcribe';
import { draftOf } from '../../score/draft';
import { arrange, type Piece } from '../../score/piece';
import { UNPLACED } from '../../score/placement';
import { rounded } from '../../util/math';
import { listCorpus, readRecording } from '../corpus/corpus';

const DURATION: Seconds = 240;

const {
  values: { corpus },
} = parseArgs({ options: { corpus: { type: 'string' } } });
if (!corpus) throw new Error('give the folder of recordings with --corpus');

function bytesFor(piece: Piece, fingerprint?: Fingerprint): number {
  const take = draftOf(piece, { fingerprint, placement: UNPLACED, isTempoSet: false, isKeySet: false });
  return JSON.stringify(writeState({ settings: defaultSettings(), takeOptions: DEFAULT_TAKE_OPTIONS, take })).length;
}

// A looped part would compress too well, so what each part adds to an empty take is scaled up instead.
const empty = bytesFor(arrange([]));
const rows: Record<string, object> = {};
for (const entry of listCorpus(corpus).filter(({ name }) => name.startsWith('real/'))) {
  const { samples, rate } = await readRecording(corpus, entry);
  const take = takeFrom([samples], rate);
  const { notes } = await transcribe(take);
  const scale = DURATION / (samples.length / rate);
  const bytes = empty + scale * (bytesFor(arrange(notes), fingerprintOf(take)) - empty);
  rows[entry.name] = { notes: Math.round(scale * notes.length), kB: rounded(bytes / 1000, 1) };
}
console.table(rows);
