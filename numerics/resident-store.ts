// The WebAssembly memory in which a thread keeps packed factors and the arrays of staged schemes. A store never
// grows, so no view of it is detached. It is freed with the last of them.

import type { ComplexArray } from './complex.js';
import { aligned, PAGE_BYTES } from './frontal/layout.js';
import { instantiateResident } from './kernel-modules.js';

type Solves = 'solveLower' | 'solveUpper' | 'solveChain';
type Passes =
  `${'add' | 'set'}${'Scaled' | 'Multiple'}` | 'threePoint' | 'densities' | 'setProduct';

/** See `kernels/packed.ts` and `kernels/passes.ts`. Each takes a size, then addresses, then numbers. */
type Kernel = Record<Solves | Passes, (...inputs: number[]) => void>;

/** Each store reserves gigabytes of addresses, so they must be few. Pages cost nothing until they are written. */
const LEAST_BYTES = 2 ** 26;

/** Addresses have 32 bits. */
export const MOST_RESIDENT_BYTES = 2 ** 32 - PAGE_BYTES;

const kernels = new WeakMap<ArrayBufferLike, Kernel>();

/** The kernel that can reach all of these, if there is one. */
export function kernelFor(
  { buffer }: Float64Array,
  ...others: readonly Float64Array[]
): Kernel | undefined {
  return others.every((other) => other.buffer === buffer) ? kernels.get(buffer) : undefined;
}

export class ResidentStore {
  private static latest?: WeakRef<ResidentStore>;
  readonly kernel: Kernel;
  private readonly buffer: ArrayBuffer;
  private used = 0;
  private work: ComplexArray = new Float64Array(0);

  private constructor(bytes: number) {
    const memory = new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE_BYTES) });
    this.buffer = memory.buffer;
    this.kernel = instantiateResident(memory) as Kernel;
    kernels.set(this.buffer, this.kernel);
  }

  /** With room for arrays of so many bytes each. */
  static withRoomFor(sizes: readonly number[]): ResidentStore {
    const bytes = sizes.reduce((sum, size) => sum + aligned(size), 0);
    if (bytes > MOST_RESIDENT_BYTES)
      throw new Error('a subdomain needs more than 4 GB for one matrix. Use more subdomains.');
    const latest = ResidentStore.latest?.deref();
    if (latest && latest.used + bytes <= latest.buffer.byteLength) return latest;
    const store = new ResidentStore(Math.max(bytes, LEAST_BYTES));
    ResidentStore.latest = new WeakRef(store);
    return store;
  }

  /** Of zeros. */
  doubles(length: number): Float64Array {
    return new Float64Array(
      this.buffer,
      this.take(Float64Array.BYTES_PER_ELEMENT * length),
      length,
    );
  }

  /** Returns the address of a copy. */
  keep({ buffer, byteOffset, byteLength }: ArrayBufferView): number {
    const address = this.take(byteLength);
    new Uint8Array(this.buffer, address).set(new Uint8Array(buffer, byteOffset, byteLength));
    return address;
  }

  /** The factors of a store share it, so that it stays in the cache. */
  workVector(size: number): ComplexArray {
    if (this.work.length < 2 * size) this.work = this.doubles(2 * size);
    return this.work.subarray(0, 2 * size);
  }

  private take(bytes: number): number {
    const address = this.used;
    this.used += aligned(bytes);
    return address;
  }
}
