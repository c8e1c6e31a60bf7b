// The Schrödinger equation on Chebyshev domains. A subdomain is one of them, or several neighbours.

import { InputError, show } from '../../../equations/input-error.js';
import {
  type ComplexArray,
  COMPLEX_BYTES,
  complexAt,
  largestPart,
  magnitude,
  subtract,
} from '../../../numerics/complex.js';
import {
  domainStarts,
  type SpectralLine,
  spectralPositions,
} from '../../../subdomains/chebyshev/domains.js';
import { spectralStaging } from '../../../subdomains/chebyshev/scheme.js';
import { SpectralView } from '../../../subdomains/chebyshev/view.js';
import { evenPartition } from '../../../subdomains/partition.js';
import { sumOver } from '../../../subdomains/view.js';
import type { Demand } from '../../plan/memory.js';
import { dependsOnTime } from '../../describe/readings.js';
import { boxDemand, planBox } from '../boxes.js';
import type { Context, Draft } from '../companion.js';
import type { Cutter } from '../cutting.js';
import { companionPlanner } from '../plan.js';
import { type Keyed, liveOrNone, obstacleIn, Sampling } from '../sampling.js';
import { planStaged } from '../staged-route.js';
import { type CheckedSpectral, spectralSchema } from './schema.js';

const USUAL_DEGREE = 100;

/** A second far point, as a share of the first. No usual period divides the distance between them. */
const NEARER = 1 / Math.SQRT2;

/** Of the largest value. A field that differs more between two far points has no limit. */
const SETTLED = 1e-9;

function planLine({ problem, grids: [{ from, to }] }: Context<CheckedSpectral>): SpectralLine {
  const { cuts = [from, to], degrees = [0, ...cuts].map(() => USUAL_DEGREE) } =
    problem.scheme.space;
  if (degrees.length === cuts.length + 1) return { cuts, degrees };
  const reason = `the cuts ${show(cuts)} make ${cuts.length + 1} domains, and each needs one.`;
  throw new InputError('scheme.space.degrees', degrees, reason);
}

/** Returns the first domain of each subdomain after the first. */
function firstDomains(
  { cuts, degrees }: SpectralLine,
  given: NonNullable<Parameters<Cutter>[0]>,
): number[] {
  if (typeof given === 'number') {
    if (given <= degrees.length) return [...evenPartition(degrees.length, given).subarray(1, -1)];
    throw new InputError(
      'solver.subdomains',
      given,
      `there are ${degrees.length} Chebyshev domains. Give more scheme.space.cuts.`,
    );
  }
  const firsts = given.cuts.map((cut) => cuts.indexOf(cut) + 1);
  if (firsts.every((first, index) => first > (firsts[index - 1] ?? 0))) return firsts;
  throw new InputError(
    'solver.subdomains.cuts',
    given.cuts,
    `they must rise, and be among scheme.space.cuts = ${show(cuts)}.`,
  );
}

function domainCutter(line: SpectralLine): Cutter {
  const starts = domainStarts(line);
  return (given = line.degrees.length) => {
    const firsts = firstDomains(line, given);
    return {
      partition: Float64Array.from([0, ...firsts, line.degrees.length], (domain) => starts[domain]),
      recorded: firsts.length > 0 ? { cuts: firsts.map((first) => line.cuts[first - 1]) } : 1,
    };
  };
}

/** The factors and the derivatives, and the band in which the largest subdomain is factored. */
function matrixDemand(line: SpectralLine, work: number): Demand {
  const band = 3 * Math.max(...line.degrees) * domainStarts(line)[line.degrees.length];
  return {
    bytes: COMPLEX_BYTES * (4 * work + band),
    blame: (reason) => new InputError('scheme.space.degrees', line.degrees, reason),
  };
}

function valuesWithLimits(sampling: Sampling, field: Keyed): ComplexArray {
  const values = sampling.values(field);
  const ends = [0, values.length / 2 - 1];
  const x = Float64Array.from(ends, (end) => NEARER * sampling.points.x[end]);
  const nearer = new Sampling([], { x }).values(field);
  const side = ends.findIndex(
    (end, index) =>
      magnitude(subtract(complexAt(values, end), complexAt(nearer, index))) >
      SETTLED * largestPart(values),
  );
  if (side < 0) return values;
  const reason = `it has no limit as x goes to ${side === 0 ? '-' : '+'}infinity, which Chebyshev domains need.`;
  throw new InputError(field[0], field[1].given, reason);
}

function draft(context: Context<CheckedSpectral>): Draft {
  const { equation, initial, scheme, domain } = context.problem;
  const line = planLine(context);
  const potential: Keyed = ['equation.potential', equation.potential];
  const nonlinearity = liveOrNone('equation.nonlinearity', equation.nonlinearity);
  const varies = dependsOnTime(equation.potential);
  const hasForce = varies || nonlinearity !== undefined;
  const work = sumOver(line.degrees, (degree) => (degree + 1) ** 2);
  const route = planStaged(context, {
    staging: spectralStaging(scheme.time, hasForce),
    cut: domainCutter(line),
    isNonlinear: hasForce,
    obstacle: obstacleIn([potential], nonlinearity),
    work,
  });
  return {
    formula: `i u_t = -kinetic u_xx + potential u${nonlinearity ? ' + nonlinearity u' : ''},  on the whole line`,
    boundary: domain.boundary,
    scheme: { space: { ...scheme.space, ...line }, time: { kind: scheme.time } },
    solver: route.solver,
    demands: [
      boxDemand(context, planBox(context, false), 0),
      matrixDemand(line, work),
      ...route.demands,
    ],
    *build() {
      const sampling = new Sampling(context.grids, { x: spectralPositions(line) });
      const start = [valuesWithLimits(sampling, ['initial', initial])];
      const steady = valuesWithLimits(sampling, potential);
      const spectral = {
        ...{ line, kinetic: equation.kinetic, timeScheme: scheme.time },
        potential: varies ? steady.fill(0) : steady,
        terms: {
          points: sampling.points,
          potentials: [varies ? sampling.term(potential) : undefined],
          nonlinearity,
        },
      };
      yield;
      return {
        start,
        view: new SpectralView(spectral, context.grids[0]),
        advice: 'Shorten time.step, or raise scheme.space.degrees.',
        run: (pacer) => route.run({ kind: 'chebyshev', equation: spectral, start }, pacer),
      };
    },
  };
}

export const planSpectral = companionPlanner({ schema: spectralSchema, draft });
