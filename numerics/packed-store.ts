// The WebAssembly memory in which a thread keeps packed factors. A store never grows, so no view of it is
// detached. It is freed with the last factors in it.

import { COMPLEX_BYTES, type ComplexArray } from './complex.js';
import { aligned, PAGE_BYTES } from './frontal/layout.js';
import { instantiatePacked } from './kernel-modules.js';

/** See `kernels/packed.ts`. Each takes the size, and then addresses. */
type Kernel = Record<'solveLower' | 'solveUpper' | 'solveChain', (...inputs: number[]) => void>;

/** Each store reserves gigabytes of addresses, so they must be few. Pages cost nothing until they are written. */
const LEAST_BYTES = 2 ** 26;

export class PackedStore {
  private static latest?: WeakRef<PackedStore>;
  readonly kernel: Kernel;
  private readonly buffer: ArrayBuffer;
  private used = 0;
  private work: ComplexArray = new Float64Array(0);

  private constructor(bytes: number) {
    const memory = new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE_BYTES) });
    this.buffer = memory.buffer;
    this.kernel = instantiatePacked(memory) as Kernel;
  }

  /** With room for these arrays, and for a vector of so many values. */
  static withRoomFor(arrays: readonly ArrayBufferView[], size: number): PackedStore {
    const bytes = arrays.reduce(
      (sum, { byteLength }) => sum + aligned(byteLength),
      aligned(COMPLEX_BYTES * size),
    );
    const latest = PackedStore.latest?.deref();
    if (latest && latest.used + bytes <= latest.buffer.byteLength) return latest;
    const store = new PackedStore(Math.max(bytes, LEAST_BYTES));
    PackedStore.latest = new WeakRef(store);
    return store;
  }

  /** Returns the address of a copy. */
  keep({ buffer, byteOffset, byteLength }: ArrayBufferView): number {
    const address = this.take(byteLength);
    new Uint8Array(this.buffer, address).set(new Uint8Array(buffer, byteOffset, byteLength));
    return address;
  }

  /** The factors of a store share it, so that it stays in the cache. */
  vector(size: number): ComplexArray {
    if (this.work.length < 2 * size)
      this.work = new Float64Array(this.buffer, this.take(COMPLEX_BYTES * size), 2 * size);
    return this.work.subarray(0, 2 * size);
  }

  private take(bytes: number): number {
    const address = this.used;
    this.used += aligned(bytes);
    return address;
  }
}
