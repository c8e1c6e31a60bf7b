// What open ends cost a large linear problem, beside reflecting ones. Every run has two threads and
// data that are nowhere zero.
//
//     npm run bench:open-ends -- [--cells 1000000] [--steps 500] [--repeats 3]

import { Bench } from 'tinybench';
import { runWaverelax } from './programs.js';
import { describeMachine, inFolder, readSize, seconds } from './timing.js';

const BOUNDARIES = ['neumann', 'transparent', 'pml'] as const;

const { cells, steps, repeats } = readSize(1_000_000);

async function medianSeconds(folder: string, stepCount: number): Promise<number[]> {
  const bench = new Bench({ iterations: repeats, time: 0, warmup: false, throws: true });
  for (const boundary of BOUNDARIES) {
    const job = { name: 'trap', cells, steps: stepCount, background: 0.01, boundary } as const;
    bench.add(boundary, async () => ({
      overriddenDuration: (await runWaverelax(folder, job, { threads: 2 })).milliseconds,
    }));
  }
  return (await bench.run()).map((task) => seconds(task).median);
}

const rounded = (value: number): number => Number(value.toFixed(2));

console.log(`${describeMachine()}\nV = x^2, ${cells} cells`);
await inFolder(async (folder) => {
  const short = await medianSeconds(folder, steps);
  const long = await medianSeconds(folder, 10 * steps);
  const rows = BOUNDARIES.map((boundary, index) => {
    const row = {
      [`${steps} steps, s`]: rounded(short[index]),
      'over neumann': rounded(short[index] / short[0]),
      [`${10 * steps} steps, s`]: rounded(long[index]),
      'over neumann then': rounded(long[index] / long[0]),
      'over fewer steps': rounded(long[index] / short[index]),
    };
    return [boundary, row] as const;
  });
  console.table(Object.fromEntries(rows));
});
