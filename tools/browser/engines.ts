// Opens a page in Firefox or WebKitGTK as Debian ships them. Playwright drives only its own builds of these.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Milliseconds } from '../../music/units';
import { onPath } from './programs';

/** A browser that is still open after this long has frozen, and is ended. */
const LONGEST_VISIT: Milliseconds = 90_000;
/** The time that it is given to end by itself. */
const GRACE: Milliseconds = 3000;

export type Engine = 'Firefox' | 'WebKit';

export interface OpenBrowser {
  /** Resolves when the browser has ended, with what it printed. */
  readonly ended: Promise<string>;
  close(): Promise<void>;
}

function firefox(url: URL, profile: string): string[] {
  const program = process.env.FIREFOX ?? onPath('firefox-esr', 'firefox').find((path) => existsSync(path));
  if (!program) throw new Error('no Firefox was found: install it, or set FIREFOX to its path');
  const preferences = {
    'media.autoplay.default': 0,
    'media.autoplay.block-webaudio': false,
    // Whatever is not for loopback goes to the page's own server, which has nothing for it.
    'network.proxy.type': 1,
    'network.proxy.failover_direct': false,
    'network.proxy.allow_bypass': false,
    'network.proxy.http': url.hostname,
    'network.proxy.http_port': Number(url.port),
    'network.proxy.ssl': url.hostname,
    'network.proxy.ssl_port': Number(url.port),
    'network.dns.disabled': true,
    'network.captive-portal-service.enabled': false,
    'network.connectivity-service.enabled': false,
    // A first run would put its own pages in front, and a hidden GUI does not draw.
    'browser.aboutwelcome.enabled': false,
    'browser.preonboarding.enabled': false,
    'datareporting.policy.dataSubmissionEnabled': false,
  };
  const lines = Object.entries(preferences).map(([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});`);
  writeFileSync(join(profile, 'user.js'), lines.join('\n'));
  return [program, '--no-remote', '--profile', profile, url.href];
}

function webKit(url: URL): string[] {
  const places = readdirSync('/usr/lib').map((folder) => join('/usr/lib', folder, 'webkit2gtk-4.1', 'MiniBrowser'));
  const program = process.env.WEBKIT ?? places.find((path) => existsSync(path));
  if (!program) throw new Error('no WebKitGTK was found: install it, or set WEBKIT to the path of its MiniBrowser');
  return [program, '--autoplay-policy=allow', '--geometry=1000x760', url.href];
}

/** The browser has a screen, a home and a sound server of its own, so that nothing is seen, kept or heard. */
export function openIn(engine: Engine, url: string): OpenBrowser {
  const home = mkdtempSync(join(tmpdir(), 'lowdown-browser-'));
  const command = { Firefox: firefox, WebKit: webKit }[engine](new URL(url), home);
  const socket = join(home, 'sound');
  const script = `
    pulseaudio -n --exit-idle-time=-1 -L module-null-sink -L "module-native-protocol-unix socket=$0 auth-anonymous=1" &
    until [ -S "$0" ]; do kill -0 $! || exit 1; sleep 0.1; done
    xvfb-run --auto-servernum --server-args='-screen 0 1280x900x24' "$@"`;
  const child = spawn('sh', ['-c', script, socket, ...command], {
    detached: true,
    env: { PATH: process.env.PATH, HOME: home, TMPDIR: home, XDG_RUNTIME_DIR: home, PULSE_SERVER: `unix:${socket}` },
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text: Buffer) => (output += text.toString()));
  const ended = once(child, 'close').then(() => output);
  const signal = (name: NodeJS.Signals): void => {
    try {
      if (child.pid) process.kill(-child.pid, name);
    } catch {
      // All its processes have ended already.
    }
  };
  const killIn = (delay: Milliseconds): void => {
    const timer = setTimeout(signal, delay, 'SIGKILL');
    void ended.then(() => clearTimeout(timer));
  };
  child.on('exit', () => signal('SIGTERM'));
  killIn(LONGEST_VISIT);
  return {
    ended,
    async close(): Promise<void> {
      signal('SIGTERM');
      killIn(GRACE);
      await ended;
      rmSync(home, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}
