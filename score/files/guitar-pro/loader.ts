// alphaTab's model of a Guitar Pro file, built only as far as the limits allow.
import { importer, Logger, LogLevel, model, Settings } from '@coderline/alphatab';
import { checkCount, GUITAR_PRO_LIMITS, MOST_BARS, MOST_PARTS } from '../../../music/limits';
import { bytesOfWestern, decoderForNames } from '../../../util/legacy-text';
import { messageOf } from '../../../util/text';

/**
 * A small file can name one beat or note any number of times, and alphaTab makes a copy for each. A track, a bar or a
 * voice that is named twice is not copied, and ties its links into loops. Every importer builds its score through these
 * methods, so checking their calls stops any of them in time.
 */
const COUNTED = [
  [model.Score.prototype, 'addMasterBar', MOST_BARS, 'bars'],
  [model.Score.prototype, 'addTrack', MOST_PARTS, 'tracks'],
  [model.Staff.prototype, 'addBar', GUITAR_PRO_LIMITS.beats, 'bars of all tracks'],
  [model.Bar.prototype, 'addVoice', GUITAR_PRO_LIMITS.beats, 'voices of all bars'],
  [model.Voice.prototype, 'addBeat', GUITAR_PRO_LIMITS.beats, 'beats'],
  [model.Beat.prototype, 'addNote', GUITAR_PRO_LIMITS.notes, 'notes'],
] as const;

function withinLimits(load: () => model.Score): model.Score {
  let excess: Error | undefined;
  const restorers = COUNTED.map(([prototype, name, limit, things]) => {
    const add = Reflect.get(prototype, name) as (item: unknown) => void;
    const added = new Set<unknown>();
    Reflect.set(prototype, name, function (this: unknown, item: unknown): void {
      try {
        if (added.has(item)) throw new Error('the Guitar Pro file is damaged (it uses one track, bar or voice twice)');
        checkCount(added.add(item).size, limit, `${things} for Guitar Pro`);
      } catch (error) {
        throw (excess = error as Error);
      }
      add.call(this, item);
    });
    return (): void => void Reflect.set(prototype, name, add);
  });
  // alphaTab prints the errors that it also throws.
  const { logLevel } = Logger;
  Logger.logLevel = LogLevel.None;
  try {
    return load();
  } catch (cause) {
    throw excess ?? new Error(`the Guitar Pro file is damaged (${messageOf(cause)})`, { cause });
  } finally {
    Logger.logLevel = logLevel;
    for (const restore of restorers) restore();
  }
}

/** Guitar Pro 3 to 5 have their names in the encoding of the computer that wrote them. */
export function loadScore(bytes: Uint8Array, hasLegacyNames: boolean): model.Score {
  const settings = new Settings();
  settings.importer.maxDecodingBufferSize = GUITAR_PRO_LIMITS.bytes;
  if (hasLegacyNames) settings.importer.encoding = 'windows-1252';
  const score = withinLimits(() => importer.ScoreLoader.loadScoreFromBytes(bytes, settings));
  if (!hasLegacyNames) return score;
  const decode = decoderForNames(
    [score.title, score.artist, ...score.tracks.map(({ name }) => name)].map(bytesOfWestern),
  );
  score.title = decode(bytesOfWestern(score.title));
  for (const track of score.tracks) track.name = decode(bytesOfWestern(track.name));
  return score;
}
