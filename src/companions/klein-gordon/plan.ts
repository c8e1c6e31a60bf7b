// The Klein–Gordon equation with layers.

import { type Box, boxPoints, clearWalls } from '../../../equations/box.js';
import { uses } from '../../../equations/formula/analyse.js';
import { Interaction } from '../../../equations/local-terms.js';
import { sharedComplexArray } from '../../../numerics/complex.js';
import { WaveIntegrator } from '../../../subdomains/klein-gordon/exponential.js';
import {
  firstStep,
  fourierRecurrence,
  KLEIN_GORDON_STAGING,
  type KleinGordonEquation,
} from '../../../subdomains/klein-gordon/semi-implicit.js';
import { KleinGordonView } from '../../../subdomains/klein-gordon/view.js';
import {
  differenceLaplacian,
  fourierBoxOf,
  fourierLaplacian,
} from '../../../subdomains/layers/laplacian.js';
import type { State } from '../../../subdomains/view.js';
import { boxDemand, massBound, planBox, withWidth } from '../boxes.js';
import type { Bound, Context, Draft, Model } from '../companion.js';
import { lineCutter } from '../cutting.js';
import { companionPlanner } from '../plan.js';
import { requireRules, warnOfFastPhase } from '../rules.js';
import { addNoMass, liveOrNone, obstacleIn, Sampling } from '../sampling.js';
import { planStaged } from '../staged-route.js';
import { FOURIER_IS_GLOBAL, KRYLOV_ARRAYS, planWhole } from '../whole-route.js';
import { type CheckedKleinGordon, kleinGordonSchema } from './schema.js';

type KleinGordon = Context<CheckedKleinGordon>;

const ARRAYS = 20;

/** Of the data, over their part in the domain. */
const MOST_IN_BOX = 1.001;

interface Route extends Pick<Draft, 'solver' | 'demands'> {
  /** `data` are u and u_t. */
  model(equation: KleinGordonEquation, data: State): Pick<Model, 'start' | 'view' | 'run'>;
}

function planTimeScheme({
  problem: { domain, scheme },
  grids,
}: KleinGordon): 'semi-implicit' | 'exponential' {
  const boundary = domain.boundary.kind;
  const space = scheme.space.kind;
  const isDamped = boundary === 'damping-pml';
  const { time = isDamped ? 'exponential' : 'semi-implicit' } = scheme;
  const isExponential = time === 'exponential';
  requireRules(
    [
      space === 'fourier' && boundary === 'dirichlet',
      'domain.boundary',
      boundary,
      'it needs the scheme.space fd2.',
    ],
    [space === 'fd2' && grids.length > 1, 'scheme.space', space, 'a rectangle takes fourier.'],
    [
      isDamped && (space === 'fd2' || grids.length > 1),
      'domain.boundary',
      boundary,
      'it needs a line, and the scheme.space fourier.',
    ],
    [isDamped && !isExponential, 'scheme.time', time, 'a damping-pml takes exponential.'],
    [
      isExponential && (space === 'fd2' || grids.length > 1),
      'scheme.time',
      time,
      'it needs a line, and the scheme.space fourier.',
    ],
    [
      isExponential && boundary === 'pml',
      'scheme.time',
      time,
      'it needs the domain.boundary damping-pml or periodic.',
    ],
  );
  return time;
}

function byDifferences(context: KleinGordon, box: Box): Route {
  const { nonlinearity } = context.problem.equation;
  const route = planStaged(context, {
    staging: KLEIN_GORDON_STAGING,
    cut: lineCutter(context, box[0]),
    isNonlinear: nonlinearity !== undefined,
    work: 3 * box[0].nodes,
    obstacle: obstacleIn([], liveOrNone('equation.nonlinearity', nonlinearity)),
  });
  return {
    solver: route.solver,
    demands: [boxDemand(context, box, ARRAYS), ...route.demands],
    model(equation, data) {
      const laplacian = differenceLaplacian(box, equation.layer);
      const next = sharedComplexArray(box[0].nodes);
      next.set(firstStep(equation, laplacian, data));
      const start = [data[0], next];
      return {
        start,
        view: new KleinGordonView(equation, laplacian, false),
        run: (pacer) => route.run({ kind: 'klein-gordon', equation, start }, pacer),
      };
    },
  };
}

