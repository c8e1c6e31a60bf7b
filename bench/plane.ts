// A rectangle with a static V on two threads, beside SciPy's sparse LU on the same scheme. Both are timed
// from start to exit.
//
//     npm run bench:plane -- [--cells 512] [--steps 200] [--repeats 3]

import { Bench } from 'tinybench';
import type { PlaneProblem } from '../src/index.js';
import { type OurRun, runProblem, runSparseLu } from './programs.js';
import { describeMachine, inFolder, readSize, seconds, TIME_STEP } from './timing.js';

const LARGEST_DIFFERENCE = 1e-10;

const { cells, steps, repeats } = readSize(512, 200);
const axis = { from: -10, to: 10, cells };
const problem: PlaneProblem = {
  equation: { potential: 'x^2 + y^2' },
  domain: { x: axis, y: axis },
  initial: 'exp(-(x+2)^2 - y^2 + 3i*y)',
  time: { end: steps * TIME_STEP, step: TIME_STEP },
  solver: { threads: 2 },
};

await inFolder(async (folder) => {
  const programs = {
    SciPy: () => runSparseLu(folder, cells, steps),
    waverelax: () => runProblem(folder, problem),
  };
  const bench = new Bench({ iterations: repeats, time: 0, warmup: false, throws: true });
  const runs: Omit<OurRun, 'summary'>[] = [];
  Object.entries(programs).forEach(([name, program], index) =>
    bench.add(name, async () => ({
      overriddenDuration: (runs[index] = await program()).milliseconds,
    })),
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
  const [theirs, ours] = runs.map((run) => run.final());
  const difference = ours.reduce(
    (largest, value, at) => Math.max(largest, Math.abs(value - theirs[at])),
    0,
  );
  console.log(`${describeMachine()}\n${cells} × ${cells} cells, ${steps} steps`);
  console.table(Object.fromEntries(rows));
  console.log(`The answers differ by ${difference.toExponential(1)}.`);
  if (!(difference <= LARGEST_DIFFERENCE)) process.exitCode = 1;
});
