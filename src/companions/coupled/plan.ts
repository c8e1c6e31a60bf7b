// Coupled and space-fractional equations under exponential integrators.

import { type Box, boxPoints, clearWalls } from '../../../equations/box.js';
import type { LocalTerms } from '../../../equations/local-terms.js';
import { sharedComplexArray } from '../../../numerics/complex.js';
import { type CoupledEquation, coupledStaging } from '../../../subdomains/coupled/decomposition.js';
import { inCells, LegendreCells } from '../../../subdomains/coupled/legendre.js';
import type { RieszLine } from '../../../subdomains/coupled/riesz.js';
import { splittingSolver } from '../../../subdomains/coupled/splitting.js';
import { GalerkinView, NodalView } from '../../../subdomains/coupled/views.js';
import type { State, View } from '../../../subdomains/view.js';
import { refuseDecomposition } from '../../plan/whole-line-route.js';
import { boxDemand, planBox } from '../boxes.js';
import type { Context, Draft, Model } from '../companion.js';
import { lineCutter } from '../cutting.js';
import { companionPlanner } from '../plan.js';
import { addNoMass, liveOrNone, obstacleIn, Sampling } from '../sampling.js';
import { planStaged } from '../staged-route.js';
import { planWhole } from '../whole-route.js';
import { type Choices, planChoices } from './choices.js';
import { type CheckedCoupled, coupledSchema } from './schema.js';

type Coupled = Context<CheckedCoupled>;

/** For each unknown: those of a component, and the factors of a matrix with the band that they come from. */
const ARRAYS = { component: 14, matrix: 12, toeplitz: 22 };

interface Discrete {
  readonly terms: LocalTerms;
  readonly start: State;
  readonly view: View;
}

interface Route extends Pick<Draft, 'solver' | 'demands'> {
  run(discrete: Discrete): Model['run'];
}

function rieszLines({ problem }: Coupled, box: Box, { powers, space }: Choices): RieszLine[] {
  const common = { isCompact: space.kind === 'compact', ends: problem.domain.boundary.kind };
  return box.map(({ nodes, cellWidth }, axis) => ({
    ...common,
    nodes,
    cellWidth,
    power: powers[axis],
  }));
}

function termsOf(
  { problem: { equation } }: Coupled,
  { potentials }: Choices,
  sampling: Sampling,
): LocalTerms {
  return {
    points: sampling.points,
    potentials: potentials.map((potential) => sampling.termOrNone(potential)),
    coupling: equation.coupling,
    nonlinearity: liveOrNone('equation.nonlinearity', equation.nonlinearity),
  };
}

function atNodes(context: Coupled, box: Box, choices: Choices): Discrete {
  const { equation, domain } = context.problem;
  const sampling = new Sampling(context.grids, boxPoints(box));
  const terms = termsOf(context, choices, sampling);
  const start = choices.starts.map((field) => sampling.start(field));
  if (domain.boundary.kind === 'dirichlet') for (const values of start) clearWalls(box, values);
  const view = new NodalView(box, rieszLines(context, box, choices), {
    kinetic: equation.kinetic,
    terms,
  });
  return { terms, start, view };
}

function inPolynomials(context: Coupled, choices: Choices, degree: number): Discrete {
  const [grid] = context.grids;
  const cells = new LegendreCells(grid, degree);
  const sampling = new Sampling(context.grids, { x: cells.positions() });
  const terms = termsOf(context, choices, sampling);
  const start = choices.starts.map((field) =>
    inCells(cells.projection, sampling.start(field), sharedComplexArray(grid.cells * cells.size)),
  );
  return {
    terms,
    start,
    view: new GalerkinView(cells, { kinetic: context.problem.equation.kinetic, terms }),
  };
}

function onRectangle(context: Coupled, box: Box, choices: Choices): Route {
  const route = planWhole(context, [
    ['scheme.time', choices.time],
    'each of its solves takes a whole line of the rectangle.',
  ]);
  const { kinetic } = context.problem.equation;
  const lines = rieszLines(context, box, choices);
  return {
    solver: route.solver,
    demands: [boxDemand(context, box, ARRAYS.component * choices.starts.length)],
    run:
      ({ terms, start }) =>
      async (pacer) =>
        route.run(
          await pacer.run(splittingSolver(lines, { kinetic, terms }, context.time)),
          start,
          pacer,
        ),
  };
}

