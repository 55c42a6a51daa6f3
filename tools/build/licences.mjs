// A Rollup plugin that writes the notice and the licence of everything in the bundles to dist/licences.txt.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { URL } from 'node:url';

const C_RUNTIME = {
  name: 'The C runtime of Emscripten, with musl',
  licence: 'MIT',
  notice: 'Copyright (c) 2010-2022 The Emscripten Authors\nCopyright (c) 2005-2020 Rich Felker, et al.',
  source: 'https://emscripten.org',
};
const UNICODE = {
  name: 'Data of the Unicode Character Database',
  licence: 'Unicode-3.0',
  notice: 'Copyright (c) 1991-2025 Unicode, Inc.',
  source: 'https://www.unicode.org/ucd',
};
const font = (name, year) => ({
  name: `The font ${name}`,
  licence: 'OFL-1.1',
  notice: `Copyright (c) ${year}, Steinberg Media Technologies GmbH, with Reserved Font Name "${name}".`,
  source: 'https://github.com/vexflow/vexflow-fonts',
});

/** What packages carry as WebAssembly, as fonts or as ported code, of which their own licence files say nothing. */
const EMBEDDED = {
  '@coderline/alphatab': [
    ...[
      ['TinySoundFont', 'Copyright (C) 2017, 2018 Bernhard Schelling', 'schellingb/TinySoundFont'],
      ['SFZero', 'Copyright (C) 2012 Steve Folta', 'stevefolta/SFZero'],
      ['The Haxe standard library', 'Copyright (C) 2005-2025 Haxe Foundation', 'HaxeFoundation/haxe'],
      ['SharpZipLib', 'Copyright (c) 2000-2018 SharpZipLib Contributors', 'icsharpcode/SharpZipLib'],
      ['NVorbis', 'Copyright (c) 2020 Andrew Ward', 'NVorbis/NVorbis'],
    ].map(([name, notice, path]) => ({ name, licence: 'MIT', notice, source: `https://github.com/${path}` })),
    {
      name: 'libvorbis',
      licence: 'BSD-3-Clause',
      notice: 'Copyright (c) 2002-2020 Xiph.org Foundation',
      source: 'https://xiph.org/vorbis',
    },
  ],
  brotli: [
    {
      name: 'The Brotli decoder and its dictionary',
      licence: 'Apache-2.0',
      notice: 'Copyright 2013 Google Inc.',
      source: 'https://github.com/google/brotli',
    },
  ],
  fontkit: [UNICODE],
  linebreak: [UNICODE],
  'unicode-properties': [UNICODE],
  'signalsmith-stretch': [C_RUNTIME],
  '@vexflow-fonts/academico': [font('Academico', 2022)],
  '@vexflow-fonts/bravura': [font('Bravura', 2019)],
  vexflow: [font('Bravura', 2019), font('Academico', 2022)],
  '@wasm-audio-decoders/common': [
    { name: 'puff', licence: 'Zlib', notice: 'Copyright (C) 2002-2013 Mark Adler', source: 'https://zlib.net' },
  ],
  '@wasm-audio-decoders/ogg-vorbis': [
    {
      name: 'libvorbis and libogg',
      licence: 'BSD-3-Clause',
      notice: 'Copyright (c) 1994-2020, Xiph.org Foundation',
      source: 'https://xiph.org/vorbis',
    },
    C_RUNTIME,
  ],
  'opus-decoder': [
    {
      name: 'libopus',
      licence: 'BSD-3-Clause',
      notice:
        'Copyright (c) Xiph.Org, Skype Limited, Octasic, Jean-Marc Valin, Timothy B. Terriberry, CSIRO,\n' +
        'Gregory Maxwell, Mark Borgerding, Erik de Castro Lopo and the other contributors',
      source: 'https://opus-codec.org',
    },
    C_RUNTIME,
  ],
  'mpg123-decoder': [
    {
      name: 'mpg123',
      licence: 'LGPL-2.1',
      notice:
        'Copyright (c) 1995-2021 by Michael Hipp and the mpg123 project\n' +
        'It is loaded from a file of its own. To use another build of it, replace this package and build Lowdown again.',
      source: 'https://www.mpg123.de',
    },
    C_RUNTIME,
  ],
};
/** A very long line, or the mark of the decoders' encoding, is data and not code. */
const EMBEDDED_DATA = /^.{20000}|dynEncode\d\d[\da-f]{4}/m;

const NOT_BUNDLED = `Not bundled: @audio/decode-aac (GPL-2.0, with FAAD2), which is installed beside Lowdown.
Node loads it to decode AAC and Apple Lossless. A browser never does.
`;

/** For the folder of each package that is bundled, whether it holds encoded data. */
const bundled = new Map();

const textOf = (licence) => readFileSync(new URL(`licence-texts/${licence}.txt`, import.meta.url), 'utf8').trimEnd();

function describe([folder, hasData]) {
  const { name, version, license, author, repository } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  if (hasData && !EMBEDDED[name]) throw new Error(`${name} embeds data: add its notice to tools/build/licences.mjs`);
  const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
  const holder = author?.name ?? author?.replace(/\s*[<(].*/, '');
  if (!file && !holder) throw new Error(`${name} has no licence file, and names no author`);
  const own = file ? readFileSync(join(folder, file), 'utf8').trim() : `Copyright (c) ${holder}\n\n${textOf(license)}`;
  // The Apache licence must be given whole, and is often only referred to.
  const full = license === 'Apache-2.0' && !own.includes('TERMS AND CONDITIONS') ? `\n${textOf(license)}\n` : '';
  const source = decodeURI(repository?.url ?? repository ?? '').replace(/^git\+(ssh:\/\/git@|https:\/\/)/, 'https://');
  return [
    `${name} ${version}: ${license}\nSource: ${source}\n\n${own}\n${full}`,
    ...(EMBEDDED[name] ?? []).map(
      (part) =>
        `${part.name}, within ${name}: ${part.licence}\nSource: ${part.source}\n\n${part.notice}\n\n${textOf(part.licence)}\n`,
    ),
  ];
}

/** Every bundle adds to the one list. */
export function licences() {
  return {
    name: 'licences',
    writeBundle(_, files) {
      for (const [id, { code }] of Object.values(files).flatMap(({ modules = {} }) => Object.entries(modules))) {
        const folder = /^[^\0].*node_modules[/\\](@[^/\\]+[/\\])?[^/\\]+/.exec(id)?.[0];
        if (folder && code) bundled.set(folder, bundled.get(folder) || EMBEDDED_DATA.test(code));
      }
      const sections = [
        `Lowdown\n\n${readFileSync('LICENSE', 'utf8').trim()}\n\nIts build holds the following.\n`,
        ...[...bundled].sort().flatMap(describe),
        NOT_BUNDLED,
      ];
      writeFileSync('dist/licences.txt', sections.join(`\n${'='.repeat(80)}\n`));
    },
  };
}
