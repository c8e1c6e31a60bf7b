// The functions of `kernels/frontal-*.ts`, which describe them. Arrays are given by address.

import { instantiateFrontal } from '../kernel-modules.js';

type Sweep = (
  steps: number,
  count: number,
  rising: number,
  factors: number,
  values: number,
  copy: number,
) => void;

export interface FrontalKernel {
  clear(start: number, bytes: number): void;
  extendAdd(
    child: number,
    pivots: number,
    places: number,
    own: number,
    other: number,
    first: number,
    end: number,
  ): void;
  factorBlock(
    lower: number,
    upper: number,
    size: number,
    first: number,
    end: number,
    storedLower: number,
    storedUpper: number,
  ): void;
  update(
    lower: number,
    upper: number,
    size: number,
    first: number,
    end: number,
    left: number,
    right: number,
  ): void;
  guard(values: number, bytes: number): void;
  readonly reduce: Sweep;
  readonly substitute: Sweep;
}

export function frontalKernel(memory: WebAssembly.Memory): FrontalKernel {
  return instantiateFrontal(memory) as FrontalKernel;
}
