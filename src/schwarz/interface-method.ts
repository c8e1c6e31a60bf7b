import type { PortLayout, Waveforms } from '../../subdomains/ports.js';
import type { Sweeper } from '../../workers/executor.js';
import type { Pacer } from '../../workers/pacer.js';

/** Finds g = R(g) window by window, and sees R only through the sweeper. */
export interface InterfaceMethod {
  /** Sets the first `steps` steps of g, and returns the count of iterations that it took. */
  solve(g: Waveforms, steps: number): Promise<number>;
}

/** One entry of the registry. */
export interface InterfaceMethodKind {
  /** Whether each window begins with d = R(0), which the last commit can then prepare. */
  readonly startsFromSource: boolean;
  /** The memory that it will take. */
  bytes(ports: PortLayout, window: number): number;
  create(sweeper: Sweeper, window: number, pacer: Pacer): Promise<InterfaceMethod>;
}
