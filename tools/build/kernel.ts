// Compiles the SIMD loops and writes them as a module of bytes, which every bundle can carry without a fetch.
import { writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

const SOURCE = 'processor/kernel/assembly/loops.ts';
const TARGET = 'processor/kernel/binary.generated.ts';
const FLAGS = ['-O3', '--converge', '--enable', 'simd', '--runtime', 'stub', '--importMemory', '--noAssert'];

const { error } = await asc.main([SOURCE, '--outFile', 'kernel.wasm', ...FLAGS], {
  stderr: process.stderr,
  writeFile(_name: string, binary: Uint8Array | string): void {
    writeFileSync(
      TARGET,
      `// Compiled from ${SOURCE}.\nexport const KERNEL_BINARY = new Uint8Array([${binary.toString()}]);\n`,
    );
  },
});
if (error) throw new Error(`${SOURCE} does not compile`);
