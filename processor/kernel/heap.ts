import { KERNEL_BINARY } from './binary.generated';
import { LANES } from './constants';
import { type Address, type Loops } from './loops';
import { ScalarLoops } from './scalar-loops';

const WORDS_PER_PAGE = 16_384;

/** `fastest` is WebAssembly SIMD where the host allows it, and TypeScript elsewhere. */
export type Engine = 'fastest' | 'typescript';

let compiled: WebAssembly.Module | undefined;

/** A fixed block of memory with the loops that work on it. It is allocated from during set-up only, and never freed. */
export class Heap {
  readonly loops: Loops;
  readonly floats: Float32Array;
  readonly integers: Int32Array;
  readonly shorts: Int16Array;
  private used = 0;

  constructor(words: number, engine: Engine = 'fastest') {
    const pages = Math.ceil(words / WORDS_PER_PAGE);
    const simd = engine === 'fastest' ? instantiate(pages) : undefined;
    const buffer = simd?.buffer ?? new ArrayBuffer(4 * pages * WORDS_PER_PAGE);
    this.floats = new Float32Array(buffer);
    this.integers = new Int32Array(buffer);
    this.shorts = new Int16Array(buffer);
    this.loops = simd?.loops ?? new ScalarLoops(this.floats, this.integers, this.shorts);
  }

  allocate(words: number): Address {
    const address = this.used;
    this.used += Math.ceil(words / LANES) * LANES;
    if (this.used > this.floats.length) throw new RangeError(`the heap of ${this.floats.length} words is full`);
    return address;
  }
}

function instantiate(pages: number): { loops: Loops; buffer: ArrayBuffer } | undefined {
  try {
    compiled ??= new WebAssembly.Module(KERNEL_BINARY);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    const { exports } = new WebAssembly.Instance(compiled, { env: { memory } });
    return { loops: exports as unknown as Loops, buffer: memory.buffer };
  } catch {
    // A content security policy forbids WebAssembly, or the engine has no SIMD.
    return undefined;
  }
}
