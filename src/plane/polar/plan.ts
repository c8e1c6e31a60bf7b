// A disc or an annulus is planned as a rectangle in r and θ, and shown in its own terms.

import { InputError } from '../../../equations/input-error.js';
import type { Ranks } from '../../../workers/ranks.js';
import { planGrid, type Warn } from '../../plan/axes.js';
import type { PolarSettings } from '../../plan/settings.js';
import { checkProblem, requireFreeNames } from '../../problem/check.js';
import type { SelfDescribedPlan } from '../../run/plan.js';
import { planChecked, type PlanePlan } from '../plan.js';
import type { CheckedPlane } from '../schema.js';
import { type CheckedPolar, polarSchema } from './schema.js';

function inPolarTerms(text: string): string {
  return text.replace(/\bx\b/g, 'r').replace(/\by\b/g, 'theta');
}

function rethrowInPolarTerms(error: unknown): never {
  if (!(error instanceof InputError)) throw error;
  const key = inPolarTerms(error.key.replace('cuts.x', 'cuts'));
  throw new InputError(key, error.value, inPolarTerms(error.reason));
}

function inOwnTerms<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    return rethrowInPolarTerms(error);
  }
}

function radialAxis({ r, inner }: CheckedPolar['domain'], warn: Warn): CheckedPlane['domain']['x'] {
  if (r.from < 0) throw new InputError('domain.r.from', r.from, 'must not be negative.');
  if (r.from === 0 && inner)
    throw new InputError('domain.inner', inner.kind, 'a disc has no inner edge.');
  const { from, to, cells } = planGrid({ x: r }, false, (message) => warn(inPolarTerms(message)));
  return { from: from || to / (2 * cells + 1), to, cells };
}

function asRectangle(problem: CheckedPolar, warn: Warn): CheckedPlane {
  const { domain, solver } = problem;
  const { subdomains } = solver;
  const periodic = { kind: 'periodic' } as const;
  const { inner = { kind: domain.r.from === 0 ? 'neumann' : 'dirichlet' } } = domain;
  const rings = typeof subdomains === 'number' ? ([subdomains, 1] as const) : subdomains;
  return {
    ...problem,
    equation: { ...problem.equation, vectorPotential: undefined },
    domain: {
      x: radialAxis(domain, warn),
      y: { from: 0, to: 2 * Math.PI, cells: domain.theta.cells },
      boundary: { left: inner, right: domain.boundary, bottom: periodic, top: periodic },
    },
    solver: {
      ...(solver as CheckedPlane['solver']),
      subdomains: rings && 'cuts' in rings ? { cuts: { x: rings.cuts } } : rings,
    },
  };
}

function recordSettings(
  settings: PlanePlan['settings'],
  { r, theta }: CheckedPolar['domain'],
): PolarSettings {
  const { x, boundary } = settings.domain;
  const { subdomains } = settings.solver;
  return {
    ...settings,
    domain: {
      r: { ...x, from: r.from },
      theta,
      boundary: boundary.right,
      ...(r.from > 0 && { inner: boundary.left }),
    },
    solver: {
      ...settings.solver,
      subdomains: 'cuts' in subdomains ? { cuts: subdomains.cuts.x } : subdomains,
    },
  };
}

export function planPolar(given: unknown, ranks: Ranks): SelfDescribedPlan {
  const warnings: string[] = [];
  const warn: Warn = (message) => void warnings.push(message);
  const problem = checkProblem(given, polarSchema, warn);
  requireFreeNames(problem, ['r', 'theta'], 'a coordinate here');
  const polar = problem.domain.r.from === 0 ? 'disc' : 'annulus';
  const plan = inOwnTerms(() =>
    planChecked(asRectangle(problem, warn), { ranks, warnings, polar }),
  );
  const settings = recordSettings(plan.settings, problem.domain);
  return {
    ...{ ...plan, settings },
    warnings: warnings.map((warning) => warning.replace('cuts.x', 'cuts')),
    inspect: () => inOwnTerms(() => plan.inspect()),
    start: async (pacer) => ({ ...(await plan.start(pacer).catch(rethrowInPolarTerms)), settings }),
  };
}