function bySeries(context: KleinGordon, box: Box): Route {
  const route = planWhole(context, FOURIER_IS_GLOBAL, 'fourier');
  return {
    solver: route.solver,
    demands: [boxDemand(context, box, ARRAYS + KRYLOV_ARRAYS)],
    model(equation, data) {
      const fourier = fourierBoxOf(box);
      const laplacian = fourierLaplacian(box, fourier, equation.layer);
      const start = [data[0], firstStep(equation, laplacian, data)];
      const preconditioner = route.solver.preconditioner === 'fourier' ? fourier : undefined;
      return {
        start,
        view: new KleinGordonView(equation, laplacian, false),
        run: (pacer) =>
          route.run(fourierRecurrence(equation, laplacian, preconditioner), start, pacer),
      };
    },
  };
}

function byWaveIntegrator(context: KleinGordon, box: Box, shift: number): Route {
  const route = planWhole(context, FOURIER_IS_GLOBAL);
  return {
    solver: route.solver,
    demands: [boxDemand(context, box, ARRAYS)],
    model(equation, data) {
      const fourier = fourierBoxOf(box);
      const integrator = new WaveIntegrator(equation, fourier, shift);
      const start = [...data, ...data.map(({ length }) => new Float64Array(length))];
      return {
        start,
        view: new KleinGordonView(equation, fourierLaplacian(box, fourier), true),
        run: (pacer) => route.run((state, step) => integrator.step(state, step), start, pacer),
      };
    },
  };
}

/** The energy in the domain is bounded if the layers start empty, and f is steady, real and defocusing. */
function energyBound(
  { box, terms }: KleinGordonEquation,
  data: State,
  { start, view }: Pick<Model, 'start' | 'view'>,
): Bound | undefined {
  const { nonlinearity } = terms;
  const varies = nonlinearity && 'expression' in nonlinearity && uses(nonlinearity.expression, 't');
  const fillsLayers =
    massBound(box, data).value > MOST_IN_BOX * (view.mass([data[0]]) + view.mass([data[1]]));
  const isFocusing = new Interaction(terms)
    .energyDensity([data[0]], 0)
    .some((density) => density < 0);
  if (!addNoMass(terms) || varies || fillsLayers || isFocusing) return undefined;
  return { quantity: 'energy', value: view.energy(start, 0) };
}

function draft(context: KleinGordon): Draft {
  const { problem, grids, time } = context;
  const { epsilon, nonlinearity } = problem.equation;
  const { space } = problem.scheme;
  const timeScheme = planTimeScheme(context);
  warnOfFastPhase(context, epsilon ** -2, 'the frequency 1/epsilon^2');
  const given = problem.domain.boundary;
  const layered = 'strength' in given ? withWidth(given, context) : undefined;
  const box = planBox(context, space.kind === 'fourier', layered);
  const route =
    space.kind === 'fd2'
      ? byDifferences(context, box)
      : timeScheme === 'exponential'
        ? byWaveIntegrator(context, box, 'shift' in given ? given.shift : 0)
        : bySeries(context, box);
  return {
    formula: `epsilon^2 u_tt - ${grids.length > 1 ? '(u_xx + u_yy)' : 'u_xx'} + u/epsilon^2${nonlinearity ? ' + nonlinearity u' : ''} = 0`,
    boundary: layered ?? given,
    scheme: { space, time: { kind: timeScheme } },
    solver: route.solver,
    demands: route.demands,
    *build() {
      const sampling = new Sampling(grids, boxPoints(box));
      const data = (['initial', 'initialVelocity'] as const).map((key) =>
        clearWalls(box, sampling.start([key, problem[key]])),
      );
      const terms = {
        points: sampling.points,
        potentials: [undefined],
        nonlinearity: liveOrNone('equation.nonlinearity', nonlinearity),
      };
      const equation = { box, epsilon, terms, time, layer: layered && { ...layered, angle: 0 } };
      yield;
      const model = route.model(equation, data);
      return {
        ...model,
        bound: energyBound(equation, data, model),
        advice:
          'The nonlinear term is explicit, and a focusing one may blow up. Shorten time.step.',
      };
    },
  };
}

export const planKleinGordon = companionPlanner({ schema: kleinGordonSchema, draft });
