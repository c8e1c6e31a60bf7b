// A rectangle with a static V on two threads, beside SciPy's sparse LU on the same scheme. Both are timed
// from start to exit.
//
//     npm run bench:plane -- [--cells 512] [--steps 200] [--repeats 3]

import type { PlaneProblem } from '../src/index.js';
import { compare } from './comparison.js';
import { runProblem, runScipy } from './programs.js';
import { describeMachine, inFolder, readSize, TIME_STEP } from './timing.js';

const { cells, steps, repeats } = readSize(512, 200);
const axis = { from: -10, to: 10, cells };
const problem: PlaneProblem = {
  equation: { potential: 'x^2 + y^2' },
  domain: { x: axis, y: axis },
  initial: 'exp(-(x+2)^2 - y^2 + 3i*y)',
  time: { end: steps * TIME_STEP, step: TIME_STEP },
  solver: { threads: 2 },
};

console.log(`${describeMachine()}\n${cells} × ${cells} cells, ${steps} steps`);
await inFolder((folder) =>
  compare(
    {
      SciPy: () => runScipy('scipy_plane.py', folder, cells, steps),
      waverelax: () => runProblem(folder, problem),
    },
    repeats,
  ),
);
