// What the benchmarks share.

import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import type { Task } from 'tinybench';

export interface Size {
  readonly cells: number;
  readonly steps: number;
  readonly repeats: number;
}

export const TIME_STEP = 1e-3;

/** The flags of the command, each with its usual value. */
export function readFlags<Name extends string>(usual: Record<Name, string>): Record<Name, string> {
  const options = Object.fromEntries(
    Object.entries<string>(usual).map(([name, text]) => [
      name,
      { type: 'string', default: text } as const,
    ]),
  );
  return parseArgs({ options }).values as Record<Name, string>;
}

export function countOf<Name extends string>(
  flags: Record<Name, string>,
  name: Name,
  least = 1,
): number {
  const count = Number(flags[name]);
  if (Number.isInteger(count) && count >= least) return count;
  throw new Error(`--${name} = ${flags[name]}: must be a whole number, ${least} or more.`);
}

export function sizeOf(flags: Record<keyof Size, string>): Size {
  return {
    cells: countOf(flags, 'cells'),
    steps: countOf(flags, 'steps'),
    repeats: countOf(flags, 'repeats'),
  };
}

export function readSize(usualCells: number, usualSteps = 500): Size {
  return sizeOf(readFlags({ cells: String(usualCells), steps: String(usualSteps), repeats: '3' }));
}

/** Gives the task a folder that is gone afterwards. */
export async function inFolder(task: (folder: string) => Promise<void>): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'waverelax-bench-'));
  try {
    await task(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export function seconds({ name, result }: Task): { median: number; min: number; max: number } {
  if (result.state !== 'completed') throw new Error(`${name} did not complete.`);
  const { p50, min, max } = result.latency;
  return { median: p50 / 1000, min: min / 1000, max: max / 1000 };
}

export function describeMachine(): string {
  return `${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}`;
}
