// The worker that transcribes a take. It is bundled alone, and is ended to cancel it.
import { transcribe } from '../../processor/take/transcribe';
import { arrange } from '../../score/piece';
import { messageOf } from '../../util/text';
import type { Answer, Request } from './transcriber';

function answer(message: Answer): void {
  postMessage(message);
}

async function work({ take, options }: Request): Promise<void> {
  const { notes } = await transcribe(take, { ...options, onProgress: (done) => answer({ done }) });
  answer({ piece: arrange(notes, options) });
}

addEventListener('message', ({ data }: MessageEvent<Request>) => {
  work(data).catch((error: unknown) => answer({ failure: messageOf(error) }));
});
