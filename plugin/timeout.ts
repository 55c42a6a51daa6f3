import type { Seconds } from '../music/units';

/** Other people's code may never answer, and a host that waits for Lowdown must not hang with it. */
export async function within<Result>(limit: Seconds, work: Promise<Result>): Promise<Result> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const expiry = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new Error(`it gave no answer in ${limit} s`)), 1000 * limit);
  });
  try {
    return await Promise.race([work, expiry]);
  } finally {
    clearTimeout(timer);
  }
}
