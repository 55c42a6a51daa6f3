// Compiles the SIMD loops and writes them as a module of bytes, which every bundle can carry without a fetch.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';

const SOURCE = 'processor/kernel/assembly/loops.ts';
const TARGET = 'processor/kernel/binary.generated.ts';
const FLAGS = ['-O3', '--converge', '--enable', 'simd', '--runtime', 'stub', '--importMemory', '--noAssert'];
/** All that the result depends on. Compiling is slow, so it is done only when one of these has changed. */
const INPUTS = [SOURCE, 'processor/kernel/constants.ts', 'tools/build/kernel.ts', 'package-lock.json'];

const hash = INPUTS.reduce((sum, path) => sum.update(readFileSync(path)), createHash('sha256')).digest('hex');
const heading = `// Compiled from ${SOURCE}, with inputs of the hash ${hash}.\n`;

if (!existsSync(TARGET) || !readFileSync(TARGET, 'utf8').startsWith(heading)) {
  const { default: asc } = await import('assemblyscript/asc');
  const { error } = await asc.main([SOURCE, '--outFile', 'kernel.wasm', ...FLAGS], {
    stderr: process.stderr,
    writeFile(_name: string, binary: Uint8Array | string): void {
      writeFileSync(TARGET, `${heading}export const KERNEL_BINARY = new Uint8Array([${binary.toString()}]);\n`);
    },
  });
  if (error) throw new Error(`${SOURCE} does not compile`);
}
