import { defineConfig } from 'vitest/config';

/** Only these tests may mock a module or a global, since each of their files has a process of its own. */
const MOCKING = 'test/{plugin,processor/audio-files}';

export default defineConfig({
  test: {
    // The limits only catch a hang. Nothing here is timed.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    // The default leaves one core idle, which is half of a small machine.
    maxWorkers: '100%',
    expect: { requireAssertions: true, poll: { timeout: 30_000 } },
    projects: [
      {
        extends: true,
        test: {
          name: 'node',
          include: [`${MOCKING}/*.test.ts`],
        },
      },
      // Loading the weights and warming the code up again for each file would take a quarter of the time.
      {
        extends: true,
        test: {
          name: 'node-shared',
          include: ['test/**/*.test.ts'],
          exclude: [`${MOCKING}/**`, 'test/browser', 'test/engines', 'test/trainer'],
          isolate: false,
        },
      },
      // These compile the trainer's addon, and so need a C++ compiler.
      { extends: true, test: { name: 'trainer', include: ['test/trainer/*.test.ts'] } },
      // These play in real time, so they run one at a time.
      {
        extends: true,
        test: {
          name: 'browser',
          include: ['test/browser/*.test.ts'],
          globalSetup: 'test/support/obtain-browser.ts',
          fileParallelism: false,
          sequence: { groupOrder: 1 },
        },
      },
      {
        extends: true,
        test: {
          name: 'engines',
          include: ['test/engines/*.test.ts'],
          fileParallelism: false,
          sequence: { groupOrder: 2 },
        },
      },
    ],
  },
});
