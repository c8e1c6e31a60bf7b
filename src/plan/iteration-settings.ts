// The accelerator, the first guess and the limits of an iteration.

import { InputError, show } from '../../equations/input-error.js';
import type { Accelerator } from '../../numerics/accelerators/accelerator.js';
import { accelerators } from '../../numerics/accelerators/registry.js';
import { type InterfaceMethodKind, type IterationSettings } from '../schwarz/interface-method.js';
import { spellLevels } from './levels.js';
import type { CommonContext } from './route.js';
import type { SolverSettings } from './settings.js';

/** What is needed of a problem, on a line or not. */
export interface SolverContext extends Pick<CommonContext, 'warn'> {
  readonly problem: {
    readonly solver: Omit<CommonContext['problem']['solver'], 'subdomains'> & {
      readonly subdomains?: unknown;
    };
  };
}

export const USUAL_ITERATIONS = 2000;

const USUAL = {
  accelerator: { kind: 'none' },
  guess: { kind: 'zero' },
} as const;

interface Planned {
  readonly iteration: IterationSettings;
  readonly settings: Pick<SolverSettings, 'accelerator' | 'guess' | 'maxIterations' | 'tolerance'>;
}

/** The settings of a decomposition, each with the value that it has if it plays no part. */
const IDLE = {
  subdomains: 1,
  overlap: 0,
  window: 1,
  transmission: undefined,
  threads: 1,
  accelerator: USUAL.accelerator.kind,
  guess: USUAL.guess.kind,
  levels: 1,
};

type IdleKey = keyof typeof IDLE;

/** Settings that a method has no use for are allowed, so that one changed word gives another method. */
export function warnOfIdle(
  { problem, warn }: SolverContext,
  method: string,
  keys = Object.keys(IDLE) as IdleKey[],
): void {
  const { accelerator, guess, levels } = problem.solver;
  const spelt = {
    ...problem.solver,
    accelerator: accelerator?.kind,
    guess: guess?.kind,
    levels: levels && spellLevels(levels),
  };
  for (const key of keys) {
    if (spelt[key] === undefined || spelt[key] === IDLE[key]) continue;
    warn(`solver.${key} = ${show(spelt[key])} has no effect with the method ${method}.`);
  }
}

export function planIteration(
  context: SolverContext,
  name: string,
  { family }: Pick<InterfaceMethodKind, 'family'>,
  isAffine: boolean,
): Planned {
  const { solver } = context.problem;
  const { tolerance, maxIterations = USUAL_ITERATIONS } = solver;
  if (family !== 'accelerated') {
    warnOfIdle(context, name, ['accelerator', 'guess']);
    return {
      iteration: { accelerator: accelerators.none, memory: 0, tolerance, maxIterations },
      settings: family === 'direct' ? { tolerance } : { tolerance, maxIterations },
    };
  }
  const { accelerator: choice = USUAL.accelerator, guess = USUAL.guess } = solver;
  const accelerator: Accelerator = accelerators[choice.kind];
  if (accelerator.isKrylov && !isAffine) {
    const reason =
      'it solves linear systems, and this sweep is nonlinear. Use anderson, or scheme.time ' +
      'relaxation with solver.window 1.';
    throw new InputError('solver.accelerator', choice.kind, reason);
  }
  const memory = 'memory' in choice ? choice.memory : 0;
  const seed = 'seed' in guess ? guess.seed : undefined;
  const holdsState = guess.kind === 'constant';
  return {
    iteration: { accelerator, memory, seed, holdsState, tolerance, maxIterations },
    settings: { accelerator: choice, guess, tolerance, maxIterations },
  };
}
