// The nonlocal equation. Its subdomains exchange strips as wide as its horizon.

import { boxAxis, boxPoints, clearWalls } from '../../../equations/box.js';
import { substitute } from '../../../equations/formula/analyse.js';
import { InputError } from '../../../equations/input-error.js';
import { type ComplexArray, sharedComplexArray } from '../../../numerics/complex.js';
import type { Sliced } from '../../../numerics/sliced.js';
import {
  type Bonds,
  bondsOf,
  type NonlocalOperator,
  reachOf,
} from '../../../subdomains/nonlocal/bonds.js';
import { nonlocalStaging } from '../../../subdomains/nonlocal/scheme.js';
import { NonlocalView } from '../../../subdomains/nonlocal/view.js';
import { requireFreeNames } from '../../problem/check.js';
import { boxDemand, massBound, planBox } from '../boxes.js';
import type { Context, Draft } from '../companion.js';
import { lineCutter } from '../cutting.js';
import { companionPlanner } from '../plan.js';
import { Sampling } from '../sampling.js';
import { planStaged } from '../staged-route.js';
import { checkExterior, endKernels, exteriorsOf, historyDemand, occupiedEnds } from './ends.js';
import { type CheckedNonlocal, nonlocalSchema } from './schema.js';

type Nonlocal = Context<CheckedNonlocal>;

/** For each cell of the reach: the band, its packed factors, the bonds and the spikes. */
const ARRAYS_IN_REACH = 11;

function operatorOf({ problem, grids: [grid] }: Nonlocal): NonlocalOperator {
  const { kernel, horizon, kinetic } = problem.equation;
  if (kernel) requireFreeNames(problem, ['r'], 'the distance in equation.kernel');
  if (kernel && horizon === undefined)
    throw new InputError(
      'equation.horizon',
      horizon,
      'is missing. It is the distance up to which the kernel holds.',
    );
  if (!kernel && (horizon !== undefined || kinetic === 0))
    throw new InputError(
      'equation.kernel',
      kernel,
      'is missing. Give it with a horizon, or give equation.kinetic alone.',
    );
  const expression =
    kernel && substitute(kernel.expression, { r: { kind: 'variable', name: 'y' } });
  return {
    ...{ grid, kinetic, horizon: horizon ?? 0, differences: problem.scheme.space.kind },
    kernel: kernel && expression && { key: 'equation.kernel', given: kernel.given, expression },
  };
}

function* sampledBonds(operator: NonlocalOperator): Sliced<Bonds> {
  try {
    return yield* bondsOf(operator);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.key, error.value, error.reason.replace('y =', 'r ='));
  }
}

function withGhosts(values: ComplexArray, ghosts: number): ComplexArray {
  const all = sharedComplexArray(values.length / 2 + 2 * ghosts);
  all.set(values, 2 * ghosts);
  return all;
}

function formulaOf({ kernel, kinetic }: NonlocalOperator): string {
  const integral = kernel ? ' + integral of kernel (u(x) - u(y)) dy over |y - x| < horizon' : '';
  return `i u_t = potential u${integral}${kinetic > 0 ? ' - kinetic u_xx' : ''}`;
}

function draft(context: Nonlocal): Draft {
  const { problem, grids } = context;
  const { boundary } = problem.domain;
  const operator = operatorOf(context);
  const reach = reachOf(operator);
  const domain = planBox(context, false);
  if (reach > grids[0].cells)
    throw new InputError(
      'equation.horizon',
      operator.horizon,
      'must not be longer than the domain.',
    );
  const ghosts = boundary.kind === 'transparent' ? reach : 0;
  const box = [boxAxis(grids[0], ghosts, false)];
  const route = planStaged(context, {
    staging: nonlocalStaging(reach),
    cut: lineCutter(context, box[0], { reach }),
    isNonlinear: false,
    work: 2 * reach * box[0].nodes,
  });
  return {
    formula: formulaOf(operator),
    boundary,
    scheme: { space: problem.scheme.space, time: { kind: problem.scheme.time } },
    solver: route.solver,
    demands: [
      boxDemand(context, box, ARRAYS_IN_REACH * reach),
      historyDemand(context, ghosts),
      ...route.demands,
    ],
    *build() {
      const sampling = new Sampling(grids, boxPoints(domain));
      const initial = sampling.start(['initial', problem.initial]);
      const potential = sampling.realValues(['equation.potential', problem.equation.potential]);
      const start = [ghosts > 0 ? withGhosts(initial, ghosts) : clearWalls(domain, initial)];
      const equation = {
        bonds: yield* sampledBonds(operator),
        ghosts,
        potential: withGhosts(potential, ghosts),
        kernels: [],
      };
      const exteriors = exteriorsOf(context, equation.bonds, potential);
      return {
        start,
        view: new NonlocalView(box, equation),
        bound: massBound(box, start),
        advice:
          'The trapezoidal convolution needs a short time.step, and the discrete one does not.',
        warnings: [
          ...occupiedEnds(initial),
          ...exteriors.flatMap((one) => checkExterior(context, one)).slice(0, 1),
        ],
        async run(pacer) {
          const kernels = exteriors.length > 0 ? await pacer.run(endKernels(exteriors)) : [];
          return route.run({ kind: 'nonlocal', equation: { ...equation, kernels }, start }, pacer);
        },
      };
    },
  };
}

export const planNonlocal = companionPlanner({ schema: nonlocalSchema, draft });
