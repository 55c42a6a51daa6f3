// A Rollup plugin that lists the licence of every package in the bundles, in dist/licences.txt.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const WITHIN_PACKAGES = `Within those packages:
- VexFlow carries the fonts Bravura and Academico, © Steinberg Media Technologies GmbH, under the SIL Open Font License 1.1.
- The audio decoders carry, as WebAssembly: libFLAC, libvorbis and libopus (BSD-3-Clause, © Xiph.Org Foundation and
  contributors), mpg123 (LGPL-2.1), and puff (zlib).

Not bundled: @audio/decode-mp4 (MIT) and @audio/decode-aac (GPL-2.0, with FAAD2). Node loads them as separate packages,
with their own dependencies and licences, when it reads M4A.
`;

const folders = new Set();

function describe(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
  return `${name} ${version}: ${license}\n${file ? `\n${readFileSync(join(folder, file), 'utf8').trim()}\n` : ''}`;
}

/** Every bundle adds to the one list. */
export function licences() {
  return {
    name: 'licences',
    writeBundle() {
      for (const id of this.getModuleIds()) {
        const folder = /^[^\0].*node_modules[/\\](@[^/\\]+[/\\])?[^/\\]+/.exec(id)?.[0];
        if (folder) folders.add(folder);
      }
      const sections = [
        'Lowdown is under the MIT licence. Its build holds the following packages.\n',
        ...[...folders].sort().map(describe),
        WITHIN_PACKAGES,
      ];
      writeFileSync('dist/licences.txt', sections.join(`\n${'-'.repeat(80)}\n`));
    },
  };
}
