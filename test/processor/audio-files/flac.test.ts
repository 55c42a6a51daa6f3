import { expect, it } from 'vitest';
import { openFlacFile } from '../../../processor/audio-files/containers/flac';
import { sourceOf } from '../../../processor/audio-files/source';
import { ProgressReporter } from '../../../util/work';
import { fixture, integerSweep } from '../../support/audio-files';

it.each([12, 20, 32])('decodes every sample that the reference encoder wrote in %i bits', async (bits) => {
  const file = sourceOf(new Blob([fixture(`sweep.${bits}.flac`)]));
  const channels = [[], []];
  for await (const { frame } of (await openFlacFile(file, new ProgressReporter({}))).frames)
    frame.sound.channelData.forEach((samples, i) => channels[i].push(...samples));
  expect(channels).toEqual(
    integerSweep(bits).map((samples) => samples.map((sample) => Math.fround(sample / 2 ** (bits - 1)))),
  );
});
