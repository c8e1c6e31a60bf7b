// The Dirac equation with layers.

import { type Box, boxPoints } from '../../../equations/box.js';
import { InputError } from '../../../equations/input-error.js';
import { timeStep } from '../../../equations/time-grid.js';
import { DiracSplitting, DiracView } from '../../../subdomains/dirac/splitting.js';
import { COURANT_LIMIT, Transport } from '../../../subdomains/dirac/transport.js';
import { boxDemand, massBound, planBox, withWidth } from '../boxes.js';
import type { Context, Draft } from '../companion.js';
import { companionPlanner } from '../plan.js';
import { warnOfFastPhase } from '../rules.js';
import { keyed, Sampling } from '../sampling.js';
import { FOURIER_IS_GLOBAL, planWhole } from '../whole-route.js';
import { type CheckedDirac, diracSchema } from './schema.js';

const ARRAYS = 32;

const ADVICE = {
  signed: 'Use a weaker or a wider layer, or shorten time.step.',
  plain: 'Waves of negative energy grow in this layer. Set domain.boundary.variant to signed.',
};

function requireShortStep({ problem, time }: Context<CheckedDirac>, box: Box): void {
  const { lightSpeed } = problem.equation;
  const finest = Math.min(...box.map(({ cellWidth }) => cellWidth));
  const longest = (2 * COURANT_LIMIT * finest) / (Math.PI * lightSpeed);
  if (timeStep(time) > longest) {
    const reason = `the transport is explicit, and on this grid stable only up to a step of ${(0.995 * longest).toPrecision(3)}.`;
    throw new InputError('time.step', problem.time.step, reason);
  }
}

function draft(context: Context<CheckedDirac>): Draft {
  const { problem, grids, time } = context;
  const { lightSpeed, mass, potential, vectorPotential } = problem.equation;
  const { boundary } = problem.domain;
  const layer = boundary.kind === 'pml' ? withWidth(boundary, context) : undefined;
  const box = planBox(context, true, layer);
  const route = planWhole(context, FOURIER_IS_GLOBAL);
  requireShortStep(context, box);
  warnOfFastPhase(context, mass * lightSpeed ** 2, 'the rest energy');
  return {
    formula:
      'i u_t = [alpha . (-i lightSpeed grad - vectorPotential) + beta mass lightSpeed^2 + potential] u',
    boundary: layer ?? boundary,
    scheme: { space: problem.scheme.space, time: { kind: problem.scheme.time } },
    solver: route.solver,
    demands: [boxDemand(context, box, ARRAYS)],
    *build() {
      const sampling = new Sampling(grids, boxPoints(box));
      const start = keyed('initial', problem.initial).map((field) => sampling.start(field));
      const equation = {
        ...{ box, layer, lightSpeed, mass, time, points: sampling.points },
        potential: sampling.realTerm(['equation.potential', potential]),
        vectorPotential: (['x', 'y'] as const).map((name) => {
          const field = vectorPotential?.[name];
          return field && sampling.realTerm([`equation.vectorPotential.${name}`, field]);
        }),
      };
      yield;
      const transport = new Transport(equation);
      const splitting = new DiracSplitting(equation, transport);
      if (problem.initialEnergies !== 'all')
        transport.project(start, problem.initialEnergies === 'positive' ? 1 : -1);
      return {
        start,
        view: new DiracView(equation, transport),
        bound: massBound(box, start),
        advice: ADVICE[layer?.variant ?? 'signed'],
        run: (pacer) => route.run((state, step) => splitting.step(state, step), start, pacer),
      };
    },
  };
}

export const planDirac = companionPlanner({ schema: diracSchema, draft });
