import { expect, test } from 'vitest';
import { openDecomposition, solve, spectrum } from '../../../src/index.js';
import { planProblem } from '../../../src/plan/kinds.js';
import { ALONE } from '../../../workers/ranks.js';
import { GLOBAL_COMPANIONS, LOCAL_COMPANIONS } from '../../support/companions.js';
import { change } from '../../support/problems.js';
import { refusal } from '../../support/refusal.js';

const PROBLEMS = {
  chebyshev: LOCAL_COMPANIONS['Chebyshev domains, Gauss'],
  coupled: LOCAL_COMPANIONS['coupled, compact, ETDRK4'],
  nonlocal: LOCAL_COMPANIONS['nonlocal with exact ends'],
  kleinGordon: GLOBAL_COMPANIONS['Klein–Gordon by series'],
  dirac: GLOBAL_COMPANIONS.Dirac,
  fractional: GLOBAL_COMPANIONS['fractional by series'],
  rectangle: GLOBAL_COMPANIONS['coupled on a rectangle'],
};

const published = { kind: 'transparent', convolution: 'trapezoidal' };
const y = { from: 0, to: 1, cells: 8 };

test.each(Object.entries(GLOBAL_COMPANIONS))(
  '%s refuses subdomains, with the reason',
  async (_name, problem) => {
    const reason =
      'cannot be decomposed: (each mode spans|each of its solves|a fractional \\w+ joins)';
    expect(await refusal({ ...problem, solver: { subdomains: 4 } })).toMatch(
      new RegExp(`^solver.subdomains = 4: .* ${reason}`),
    );
    expect(await refusal({ ...problem, solver: { method: 'classical' } })).toMatch(
      new RegExp(`^solver.method = "classical": .* ${reason}`),
    );
  },
);

