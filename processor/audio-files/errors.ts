// Why an audio file is refused.
import type { Seconds } from '../../music/units';
import { clockTime } from '../../util/text';

/** The file may be sound, but is in a format for which Lowdown has no decoder. Another program may have one. */
export class UnreadFormat extends Error {
  /** Where the file says that its sound begins, which a browser's decoder does not heed. */
  start: Seconds = 0;
}

export function unreadCodec(name: string, cause?: unknown): UnreadFormat {
  const printable = name.replace(/[^ -~]/g, '?').trim();
  return new UnreadFormat(`its sound is coded as "${printable}", for which Lowdown has no decoder here`, { cause });
}

export function cutShort(present: number, promised: number): Error {
  return new Error(`it is cut short: it has ${Math.floor((100 * present) / promised)}% of the sound that it promises`);
}

export function incompleteHeader(): Error {
  return new Error('it is cut short or damaged: its header is incomplete');
}

/** For damage after which every note would be out of time. */
export function untimedDamage(at: Seconds): Error {
  return new Error(`it is damaged at ${clockTime(Math.max(0, at))}, and does not tell how much time is lost there`);
}
