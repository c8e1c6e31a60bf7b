// Equations with a fractional Laplacian, and layers.

import { type Box, boxPoints, clearWalls, strideOf } from '../../../equations/box.js';
import { refuseValues } from '../../../equations/points.js';
import { timeStep } from '../../../equations/time-grid.js';
import type { ComplexArray } from '../../../numerics/complex.js';
import type { Sliced } from '../../../numerics/sliced.js';
import { dot } from '../../../numerics/vectors.js';
import {
  FractionalHamiltonian,
  fractionalSolver,
  type FractionalTerm,
  FractionalView,
} from '../../../subdomains/fractional/crank-nicolson.js';
import {
  fourierPower,
  type Layered,
  matrixPower,
  padeRoot,
  type Power,
} from '../../../subdomains/fractional/powers.js';
import {
  differenceLaplacian,
  fourierBoxOf,
  fourierLaplacian,
} from '../../../subdomains/layers/laplacian.js';
import { boxDemand, massBound, planBox, withWidth } from '../boxes.js';
import type { Context, Draft } from '../companion.js';
import { companionPlanner } from '../plan.js';
import { oneForEach, requireRules } from '../rules.js';
import { type Keyed, keyed, Sampling } from '../sampling.js';
import { KRYLOV_ARRAYS, planWhole } from '../whole-route.js';
import { type CheckedFractional, fractionalSchema } from './schema.js';

type Space = CheckedFractional['scheme']['space'];

const ARRAYS = 14;

function requireSchemeFits(
  { equation, domain, scheme }: CheckedFractional,
  powers: readonly number[],
): void {
  const space = scheme.space.kind;
  const boundary = domain.boundary.kind;
  requireRules(
    [powers.length === 0, 'equation.power', powers, 'must have one power or more.'],
    [
      space === 'pade' && powers.some((power) => power !== 0.5),
      'equation.power',
      equation.power,
      'the scheme.space pade is for the power 1/2.',
    ],
    [
      space === 'fourier' && boundary === 'dirichlet',
      'domain.boundary',
      boundary,
      'it needs the scheme.space pade or matrix-power.',
    ],
    [
      space !== 'fourier' && boundary === 'periodic',
      'domain.boundary',
      boundary,
      'it needs the scheme.space fourier.',
    ],
  );
}

/** The factors of each solve, and the band in which one is made. */
function factorArrays(box: Box, space: Space, terms: number): number {
  if (space.kind === 'fourier') return 0;
  const solves = terms * (space.kind === 'pade' ? space.terms : space.steps);
  return (solves + 2) * (2 * strideOf(box, 0) + 2);
}

function positiveValues(sampling: Sampling, field: Keyed): ComplexArray {
  const values = sampling.realValues(field);
  const isBad = (part: number, at: number): boolean => at % 2 === 0 && part <= 0;
  refuseValues(
    { key: field[0], given: field[1].given },
    sampling.points,
    [values, 0],
    [isBad, 'not positive'],
  );
  return values;
}

/** The greatest over the least. It is the mass with the weight 1/v that is kept. */
function spreadOf(coefficient: ComplexArray): number {
  const real = coefficient.filter((_, at) => at % 2 === 0);
  return (
    real.reduce((one, other) => Math.max(one, other)) /
    real.reduce((one, other) => Math.min(one, other))
  );
}

function withEigenvalue<Given extends Space>(
  space: Given,
  box: Box,
  u: ComplexArray,
): Given & { eigenvalue: number } {
  const image = u.slice();
  differenceLaplacian(box).apply(u, image);
  const given = 'eigenvalue' in space ? space.eigenvalue : undefined;
  return { ...space, eigenvalue: given ?? (dot(u, image).re / dot(u, u).re || 1) };
}

/** Returns the scheme with every choice made, and its map for each power. */
function* powerMaps(
  layered: Layered,
  given: Space,
  powers: readonly number[],
  u: ComplexArray,
): Sliced<[Space, Power[]]> {
  const { box, layer } = layered;
  if (given.kind === 'fourier') {
    const fourier = fourierBoxOf(box);
    const laplacian = fourierLaplacian(box, fourier, layer);
    return [given, powers.map((power) => fourierPower(layered, fourier, laplacian, power))];
  }
  const space = withEigenvalue(given, box, u);
  const maps: Power[] = [];
  for (const power of powers)
    maps.push(
      yield* space.kind === 'pade' ? padeRoot(layered, space) : matrixPower(layered, power, space),
    );
  return [space, maps];
}

function draft(context: Context<CheckedFractional>): Draft {
  const { problem, grids, time } = context;
  const {
    equation,
    scheme,
    domain: { boundary },
  } = problem;
  const powers = [equation.power].flat();
  requireSchemeFits(problem, powers);
  const coefficients = oneForEach(
    keyed('equation.kinetic', equation.kinetic),
    ['equation.kinetic', equation.kinetic],
    powers.length,
    'power',
  );
  const isSeries = scheme.space.kind === 'fourier';
  const layer = boundary.kind === 'pml' ? withWidth(boundary, context) : undefined;
  const box = planBox(context, isSeries, layer);
  const route = planWhole(
    context,
    [['equation.kind', 'fractional'], 'a fractional Laplacian joins every node to every other.'],
    isSeries ? 'fourier' : 'none',
  );
  return {
    formula: `i u_t = ${powers.length > 1 ? 'the sum of ' : ''}kinetic (-Laplacian)^power u + potential u`,
    boundary: layer ?? boundary,
    scheme: { space: scheme.space, time: { kind: scheme.time } },
    solver: route.solver,
    demands: [
      boxDemand(
        context,
        box,
        ARRAYS + KRYLOV_ARRAYS + factorArrays(box, scheme.space, powers.length),
      ),
    ],
    *build() {
      const sampling = new Sampling(grids, boxPoints(box));
      const start = [clearWalls(box, sampling.start(['initial', problem.initial]))];
      const values = coefficients.map((field) => positiveValues(sampling, field));
      const potential = sampling.realValues(['equation.potential', equation.potential]);
      const [space, maps] = yield* powerMaps({ box, layer }, scheme.space, powers, start[0]);
      const terms = powers.map((power, term): FractionalTerm => ({
        power,
        coefficient: values[term],
        map: maps[term],
      }));
      const hamiltonian = new FractionalHamiltonian(box, terms, potential);
      const preconditioner =
        route.solver.preconditioner === 'fourier' ? fourierBoxOf(box) : undefined;
      return {
        ...{ start, space },
        view: new FractionalView(hamiltonian),
        bound: massBound(box, start, Math.max(...values.map(spreadOf))),
        advice: 'Use a weaker or a wider layer.',
        run: (pacer) =>
          route.run(fractionalSolver(hamiltonian, timeStep(time), preconditioner), start, pacer),
      };
    },
  };
}

export const planFractional = companionPlanner({ schema: fractionalSchema, draft });
