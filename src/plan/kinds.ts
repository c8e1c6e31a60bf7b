// The kinds of problem. The code of one is loaded when a run needs it, so a line pays for no other.

import { InputError, suggestion } from '../../equations/input-error.js';
import { asWord, isWord } from '../../equations/schema-kit.js';
import { ALONE, type Ranks } from '../../workers/ranks.js';
import { givenAt, isStationary } from '../problem/check.js';
import { NO_EXTENSIONS } from '../research/plugins.js';
import { requireCopiesFit } from '../run/copies.js';
import { type AnyPlan, planLine } from './plan.js';

/** For problems of one kind. */
export type Planner = (given: unknown, ranks?: Ranks) => AnyPlan;

type Loader = () => Promise<(given: unknown, ranks: Ranks) => AnyPlan>;

interface Kind {
  /** The setting that makes a problem one of these. */
  readonly key: string;
  matches(setting: unknown, problem: unknown): boolean;
  readonly load: Loader;
}

/** By `equation.kind`. */
const EQUATIONS: Readonly<Record<string, Loader>> = {
  'many-body': async () => (await import('../many-body/plan.js')).planManyBody,
  coupled: async () => (await import('../companions/coupled/plan.js')).planCoupled,
  nonlocal: async () => (await import('../companions/nonlocal/plan.js')).planNonlocal,
  'klein-gordon': async () => (await import('../companions/klein-gordon/plan.js')).planKleinGordon,
  dirac: async () => (await import('../companions/dirac/plan.js')).planDirac,
  fractional: async () => (await import('../companions/fractional/plan.js')).planFractional,
};

const isGiven = (setting: unknown): boolean => setting !== undefined;

/** The first that matches counts. With none, the problem is of one particle on a line of cells. */
const KINDS: readonly Kind[] = [
  ...Object.entries(EQUATIONS).map(([name, load]): Kind => ({
    key: 'equation.kind',
    matches: (kind) => isWord(kind, name),
    load,
  })),
  {
    key: 'scheme.space',
    matches: (space) => isWord(givenAt(space, 'kind') ?? space, 'chebyshev'),
    load: async () => (await import('../companions/chebyshev/plan.js')).planSpectral,
  },
  {
    key: 'domain.r',
    matches: isGiven,
    load: async () => (await import('../plane/polar/plan.js')).planPolar,
  },
  {
    key: 'domain.y',
    matches: (y, problem) => isGiven(y) && isStationary(problem),
    load: async () => (await import('../plane/stationary/plan.js')).planStationaryPlane,
  },
  {
    key: 'domain.y',
    matches: isGiven,
    load: async () => (await import('../plane/plan.js')).planPlane,
  },
];

function requireKnownEquation(problem: unknown): void {
  const given = givenAt(problem, 'equation.kind');
  const names = ['schrodinger', ...Object.keys(EQUATIONS)];
  if (typeof given !== 'string' || names.includes(asWord(given, names) as string)) return;
  throw new InputError(
    'equation.kind',
    given,
    `must be one of ${names.join(', ')}.${suggestion(given, names)}`,
  );
}

function kindOf(problem: unknown): Kind | undefined {
  requireKnownEquation(problem);
  return KINDS.find((kind) => kind.matches(givenAt(problem, kind.key), problem));
}

/** For what takes a decomposition apart. */
export function requireLine(problem: unknown): void {
  const key = kindOf(problem)?.key;
  if (key === undefined) return;
  const reason =
    'this works on a line only, for the Schrödinger equation of one particle on cells.';
  throw new InputError(key, givenAt(problem, key), reason);
}

export async function plannerFor(problem: unknown, extensions = NO_EXTENSIONS): Promise<Planner> {
  const planKind = await kindOf(problem)?.load();
  return (given, ranks = ALONE) => {
    const plan = planKind ? planKind(given, ranks) : planLine(given, extensions, ranks);
    requireCopiesFit(plan);
    return plan;
  };
}

export async function planProblem(
  given: unknown,
  extensions = NO_EXTENSIONS,
  ranks = ALONE,
): Promise<AnyPlan> {
  return (await plannerFor(given, extensions))(given, ranks);
}