test.each([
  [
    'dirac',
    { 'equation.kind': 'dirak' },
    'equation.kind = "dirak": must be one of',
    'Did you mean "dirac"',
  ],
  ['dirac', { time: undefined, groundState: {} }, 'time: is missing'],
  ['dirac', { groundState: {} }, 'groundState = {}', 'real time only'],
  ['dirac', { initial: 'exp(-x^2)' }, 'initial = "exp(-x^2)"', 'two components'],
  [
    'dirac',
    { initial: [1, 'log(x + 2.5)'] },
    'initial[1] = "log(x + 2.5)"',
    'not finite at x = -2.66',
  ],
  ['dirac', { 'equation.lightSpeed': 137 }, 'time.step = 0.01', 'up to a step of 0.00108'],
  ['dirac', { 'equation.potential': 'i*x' }, 'equation.potential = "i*x"', 'must be real'],
  [
    'dirac',
    { 'equation.vectorPotential.x': 'i*t' },
    'equation.vectorPotential.x = "i*t"',
    'must be real',
  ],
  [
    'dirac',
    { 'domain.boundary': { kind: 'pml', angle: 45 } },
    'domain.boundary.angle = 45',
    'radians',
  ],
  [
    'dirac',
    { 'domain.boundary': { kind: 'pml', width: 1e12 } },
    'domain.boundary.width = 1000000000000',
    'memory',
  ],
  ['dirac', { 'domain.boundary': 'dirichlet' }, 'domain.boundary = "dirichlet"', 'periodic, pml'],
  ['dirac', { 'domain.x.cells': 2 }, 'domain.x.cells = 2', '4 cells or more'],
  ['dirac', { 'domain.y': y, 'output.vtk': true }, 'output.vtk = true', 'one component'],
  ['chebyshev', { initial: 'exp(i*x)' }, 'initial = "exp(i*x)"', 'no limit as x goes to -infinity'],
  [
    'chebyshev',
    { 'equation.potential': 'max(0, x)' },
    'equation.potential = "max(0, x)"',
    '+infinity',
  ],
  [
    'chebyshev',
    { 'scheme.space.degrees': [20, 20] },
    'scheme.space.degrees = [20,20]',
    '6 domains',
  ],
  [
    'chebyshev',
    { 'scheme.space.degrees': [9, 9, 2, 9, 9, 9] },
    'scheme.space.degrees[2] = 2',
    'from 4',
  ],
  ['chebyshev', { 'scheme.space.cuts': [1, 1] }, 'scheme.space.cuts = [1,1]', 'must rise'],
  ['chebyshev', { 'scheme.space.cuts': [1] }, 'scheme.space.cuts = [1]', 'two positions'],
  ['chebyshev', { 'scheme.time': 'midpoint' }, 'scheme.time = "midpoint"', 'gauss or trapezoidal'],
  ['chebyshev', { scheme: { space: 'chebychev' } }, 'scheme.space = "chebychev"', 'also chebyshev'],
  ['chebyshev', { 'solver.subdomains': 7 }, 'solver.subdomains = 7', '6 Chebyshev domains'],
  [
    'chebyshev',
    { 'solver.subdomains': { cuts: [0.5] } },
    'solver.subdomains.cuts = [0.5]',
    'among',
  ],
  ['chebyshev', { 'domain.boundary': 'neumann' }, 'domain.boundary = "neumann"', 'must be none'],
  ['chebyshev', { 'domain.y': y }, 'domain.y = ', 'a line only'],
  ['coupled', { initial: [] }, 'initial = []', 'one component or more'],
  ['coupled', { 'equation.coupling': [[1, 2]] }, 'equation.coupling = [[1,2]]', '2 × 2'],
  ['coupled', { 'equation.potential': ['x'] }, 'equation.potential = ["x"]', '2 components'],
  ['coupled', { 'equation.power': 1.8 }, 'equation.power = 1.8', 'at most 1'],
  ['coupled', { 'equation.power': 0.8 }, 'domain.boundary = "neumann"', 'need dirichlet'],
  ['coupled', { 'equation.steepening': 'rho' }, 'equation.steepening = "rho"', 'dg'],
  ['coupled', { 'scheme.space': 'dg' }, 'domain.boundary = "neumann"', 'periodic'],
  ['coupled', { 'scheme.time': 'extrapolated-splitting' }, 'scheme.time = ', 'rectangle'],
  ['coupled', { 'domain.x.cells': 1e11 }, 'domain.x.cells = 100000000000', 'memory'],
  [
    'coupled',
    { 'solver.subdomains': 1e10 },
    'solver.subdomains = 10000000000',
    'the domain has 60',
  ],
  ['coupled', { 'solver.window': 5 }, 'solver.window = 5', 'stage by stage'],
  [
    'coupled',
    { 'solver.transmission': 'robin' },
    'solver.transmission = "robin"',
    'follows from the scheme',
  ],
  [
    'coupled',
    { 'solver.method': 'preconditioned' },
    'solver.method = "preconditioned"',
    'p1 or fd2',
  ],
  [
    'coupled',
    { solver: { method: 'classical', accelerator: 'gmres' } },
    'solver.accelerator = "gmres"',
    'anderson',
  ],
  [
    'coupled',
    { solver: { method: 'classical', guess: 'constant' } },
    'solver.guess = "constant"',
    'zero or random',
  ],
  ['rectangle', { 'scheme.space': 'compact' }, 'scheme.space = "compact"', 'takes fd2'],
  ['rectangle', { 'scheme.time': 'etdrk4' }, 'scheme.time = "etdrk4"', 'extrapolated-splitting'],
  ['rectangle', { 'equation.power': [1, 1, 1] }, 'equation.power = [1,1,1]', '2 dimensions'],
  ['nonlocal', { 'equation.horizon': undefined }, 'equation.horizon: is missing'],
  ['nonlocal', { equation: { kind: 'nonlocal' } }, 'equation.kernel: is missing'],
  ['nonlocal', { 'equation.horizon': 6 }, 'equation.horizon = 6', 'longer than the domain'],
  [
    'nonlocal',
    { 'equation.kernel': 'sqrt(0.1 - r)' },
    'equation.kernel = "sqrt(0.1 - r)"',
    ', r = 0.1',
  ],
  ['nonlocal', { 'equation.potential': 't' }, 'equation.potential = "t"', 'not defined'],
  ['nonlocal', { parameters: { r: 1 } }, 'parameters.r = 1', 'another name'],
  [
    'nonlocal',
    { 'domain.boundary': published, 'equation.kinetic': 1 },
    'time.step = 0.01',
    'needs a step below',
  ],
  ['nonlocal', { 'equation.kinetic': 1e20, 'time.end': 200 }, 'time.end = 200', 'memory'],
  ['nonlocal', { 'solver.subdomains': 16 }, 'solver.subdomains = 16', 'each needs 4 cells'],
  ['nonlocal', { 'domain.x.cells': 1e5 }, 'equation.horizon = 0.3', '6000 cells'],
  ['kleinGordon', { 'domain.boundary.angle': 0.5 }, 'domain.boundary.angle = 0.5', 'must be real'],
  ['kleinGordon', { 'equation.epsilon': 2 }, 'equation.epsilon = 2', 'at most 1'],
  ['kleinGordon', { 'domain.boundary': 'dirichlet' }, 'domain.boundary = "dirichlet"', 'fd2'],
  ['kleinGordon', { 'scheme.time': 'exponential' }, 'scheme.time = "exponential"', 'damping-pml'],
  [
    'kleinGordon',
    { 'domain.boundary': 'damping-pml', 'domain.y': y },
    'domain.boundary = "damping-pml"',
    'a line',
  ],
  [
    'kleinGordon',
    { 'domain.boundary': { kind: 'damping-pml', profile: 'pole' } },
    'domain.boundary.profile = "pole"',
  ],
  ['fractional', { 'equation.power': 1.5 }, 'equation.power = 1.5', 'less than 1'],
  ['fractional', { 'equation.kinetic': 'x' }, 'equation.kinetic = "x"', 'not positive at x = '],
  ['fractional', { 'equation.power': 0.7, 'scheme.space': 'pade' }, 'equation.power = 0.7', '1/2'],
  [
    'fractional',
    { 'scheme.space': { kind: 'pade', angle: 0.9 } },
    'scheme.space.angle = 0.9',
    'unstable',
  ],
  [
    'fractional',
    { 'scheme.space': 'pade', 'solver.preconditioner': 'fourier' },
    'solver.preconditioner = "fourier"',
  ],
  [
    'fractional',
    { 'scheme.space': 'pade', 'domain.boundary': 'periodic' },
    'domain.boundary = "periodic"',
    'fourier',
  ],
])('%s refuses %j', async (name, changes, start, reason = '') => {
  const message = await refusal(change(PROBLEMS[name], changes));
  expect(message.slice(0, start.length)).toBe(start);
  expect(message).toContain(reason);
});

