// What each outer end sends back of four waves, and what it costs a small problem. The reflection is
// the largest L² distance from the same scheme on a domain so long that nothing returns, over the
// first norm.
//
//     npm run bench:reflection -- [--cells 1000] [--steps 10000] [--repeats 3]

import { Bench } from 'tinybench';
import { type Problem, solve } from '../src/index.js';
import { describeMachine, readSize, seconds } from './timing.js';

type Boundary = Problem['domain']['boundary'];

interface Wave extends Pick<Problem, 'equation' | 'initial'> {
  readonly end: number;
}

const HALF_WIDTH = 10;
const TIME_STEP = 2e-3;
const STEPS_BETWEEN_LOOKS = 25;

/** The long domain is so many times as long. */
const LENGTHENING = 11;

const WAVES: Record<string, Wave> = {
  fast: { initial: 'exp(-x^2 + 10i*x)', end: 1.5 },
  slow: { initial: 'exp(-x^2/4 + 1.5i*x)', end: 8 },
  slope: { equation: { potential: '-x' }, initial: 'exp(-x^2/2 + 2i*x)', end: 3 },
  soliton: {
    equation: { nonlinearity: '-rho' },
    initial: '2*sech(sqrt(2)*x) * exp(7.5i*x)',
    end: 1.5,
  },
};

const ENDS: Record<string, Boundary> = {
  dirichlet: 'dirichlet',
  'robin, p = 5': { kind: 'robin', p: 5 },
  'potential 2': { kind: 'potential', order: 2 },
  'potential 3': { kind: 'potential', order: 3 },
  'potential 4': { kind: 'potential', order: 4 },
  'gauge 2': { kind: 'gauge', order: 2 },
  'gauge 4': { kind: 'gauge', order: 4 },
  'pade 2': { kind: 'pade', order: 2 },
  'pade 4': { kind: 'pade', order: 4 },
  'transparent, constant': { kind: 'transparent', exterior: 'constant' },
  'transparent, gauged': { kind: 'transparent', exterior: 'gauged' },
  'transparent, rebuilt': { kind: 'transparent', exterior: 'rebuilt' },
  pml: 'pml',
  'absorbing-potential': 'absorbing-potential',
};

const { cells, steps, repeats } = readSize(1000, 10_000);

function schemeFor(boundary: Boundary): Problem['scheme'] {
  return boundary === 'absorbing-potential' ? { space: 'fourier' } : { time: 'relaxation' };
}

function problemOf({ end, ...wave }: Wave, boundary: Boundary, lengthening = 1): Problem {
  const to = lengthening * HALF_WIDTH;
  return {
    ...wave,
    domain: {
      x: { from: -to, to, cells: lengthening * cells },
      boundary: lengthening > 1 ? 'dirichlet' : boundary,
    },
    time: { end, step: TIME_STEP },
    scheme: schemeFor(boundary),
  };
}

/** The interleaved values at the nodes of the short domain, at each look. */
async function statesOf(problem: Problem): Promise<Float64Array[]> {
  const states: Float64Array[] = [];
  await solve(
    { ...problem, output: { every: STEPS_BETWEEN_LOOKS } },
    {
      onSnapshot({ state: { re } }) {
        const margin = re.size - (cells + 1);
        states.push(re.data.slice(margin, re.data.length - margin));
      },
    },
  );
  return states;
}

function distance(one: Float64Array, other?: Float64Array): number {
  return Math.sqrt(one.reduce((sum, value, at) => sum + (value - (other?.[at] ?? 0)) ** 2, 0));
}

const references = new Map<string, Promise<Float64Array[]>>();

async function reflectionOf(wave: Wave, boundary: Boundary): Promise<string> {
  const long = problemOf(wave, boundary, LENGTHENING);
  const key = JSON.stringify(long);
  const known = references.get(key) ?? statesOf(long);
  references.set(key, known);
  const reference = await known;
  const states = await statesOf(problemOf(wave, boundary));
  const largest = Math.max(...states.map((state, look) => distance(state, reference[look])));
  return (largest / distance(states[0])).toExponential(1);
}

const bench = new Bench({
  iterations: repeats,
  time: 0,
  warmupIterations: 1,
  warmupTime: 0,
  throws: true,
});
for (const [name, boundary] of Object.entries(ENDS))
  bench.add(name, () => solve(problemOf({ ...WAVES.slow, end: steps * TIME_STEP }, boundary)), {
    async: true,
  });
const times = (await bench.run()).map((task) => seconds(task).median);

const rows: Record<string, Record<string, string | number>> = {};
for (const [index, [name, boundary]] of Object.entries(ENDS).entries()) {
  rows[name] = {};
  for (const [label, wave] of Object.entries(WAVES))
    rows[name][label] = await reflectionOf(wave, boundary);
  rows[name]['time over dirichlet'] = Number((times[index] / times[0]).toFixed(1));
}
console.log(`${describeMachine()}\n${cells} cells. The time is for ${steps} steps.`);
console.table(rows);
