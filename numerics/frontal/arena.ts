// The WebAssembly memories of one thread. Systems live in stores, which never grow, so that no view
// of them is detached. They are factored in one workspace, which grows, and of which no caller has a
// view.

import { type FrontalKernel, frontalKernel } from './kernel.js';
import { aligned, PAGE_BYTES } from './layout.js';

/** Each store reserves gigabytes of addresses, so they double in size to stay few. */
const LEAST_STORE_BYTES = 2 ** 22;
const MOST_SPARE_BYTES = 2 ** 30;

function pagesOf(bytes: number): number {
  return Math.ceil(bytes / PAGE_BYTES);
}

/** A memory that is handed out from start to end. Pages cost nothing until they are written. */
export class Store {
  readonly buffer: ArrayBuffer;
  readonly kernel: FrontalKernel;
  used = 0;
  private readonly tables = new Map<Int32Array, number>();

  constructor(bytes: number) {
    const memory = new WebAssembly.Memory({ initial: pagesOf(bytes) });
    this.buffer = memory.buffer;
    this.kernel = frontalKernel(memory);
  }

  take(bytes: number): number {
    const address = this.used;
    this.used += aligned(bytes);
    return address;
  }

  /** The address of a copy, which all systems of the store share. */
  share(table: Int32Array): number {
    const known = this.tables.get(table);
    if (known !== undefined) return known;
    const address = this.take(table.byteLength);
    new Int32Array(this.buffer, address, table.length).set(table);
    this.tables.set(table, address);
    return address;
  }
}

export class Workspace {
  readonly memory = new WebAssembly.Memory({ initial: 0 });
  readonly kernel = frontalKernel(this.memory);
  /** Counts the factorisations begun, so that one can tell when another has taken its place. */
  turn = 0;

  /** Takes it from whoever had it. */
  claim(bytes: number): void {
    const lacking = pagesOf(bytes - this.memory.buffer.byteLength);
    if (lacking > 0) this.memory.grow(lacking);
    this.turn++;
  }
}

/** Its memory is freed when it and all its systems are dropped. One system is factored at a time. */
export class Arena {
  private readonly stores: Store[] = [];
  private readonly plans = new Map<string, unknown>();
  private transient: Workspace | undefined;

  /** What the systems have taken, and the size of the workspace. */
  get bytes(): { stored: number; workspace: number } {
    const stored = this.stores.reduce((sum, store) => sum + store.used, 0);
    return { stored, workspace: this.transient?.memory.buffer.byteLength ?? 0 };
  }

  get workspace(): Workspace {
    return (this.transient ??= new Workspace());
  }

  /** Leaves the workspace to the collector. Solves need none, and a factorisation makes a new one. */
  releaseWorkspace(): void {
    this.transient = undefined;
  }

  storeWithRoom(bytes: number): Store {
    const roomy = this.stores.find((store) => store.used + bytes <= store.buffer.byteLength);
    if (roomy) return roomy;
    const doubled = Math.min(this.bytes.stored, MOST_SPARE_BYTES);
    const store = new Store(Math.max(bytes, doubled, LEAST_STORE_BYTES));
    this.stores.push(store);
    return store;
  }

  /** The symbolic work of a shape, which is done once. */
  cached<Value>(key: string, make: () => Value): Value {
    if (!this.plans.has(key)) this.plans.set(key, make());
    return this.plans.get(key) as Value;
  }
}