test.each([
  ['dirac', { 'solver.threads': 2 }, 'solver.threads = 2 has no effect'],
  ['nonlocal', { 'domain.boundary': published, 'equation.kinetic': 0.2 }, 'needs a step below'],
  ['kleinGordon', { 'equation.epsilon': 0.4 }, '1/epsilon^2 turns the phase by 0.63'],
  ['dirac', { 'equation.mass': 60 }, 'turns the phase by 0.60'],
  ['coupled', { 'solver.preconditioner': 'fourier' }, 'no step of this scheme is solved by GMRES'],
  ['coupled', { 'solver.accelerator': 'gmres' }, 'has no effect with the method direct'],
])('%s warns of %j', async (name, changes, warning) => {
  const { summary } = await solve(change(PROBLEMS[name], changes));
  expect(summary.warnings).toEqual([expect.stringContaining(warning)]);
});

test.each([openDecomposition, spectrum])('what takes a line apart refuses them', async (open) => {
  await expect(open(PROBLEMS.nonlocal)).rejects.toThrow(
    /^equation.kind = "nonlocal": this works on a line only/,
  );
  await expect(open(PROBLEMS.chebyshev)).rejects.toThrow(/^scheme.space = .*chebyshev/);
});

test('several ranks are refused', async () => {
  const ranks = { ...ALONE, count: 2 };
  await expect(planProblem(PROBLEMS.coupled, undefined, ranks)).rejects.toThrow(
    /^equation.kind = "coupled": .* several ranks/,
  );
});
