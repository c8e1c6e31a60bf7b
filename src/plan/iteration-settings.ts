// The accelerator, the first guess and the limits of an iteration.

import { InputError, show } from '../../equations/input-error.js';
import type { Accelerator } from '../../numerics/accelerators/accelerator.js';
import { accelerators } from '../../numerics/accelerators/registry.js';
import {
  type InterfaceMethodKind,
  isAffine,
  type IterationSettings,
} from '../schwarz/interface-method.js';
import type { RouteContext } from './route.js';
import type { SolverSettings } from './settings.js';

const USUAL = {
  accelerator: { kind: 'none' },
  guess: { kind: 'zero' },
  maxIterations: 2000,
} as const;

interface Planned {
  readonly iteration: IterationSettings;
  readonly settings: Pick<SolverSettings, 'accelerator' | 'guess' | 'maxIterations' | 'tolerance'>;
}

/** They are allowed, so that one changed word gives another method. */
export function warnOfIdleIteration({ problem, warn }: RouteContext, method: string): void {
  for (const key of ['accelerator', 'guess'] as const) {
    const given = problem.solver[key];
    if (given === undefined || given.kind === USUAL[key].kind) continue;
    warn(`solver.${key} = ${show(given.kind)} has no effect with the method ${method}.`);
  }
}

export function planIteration(
  context: RouteContext,
  name: string,
  { family }: InterfaceMethodKind,
  window: number,
): Planned {
  const { solver } = context.problem;
  const { tolerance, maxIterations = USUAL.maxIterations } = solver;
  if (family !== 'accelerated') {
    warnOfIdleIteration(context, name);
    return {
      iteration: { accelerator: accelerators.none, memory: 0, tolerance, maxIterations },
      settings: family === 'direct' ? { tolerance } : { tolerance, maxIterations },
    };
  }
  const { accelerator: choice = USUAL.accelerator, guess = USUAL.guess } = solver;
  const accelerator: Accelerator = accelerators[choice.kind];
  if (accelerator.isKrylov && !isAffine(context.character, window)) {
    const reason =
      'it solves linear systems, and this sweep is nonlinear. Use anderson, or scheme.time ' +
      'relaxation with solver.window 1.';
    throw new InputError('solver.accelerator', choice.kind, reason);
  }
  const memory = 'memory' in choice ? choice.memory : 0;
  const seed = 'seed' in guess ? guess.seed : undefined;
  return {
    iteration: { accelerator, memory, seed, tolerance, maxIterations },
    settings: { accelerator: choice, guess, tolerance, maxIterations },
  };
}
