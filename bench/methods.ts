// What each method costs on the three problems of Besse and Xing, beside `single-domain` in the same run.
//
//     npm run bench:methods -- [--cells 8400] [--steps 500] [--repeats 3]

import { Bench } from 'tinybench';
import { type Problem, type Result, solve } from '../src/index.js';
import { describeMachine, readSize, seconds, type Size, TIME_STEP } from './timing.js';

type Solver = NonNullable<Problem['solver']>;
type Equation = Pick<Problem, 'equation' | 'initial' | 'scheme'>;

const SUBDOMAINS = 16;
const AGREEMENT = 1e-7;
const PACKET = 'exp(-(x+10)^2 + 20i*(x+10))';
const CUBIC = {
  equation: { nonlinearity: '-rho' },
  initial: '2*sech(sqrt(2)*(x+10)) * exp(20i*(x+10))',
};

const EQUATIONS: Record<string, Equation> = {
  'V = x^2': { equation: { potential: 'x^2' }, initial: PACKET },
  'V = -5tx': { equation: { potential: '-5*t*x' }, initial: PACKET },
  'f = -rho, relaxation': { ...CUBIC, scheme: { time: 'relaxation' } },
  'f = -rho, midpoint': CUBIC,
};

const SOLVERS: Record<string, Solver> = {
  auto: { subdomains: 'auto' },
  'interface-matrix': { method: 'interface-matrix' },
  classical: { method: 'classical' },
  'classical, windows of 10': { method: 'classical', window: 10 },
  'classical, anderson': { method: 'classical', accelerator: 'anderson' },
  'classical, robin': { method: 'classical', transmission: 'robin' },
  'classical, gauge': { method: 'classical', transmission: 'gauge' },
  'classical, pade': { method: 'classical', transmission: 'pade' },
  'classical, transparent': { method: 'classical', transmission: 'transparent' },
  preconditioned: { method: 'preconditioned' },
  'preconditioned, windows of 10': { method: 'preconditioned', window: 10 },
  'dirichlet-neumann, windows of 10': { method: 'dirichlet-neumann', window: 10 },
  'neumann-neumann, windows of 10': { method: 'neumann-neumann', window: 10 },
};

/** The first cannot take an equation that varies, and the second would take many minutes. */
const CONSTANT_ONLY = ['interface-matrix', 'classical, robin'];

function problemOf(equation: Equation, solver: Solver, { cells, steps }: Size): Problem {
  return {
    ...equation,
    domain: { x: { from: -21, to: 21, cells }, boundary: 'neumann' },
    time: { end: steps * TIME_STEP, step: TIME_STEP },
    solver,
  };
}

function distance({ final: one }: Result, { final: other }: Result): number {
  return one.re.data.reduce(
    (largest, value, at) => Math.max(largest, Math.abs(value - other.re.data[at])),
    0,
  );
}

async function compare(equation: Equation, size: Size): Promise<void> {
  const bench = new Bench({ iterations: size.repeats, time: 0, warmup: false, throws: true });
  const results: Result[] = [];
  const varies = equation !== EQUATIONS['V = x^2'];
  const decomposed = Object.entries(SOLVERS)
    .filter(([name]) => !varies || !CONSTANT_ONLY.includes(name))
    .map(([name, solver]): [string, Solver] => [
      name,
      { subdomains: SUBDOMAINS, threads: 1, ...solver },
    ]);
  [['single-domain', { method: 'single-domain' }] as const, ...decomposed].forEach(
    ([name, solver], index) => {
      bench.add(
        name,
        async () => void (results[index] = await solve(problemOf(equation, solver, size))),
      );
    },
  );
  const tasks = await bench.run();
  const rows = tasks.map((task, index) => {
    const difference = distance(results[index], results[0]);
    if (!(difference < AGREEMENT))
      throw new Error(`${task.name} differs from single-domain by ${difference}.`);
    const row = {
      iterations: results[index].summary.iterations,
      'median s': Number(seconds(task).median.toFixed(2)),
      'times auto': Number((seconds(task).median / seconds(tasks[1]).median).toFixed(1)),
      difference: difference.toExponential(0),
    };
    return [task.name, row] as const;
  });
  console.table(Object.fromEntries(rows));
}

const size = readSize(8400);
console.log(describeMachine());
for (const [name, equation] of Object.entries(EQUATIONS)) {
  console.log(
    `${name}: ${size.cells} cells, ${size.steps} steps, ${SUBDOMAINS} subdomains, 1 thread`,
  );
  await compare(equation, size);
}
