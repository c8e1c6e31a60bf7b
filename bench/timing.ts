// What the benchmarks share.

import { availableParallelism, cpus } from 'node:os';
import { parseArgs } from 'node:util';
import type { Task } from 'tinybench';

export interface Size {
  readonly cells: number;
  readonly steps: number;
  readonly repeats: number;
}

export const TIME_STEP = 1e-3;

export function readSize(usualCells: number): Size {
  const count = (usual: string): { type: 'string'; default: string } => ({
    type: 'string',
    default: usual,
  });
  const { values } = parseArgs({
    options: { cells: count(String(usualCells)), steps: count('500'), repeats: count('3') },
  });
  for (const [name, text] of Object.entries(values)) {
    if (Number.isInteger(Number(text)) && Number(text) >= 1) continue;
    throw new Error(`--${name} = ${text}: must be a whole number, 1 or more.`);
  }
  return {
    cells: Number(values.cells),
    steps: Number(values.steps),
    repeats: Number(values.repeats),
  };
}

export function seconds({ name, result }: Task): { median: number; min: number; max: number } {
  if (result.state !== 'completed') throw new Error(`${name} did not complete.`);
  const { p50, min, max } = result.latency;
  return { median: p50 / 1000, min: min / 1000, max: max / 1000 };
}

export function describeMachine(): string {
  return `${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}`;
}
