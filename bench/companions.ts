// The companion equations whose operator is local, on two threads beside their single domain. The coupled
// equations are also timed beside NumPy and LAPACK on the same scheme.
//
//     npm run bench:companions -- [--cells 200000] [--steps 500] [--repeats 3]

import type { CompanionProblem } from '../src/index.js';
import { compare } from './comparison.js';
import { runProblem, runScipy } from './programs.js';
import { describeMachine, inFolder, readSize, TIME_STEP } from './timing.js';

const { cells, steps, repeats } = readSize(200_000);
const time = { end: steps * TIME_STEP, step: TIME_STEP };
const x = { from: 0, to: cells / 10, cells };
const wave = 'sin(x/3)*exp(i*x)';

/** Their matrices are dense, so there are far fewer nodes. */
const degrees = new Array<number>(2 * Math.ceil(cells / 25_000) + 2).fill(120);

const PROBLEMS: Record<string, CompanionProblem> = {
  coupled: {
    equation: { kind: 'coupled', nonlinearity: '-rho' },
    domain: { x },
    initial: [wave, 'sin(x)/2'],
    scheme: { time: 'etd-crank-nicolson' },
    time,
  },
  nonlocal: {
    equation: { kind: 'nonlocal', kernel: 3, horizon: 1 },
    domain: { x, boundary: 'transparent' },
    initial: wave,
    time,
  },
  'klein-gordon': {
    equation: { kind: 'klein-gordon', nonlinearity: 'rho' },
    domain: { x },
    initial: wave,
    scheme: { space: 'fd2' },
    time,
  },
  chebyshev: {
    equation: { nonlinearity: '-2*rho' },
    domain: { x: { from: -10, to: 10, cells: 1000 } },
    initial: '1 - 4/(1 + 4x^2)',
    scheme: {
      space: {
        kind: 'chebyshev',
        degrees,
        cuts: degrees.slice(1).map((_, cut) => 4 * cut + 4 - 2 * degrees.length),
      },
    },
    time,
  },
};

console.log(`${describeMachine()}\n${cells} cells, ${steps} steps`);
await inFolder(async (folder) => {
  for (const [name, problem] of Object.entries(PROBLEMS)) {
    console.log(name);
    await compare(
      {
        ...(name === 'coupled' && {
          SciPy: () => runScipy('scipy_coupled.py', folder, cells, steps),
        }),
        'single domain': () =>
          runProblem(folder, { ...problem, solver: { method: 'single-domain' } }),
        '2 threads': () => runProblem(folder, { ...problem, solver: { threads: 2 } }),
      },
      repeats,
    );
  }
});
