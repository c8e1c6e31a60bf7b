// Two ranks of one thread beside two threads of one process: time, memory and the answer. It needs
// Open MPI.
//
//     npm run bench:ranks -- [--cells 4200000] [--steps 500] [--repeats 3] [--problems trap]

import { Bench } from 'tinybench';
import { largestPart } from '../numerics/complex.js';
import { addScaled } from '../numerics/vectors.js';
import { type Job, namesIn, PROBLEMS } from './jobs.js';
import { runWaverelax } from './programs.js';
import { describeMachine, inFolder, readFlags, seconds, sizeOf } from './timing.js';

const VARIANTS = [
  { label: '2 threads', threads: 2 },
  { label: '2 ranks', threads: 1, ranks: 2 },
];

/** Relative to the largest value. */
const LARGEST_DIFFERENCE = 1e-12;

/** Node itself, and MPI: the peak of a run that has next to no grid. */
async function idleBytes(folder: string, job: Job): Promise<number[]> {
  const bytes: number[] = [];
  for (const { threads, ranks } of VARIANTS) {
    const small = { ...job, cells: 1000, steps: 10 };
    bytes.push((await runWaverelax(folder, small, { threads }, ranks)).peakBytes);
  }
  return bytes;
}

async function measure(folder: string, job: Job, repeats: number): Promise<void> {
  const bench = new Bench({ iterations: repeats, time: 0, warmup: false, throws: true });
  const peaks: number[] = [];
  const finals: Float64Array[] = [];
  VARIANTS.forEach(({ label, threads, ranks }, index) => {
    bench.add(label, async () => {
      const run = await runWaverelax(folder, job, { threads }, ranks);
      peaks[index] = run.peakBytes;
      finals[index] = run.final();
      return { overriddenDuration: run.milliseconds };
    });
  });
  const tasks = await bench.run();
  const idle = await idleBytes(folder, job);
  const rows = tasks.map((task, index) => {
    const { median, min, max } = seconds(task);
    const row = {
      'median s': Number(median.toFixed(2)),
      'range s': `${min.toFixed(2)} to ${max.toFixed(2)}`,
      'times the first': Number((median / seconds(tasks[0]).median).toFixed(2)),
      'peak MB of a process': Math.round(peaks[index] / 1e6),
      'MB above an idle run': Math.round((peaks[index] - idle[index]) / 1e6),
    };
    return [task.name, row] as const;
  });
  console.log(`\n${PROBLEMS[job.name].label}, ${job.cells} cells, ${job.steps} steps`);
  console.table(Object.fromEntries(rows));
  const difference = largestPart(addScaled(finals[1], -1, finals[0])) / largestPart(finals[0]);
  console.log(`The answers differ by ${difference.toExponential(1)}.`);
  if (!(difference <= LARGEST_DIFFERENCE))
    throw new Error('the ranks do not give the answer of the threads.');
}

const flags = readFlags({ cells: '4200000', steps: '500', repeats: '3', problems: 'trap' });
const { cells, steps, repeats } = sizeOf(flags);
const names = namesIn(flags.problems);
console.log(describeMachine());
await inFolder(async (folder) => {
  for (const name of names) await measure(folder, { name, cells, steps, background: 0 }, repeats);
});
