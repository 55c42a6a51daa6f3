// Finds a Chrome or Chromium, or obtains one, and starts it with no way out to the network.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { type Browser, chromium } from 'playwright-core';
import { onPath } from './programs';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome'];
const USUAL_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
];
const FLAGS = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--no-proxy-server',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  '--autoplay-policy=no-user-gesture-required',
];

function findChromium(): string | undefined {
  const places = [...onPath(...NAMES), ...USUAL_PLACES, chromium.executablePath()];
  return process.env.CHROMIUM ?? places.find((path) => existsSync(path));
}

/** Debian's package where this user may install one, and otherwise Playwright's own build. */
export function obtainChromium(): string {
  const run = (command: string): unknown =>
    spawnSync(command, { shell: true, stdio: 'inherit', env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } });
  if (!findChromium() && process.getuid?.() === 0 && existsSync('/etc/debian_version')) {
    run('apt-get update -qq && apt-get install -y -qq --no-install-recommends chromium fonts-dejavu-core');
  }
  if (!findChromium()) run('npx playwright-core install chromium');
  const found = findChromium();
  if (!found)
    throw new Error('no Chrome or Chromium was found or could be installed: install one, or set CHROMIUM to its path');
  return found;
}

/** `microphone` is a WAV file that the browser takes as its audio input, from when the input is opened. */
export function launchChromium(microphone?: string, ...flags: string[]): Promise<Browser> {
  const fakeInput = [
    '--use-fake-ui-for-media-stream',
    '--use-fake-device-for-media-stream',
    `--use-file-for-fake-audio-capture=${microphone}`,
  ];
  return chromium.launch({
    executablePath: obtainChromium(),
    args: [...FLAGS, ...(microphone ? fakeInput : []), ...flags],
    ignoreDefaultArgs: ['--hide-scrollbars'],
  });
}