/** A dense matrix is solved for on a single domain. */
function withoutSubdomains(context: Coupled, power: number): Coupled {
  const { problem } = context;
  refuseDecomposition(
    context,
    ['equation.power', String(power)],
    'a fractional derivative joins every node to every other.',
  );
  return {
    ...context,
    problem: { ...problem, solver: { ...problem.solver, method: { kind: 'single-domain' } } },
  };
}

function onLine(
  context: Coupled,
  box: Box,
  choices: Choices,
  timeScheme: CoupledEquation['timeScheme'],
): Route {
  const { kinetic, coupling, nonlinearity, steepening } = context.problem.equation;
  const {
    space,
    powers: [power],
    starts,
    potentials,
  } = choices;
  const inCell = space.kind === 'dg' ? space.degree + 1 : 1;
  const staging = coupledStaging(timeScheme, starts.length, inCell);
  const route = planStaged(power < 1 ? withoutSubdomains(context, power) : context, {
    staging,
    cut: lineCutter(context, box[0], { inCell }),
    isNonlinear: [coupling, nonlinearity, steepening].some((term) => term !== undefined),
    work: box[0].nodes * (2 * inCell) ** 2,
    obstacle: obstacleIn(potentials, liveOrNone('equation.nonlinearity', nonlinearity)),
  });
  const matrices =
    new Set(staging.stages.flat()).size * (power < 1 ? ARRAYS.toeplitz : inCell * ARRAYS.matrix);
  const equation = {
    ...{ kinetic, timeScheme },
    steepening: liveOrNone('equation.steepening', steepening),
    space:
      space.kind === 'dg'
        ? { grid: box[0].grid, degree: space.degree }
        : rieszLines(context, box, choices)[0],
  };
  return {
    solver: route.solver,
    demands: [
      boxDemand(context, box, inCell * (ARRAYS.component * starts.length + matrices)),
      ...route.demands,
    ],
    run:
      ({ terms, start }) =>
      (pacer) =>
        route.run({ kind: 'coupled', equation: { ...equation, terms }, start }, pacer),
  };
}

function formulaOf(
  { coupling, nonlinearity, steepening }: CheckedCoupled['equation'],
  isPlane: boolean,
): string {
  const derivative = isPlane ? '[(-d²/dx²)^power + (-d²/dy²)^power]' : '(-d²/dx²)^power';
  const terms = [
    'potential',
    coupling && 'sum_m coupling[n][m] |u_m|^2',
    nonlinearity && 'nonlinearity',
  ];
  const further = steepening ? ' - i (steepening u_n)_x' : '';
  return `i d/dt u_n = kinetic ${derivative} u_n + (${terms.filter(Boolean).join(' + ')}) u_n${further}`;
}

function draft(context: Coupled): Draft {
  const { equation, domain } = context.problem;
  const choices = planChoices(context);
  const { space, time } = choices;
  const box = planBox(context, false);
  const route =
    time === 'extrapolated-splitting'
      ? onRectangle(context, box, choices)
      : onLine(context, box, choices, time);
  return {
    formula: formulaOf(equation, box.length > 1),
    boundary: domain.boundary,
    scheme: { space, time: { kind: time } },
    solver: route.solver,
    demands: route.demands,
    *build() {
      yield;
      const discrete =
        space.kind === 'dg'
          ? inPolynomials(context, choices, space.degree)
          : atNodes(context, box, choices);
      const { terms, start, view } = discrete;
      return {
        ...{ start, view },
        bound: addNoMass(terms) ? { quantity: 'mass', value: view.mass(start) } : undefined,
        advice: 'All terms but the kinetic one are explicit in this scheme. Shorten time.step.',
        run: route.run(discrete),
      };
    },
  };
}

export const planCoupled = companionPlanner({ schema: coupledSchema, draft });
