// The four problems of the main benchmark. They are those of Besse and Xing (Numer. Algorithms 74,
// 2017), and the programs in `peers/` know them by the same names.

import type { Problem } from '../src/index.js';
import { TIME_STEP } from './timing.js';

const PACKET = 'exp(-(x+10)^2 + 20i*(x+10))';
const SOLITON = '2*sech(sqrt(2)*(x+10)) * exp(20i*(x+10))';

export const PROBLEMS = {
  trap: { label: 'V = x^2', equation: { potential: 'x^2' }, initial: PACKET, time: 'midpoint' },
  drive: {
    label: 'V = -5tx',
    equation: { potential: '-5*t*x' },
    initial: PACKET,
    time: 'midpoint',
  },
  relaxation: {
    label: 'cubic, relaxation',
    equation: { nonlinearity: '-rho' },
    initial: SOLITON,
    time: 'relaxation',
  },
  midpoint: {
    label: 'cubic, midpoint',
    equation: { nonlinearity: '-rho' },
    initial: SOLITON,
    time: 'midpoint',
  },
} as const;

export type ProblemName = keyof typeof PROBLEMS;

export interface Job {
  readonly name: ProblemName;
  readonly cells: number;
  readonly steps: number;
  /** A constant that is added to the initial data. With one, no subdomain can be skipped. */
  readonly background: number;
  /** The peers have only `neumann`, which is the default. */
  readonly boundary?: Problem['domain']['boundary'];
}

export function namesIn(list: string): ProblemName[] {
  const names = list.split(',');
  if (names.every((name): name is ProblemName => Object.hasOwn(PROBLEMS, name))) return names;
  throw new Error(`--problems = ${list}: choose from ${Object.keys(PROBLEMS).join(',')}.`);
}

export function problemOf(
  { name, cells, steps, background, boundary = 'neumann' }: Job,
  solver: Problem['solver'],
): Problem {
  const { equation, initial, time } = PROBLEMS[name];
  return {
    equation,
    domain: { x: { from: -21, to: 21, cells }, boundary },
    initial: `${initial} + ${background}`,
    time: { end: steps * TIME_STEP, step: TIME_STEP },
    scheme: { time },
    solver,
  };
}
