// The worker that does a long job. It is bundled alone, and is ended to cancel it.
import { messageOf } from '../util/text';
import { type Answer, JOBS, type Request } from './jobs';

function answer(message: Answer): void {
  postMessage(message);
}

addEventListener('message', ({ data: { name, input, options } }: MessageEvent<Request>) => {
  JOBS[name](input as never, { ...options, onProgress: (done) => answer({ done }) }).then(
    (result) => answer({ result }),
    (error: unknown) => answer({ failure: messageOf(error) }),
  );
});
