// Iterations on a rectangle against the count of subdomains, with one level and with two. Each count is
// that of the finest level, for one window.
//
//     npm run bench:plane-iterations -- [--cells 64] [--steps 2]

import { type PlaneProblem, solve } from '../src/index.js';
import { countOf, readFlags } from './timing.js';

const flags = readFlags({ cells: '64', steps: '2' });
const axis = { from: -4, to: 4, cells: countOf(flags, 'cells') };

/** So long that a step reaches across many subdomains. */
const TIME_STEP = 0.5;

const problem: PlaneProblem = {
  equation: { potential: 'x^2 + y^2' },
  domain: { x: axis, y: axis },
  initial: 'exp(-(x+1)^2 - y^2 + 2i*y)',
  time: { end: countOf(flags, 'steps') * TIME_STEP, step: TIME_STEP },
};

const SOLVERS: Record<string, PlaneProblem['solver']> = {
  'one level': {},
  'two levels': { levels: 2 },
  'coarse preconditioner': { levels: { count: 2, preconditioner: 'coarse' } },
  preconditioned: { method: 'preconditioned' },
};

const PARTITIONS = [
  [4, 1],
  [16, 1],
  [2, 2],
  [4, 4],
  [8, 8],
] as const;

const JOINTS = [
  { transmission: 'transparent', overlap: 0 },
  { transmission: 'robin', overlap: 2 },
] as const;

async function iterationsOf(choices: PlaneProblem['solver']): Promise<number | string> {
  const solver = {
    method: 'classical',
    accelerator: 'gmres',
    tolerance: { relative: 1e-8 },
    ...choices,
  } as const;
  const { summary } = await solve({ ...problem, solver }, { allowUnconverged: true });
  return summary.status === 'converged' ? summary.iterations : summary.status;
}

for (const joint of JOINTS) {
  const rows: Record<string, Record<string, number | string>> = {};
  for (const subdomains of PARTITIONS.filter(([columns]) => 4 * columns <= axis.cells)) {
    const row: (typeof rows)[string] = (rows[subdomains.join(' × ')] = {});
    for (const [name, choices] of Object.entries(SOLVERS))
      row[name] = await iterationsOf({ subdomains, ...joint, ...choices });
  }
  console.log(`${joint.transmission}, overlap ${joint.overlap}`);
  console.table(rows);
}
