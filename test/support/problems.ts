import { finish } from '../../numerics/sliced.js';
import { discretise, planRun } from '../../src/plan/plan.js';
import { applyOverride } from '../../src/problem/overrides.js';
import { evenPartition } from '../../subdomains/partition.js';

export const GAUSSIAN = 'pi^(-1/4) * exp(-x^2/2)';

/** Small, with no symmetry, and with a wave at both ends and at every cut. */
export const lively = {
  equation: { kinetic: 0.7, potential: '3*x^2 - 2*x + 4*sin(3*x)' },
  domain: { x: { from: -2, to: 3, cells: 100 }, boundary: 'neumann' },
  initial: '(1 + 0.3*x) * exp(-x^2/4 + 2i*x)',
  time: { end: 0.4, step: 0.01 },
};

/** The problem `lively` with each kind of equation. */
export const equationKinds = {
  'V(x)': lively,
  'complex V(x)': change(lively, {
    'equation.potential': `${lively.equation.potential} - 2i*cos(x)`,
  }),
  'V(t, x)': change(lively, {
    'equation.potential': `${lively.equation.potential} + 30*sin(9t)*x - i*t*x^2`,
  }),
  'f(rho), midpoint': change(lively, { 'equation.nonlinearity': '-3rho + rho^2/2' }),
  'f(rho), relaxation': change(lively, {
    'equation.potential': `${lively.equation.potential} + 9t*x`,
    'equation.nonlinearity': '-3rho*(1 + t*cos(x)) - 0.2i*rho',
    'scheme.time': 'relaxation',
  }),
};

/** A copy of the problem with values put at dotted paths. `undefined` removes a key. */
export function change(problem, changes) {
  const put = (node, [key, ...rest], value) => ({
    ...node,
    [key]: rest.length === 0 ? value : put(node?.[key], rest, value),
  });
  return Object.entries(changes).reduce(
    (result, [path, value]) => put(result, path.split('.'), value),
    problem,
  );
}

export function singleDomain(problem) {
  return applyOverride({ ...problem, solver: {} }, 'solver.method=single-domain');
}

export function equationOf(problem) {
  return finish(discretise(planRun(problem)));
}

export function decompositionOf(problem, subdomains) {
  const equation = equationOf(problem);
  return {
    equation,
    outerEnds: equation.grid.periodic ? [] : [{ kind: 'dirichlet' }, { kind: 'neumann' }],
    joints: [{ own: { kind: 'robin', p: 9 } }],
    periodic: equation.grid.periodic,
    overlap: 0,
    partition: Array.isArray(subdomains)
      ? Float64Array.from(subdomains)
      : evenPartition(equation.grid.cells, subdomains),
  };
}

/** Seeded values in (−1, 1), by the minimal standard generator. */
export function randomValues(length, seed) {
  let state = 1 + (Math.abs(seed) % 2147483646);
  const next = () => (state = (state * 48271) % 2147483647) / 1073741823.5 - 1;
  next();
  return Float64Array.from({ length }, next);
}
