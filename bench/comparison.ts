// Programs that solve one problem, timed from start to exit beside the first of them.

import { Bench } from 'tinybench';
import type { OurRun } from './programs.js';
import { seconds } from './timing.js';

const LARGEST_DIFFERENCE = 1e-10;

type Run = Omit<OurRun, 'summary'>;

function largestDifference(one: Float64Array, other: Float64Array): number {
  return one.reduce((largest, value, at) => Math.max(largest, Math.abs(value - other[at])), 0);
}

/** It fails the process if the answers differ. */
export async function compare(
  programs: Record<string, () => Promise<Run>>,
  repeats: number,
): Promise<void> {
  const bench = new Bench({ iterations: repeats, time: 0, warmup: false, throws: true });
  const runs: { peakBytes: number; final: Float64Array }[] = [];
  Object.entries(programs).forEach(([name, program], index) =>
    bench.add(name, async () => {
      const run = await program();
      runs[index] = { peakBytes: run.peakBytes, final: run.final() };
      return { overriddenDuration: run.milliseconds };
    }),
  );
  const tasks = await bench.run();
  const rows = tasks.map((task, index) => {
    const { median, min, max } = seconds(task);
    const row = {
      'median s': Number(median.toFixed(2)),
      'range s': `${min.toFixed(2)} to ${max.toFixed(2)}`,
      'times faster': Number((seconds(tasks[0]).median / median).toFixed(2)),
      'peak MB': Math.round(runs[index].peakBytes / 1e6),
    };
    return [task.name, row] as const;
  });
  const difference = Math.max(...runs.map(({ final }) => largestDifference(final, runs[0].final)));
  console.table(Object.fromEntries(rows));
  console.log(`The answers differ by ${difference.toExponential(1)}.`);
  if (!(difference <= LARGEST_DIFFERENCE)) process.exitCode = 1;
}
