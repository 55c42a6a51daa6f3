// Decoding by an `ffmpeg` on the PATH. Node's modules are not imported, so that the library still loads in a page.
import { messageOf } from '../../util/text';
import type { UnreadFormat } from './errors';
import type { ByteSource } from './source';
import type { Timeline } from './timeline';

const PIECE = 2 ** 16;
const LONGEST_LOG = 4096;
const ARGUMENTS = [
  // It stops at the first damaged frame.
  '-hide_banner -loglevel level+warning -xerror',
  // The file comes through a pipe in which it can seek, and a playlist cannot make it open anything else.
  '-protocol_whitelist cache,pipe -read_ahead_limit -1 -i cache:pipe:0',
  // Silence fills a late start, and any gap of more than 20 ms.
  '-map 0:a:0 -af aresample=async=1:first_pts=0:min_hard_comp=0.02',
  '-codec pcm_f32le -f wav pipe:1',
  // Some formats count time from the earliest track that is in use, so the picture is put to use.
  '-map 0:v:0? -map 0:a:0 -codec copy -frames 1 -f null -',
].flatMap((line) => line.split(' '));

export function hasSubprocesses(): boolean {
  return typeof process !== 'undefined' && 'getBuiltinModule' in process;
}

/** Its first error, or that it only guessed the format. The pipe's complaints on reaching the end are neither. */
function complaintIn(log: string): string | undefined {
  const lines = log.split(/\r?\n/).filter((line) => !line.startsWith('[cache @'));
  const line = lines.find((each) => /\[(error|fatal)\]|low score/.test(each));
  return line?.replace(/^(\[.*?\] )+(cache:pipe:0: )?/, '');
}

export async function readWithFfmpeg(file: ByteSource, timeline: Timeline, unread: UnreadFormat): Promise<void> {
  const wav = (await import('@audio/decode-wav')).decoder();
  const { spawn } = process.getBuiltinModule('node:child_process');
  const { pipeline } = process.getBuiltinModule('node:stream/promises');
  const ffmpeg = spawn('ffmpeg', ARGUMENTS, { windowsHide: true });
  const exit = new Promise<number | null>((resolve) => ffmpeg.on('close', resolve));
  await new Promise((resolve, reject) => ffmpeg.on('spawn', resolve).on('error', reject)).catch((cause: unknown) => {
    const isMissing = (cause as NodeJS.ErrnoException).code === 'ENOENT';
    const advice = isMissing
      ? 'With ffmpeg on the PATH, Lowdown reads more'
      : `ffmpeg did not start: ${messageOf(cause)}`;
    throw new Error(`${unread.message}. ${advice}`, { cause });
  });

  let log = '';
  let share = 0;
  let readFailure: Error | undefined;
  async function* input(): AsyncGenerator<Uint8Array> {
    for (let start = 0; start < file.size; start += PIECE) {
      share = start / file.size;
      yield await file.read(start, PIECE).catch((error: Error) => Promise.reject((readFailure = error)));
    }
  }
  ffmpeg.stderr.on('data', (text: Buffer) => (log = (log + text.toString()).slice(0, LONGEST_LOG)));
  // ffmpeg closes its input once it has all that it wants, which is no failure.
  pipeline(input, ffmpeg.stdin).catch(() => undefined);
  try {
    for await (const piece of ffmpeg.stdout) {
      timeline.add(wav.decode(new Uint8Array(piece as Buffer)));
      await timeline.progress.report(share);
    }
    const hasFailed = (await exit) !== 0;
    if (readFailure) throw readFailure;
    const complaint = complaintIn(log) ?? (hasFailed ? 'it stopped early' : undefined);
    if (complaint) throw new Error(`${unread.message}, and ffmpeg could not read it: ${complaint}`);
  } finally {
    ffmpeg.kill('SIGKILL');
  }
}
