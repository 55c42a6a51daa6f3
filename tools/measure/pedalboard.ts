// Loads Lowdown into the pedalboard of the npm package wam-community, ahead of one of that package's synths,
// and checks that the synth sounds the pitches that are played. The package is 190 MB, and is fetched on first use.
import { execSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { frequencyOf, pitchName, pitchOf } from '../../music/pitch';
import { ANALYSIS_RATE } from '../../processor/dsp/analysis-rate';
import { DifferenceCurve } from '../../processor/dsp/period/difference-curve';
import { YinDifference } from '../../processor/dsp/period/yin-difference';
import { resample } from '../../processor/dsp/resampler';
import { pluckString } from '../../processor/synth/string-model';
import { launchChromium } from '../browser/chromium';
import { bundleScript, serveSite } from '../browser/site';

const FOLDER = '.cache/wam-community';
const RATE = 48_000;
const PITCHES = [28, 33, 40, 36, 43, 31];
/** The synth plays two octaves up, and the bass itself is muted, so nothing else can pass for it. */
const TRANSPOSE = 24;
const SPACING = 1;

if (!existsSync(`${FOLDER}/node_modules/wam-community`)) {
  mkdirSync(FOLDER, { recursive: true });
  execSync('npm install --prefix . --ignore-scripts --no-audit --no-fund wam-community', {
    cwd: FOLDER,
    stdio: 'inherit',
  });
}

const line = new Float32Array((PITCHES.length + 1) * SPACING * RATE);
PITCHES.forEach((pitch, i) =>
  line.set(
    pluckString(pitch, 0.6, RATE).map((sample, at) => 0.4 * sample * Math.min(1, (0.6 * RATE - at) / 500)),
    (i * SPACING + 0.2) * RATE,
  ),
);
const [host, lowdown] = await Promise.all([
  serveSite({ '/plugins/': `${FOLDER}/node_modules/wam-community/dist/plugins` }),
  serveSite({ '/': 'dist' }),
]);
host.files
  .set('/line', new Uint8Array(line.buffer))
  .set('/page.js', await bundleScript('tools/measure/pedalboard-page.ts'));

const browser = await launchChromium();
const page = await browser.newPage({ viewport: { width: 1200, height: 800 } });
await page.goto(`${host.origin}/index.html`);
const times = PITCHES.map((_, i) => i * SPACING + 0.6);
const output = await page.evaluate<number[][]>(
  `import('/page.js').then(({ playThroughPedalboard }) => playThroughPedalboard('${lowdown.origin}/index.js', ${RATE}, ${TRANSPOSE}, [${times.join()}]))`,
);
await page.screenshot({ path: `${FOLDER}/pedalboard.png` });
await browser.close();

const rows = PITCHES.map((pitch, i) => {
  const curve = Object.assign(new DifferenceCurve(400), { length: 400 });
  new YinDifference(2048).measure(resample(Float32Array.from(output[i]), RATE, ANALYSIS_RATE), 2000, 1200, curve);
  curve.normalise();
  curve.chooseDip(Math.floor(ANALYSIS_RATE / frequencyOf(90)), 0.15);
  return {
    played: pitchName(pitch),
    expected: pitchName(pitch + TRANSPOSE),
    sounded: curve.depth < 0.3 ? pitchName(Math.round(pitchOf(ANALYSIS_RATE / curve.period))) : 'nothing',
  };
});
console.table(rows);
process.exitCode = Number(rows.some(({ expected, sounded }) => expected !== sounded));
