// A subdomain's system A y = r, some of whose rows are conditions with the data g of a port. By linearity
//
//     y = y₀ + Σ g_p s_p
//
// where y₀ has g = 0. Each spike s_p is found once, and dies away within a short distance of its port. So
// a stage costs one solve, whenever g comes to be known, as in the SPIKE method.

import type { LinearSolver } from '../../numerics/banded.js';
import {
  type Complex,
  type ComplexArray,
  complexArray,
  largestPart,
} from '../../numerics/complex.js';
import { addMultiple, residentDoubles } from '../../numerics/resident.js';

export interface Port {
  /** Its condition, whose right side is g. */
  readonly row: number;
  /** What is sent is the sum of these factors times the unknowns from `first` on. */
  readonly probe: { readonly first: number; readonly factors: ComplexArray };
}

export interface LocalSystem {
  readonly solver: LinearSolver;
  /** Those of the left side, then those of the right. */
  readonly ports: readonly Port[];
}

/** Of a spike's peak. */
const NEGLIGIBLE = 1e-19;

interface Spike {
  readonly at: number;
  readonly values: ComplexArray;
}

function trimmed(values: ComplexArray): Spike {
  const least = NEGLIGIBLE * largestPart(values);
  const counts = (part: number): boolean => !(Math.abs(part) <= least);
  const at = Math.max(0, values.findIndex(counts)) & ~1;
  const kept = residentDoubles((values.findLastIndex(counts) | 1) + 1 - at);
  kept.set(values.subarray(at, at + kept.length));
  return { at, values: kept };
}

export class PortSystem {
  private readonly spikes: Spike[] = [];

  constructor(
    private readonly system: LocalSystem,
    private readonly size: number,
  ) {}

  /** Finds the spike of the next port, and returns it whole. */
  addSpike(): ComplexArray {
    const { row } = this.system.ports[this.spikes.length];
    const values = complexArray(this.size);
    values[2 * row] = 1;
    this.system.solver.solve(values);
    this.spikes.push(trimmed(values));
    return values;
  }

  /** Replaces r by y₀. */
  solve(values: ComplexArray): void {
    const { ports, solver } = this.system;
    for (const { row } of ports) values.fill(0, 2 * row, 2 * row + 2);
    solver.solve(values);
  }

  receive(values: ComplexArray, port: number, g: Complex): void {
    const { at, values: spike } = this.spikes[port];
    addMultiple(values.subarray(at, at + spike.length), g, spike);
  }

  send(values: ComplexArray, port: number, target: ComplexArray, index: number): void {
    const { first, factors } = this.system.ports[port].probe;
    let re = 0;
    let im = 0;
    for (let at = 0, from = 2 * first; at < factors.length; at += 2, from += 2) {
      re += factors[at] * values[from] - factors[at + 1] * values[from + 1];
      im += factors[at] * values[from + 1] + factors[at + 1] * values[from];
    }
    target[2 * index] = re;
    target[2 * index + 1] = im;
  }
}
