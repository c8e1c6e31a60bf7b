// Which schemes, ends and terms of the coupled equations go together.

import { InputError } from '../../../equations/input-error.js';
import { counted } from '../../describe/text.js';
import type { Context } from '../companion.js';
import { oneForEach, requireRules } from '../rules.js';
import { type Keyed, keyed } from '../sampling.js';
import type { CheckedCoupled } from './schema.js';

export interface Choices {
  readonly space: NonNullable<CheckedCoupled['scheme']['space']>;
  readonly time: NonNullable<CheckedCoupled['scheme']['time']>;
  /** One for each axis. */
  readonly powers: readonly number[];
  /** These have one for each component. */
  readonly starts: readonly Keyed[];
  readonly potentials: readonly Keyed[];
}

function requireCouplingFits({ coupling }: CheckedCoupled['equation'], components: number): void {
  if (!coupling || [coupling, ...coupling].every(({ length }) => length === components)) return;
  const reason = `initial has ${counted(components, 'component')}, so this needs ${components} × ${components} numbers.`;
  throw new InputError('equation.coupling', coupling, reason);
}

function requireSchemeFits(
  { equation, domain }: CheckedCoupled,
  { space, time, powers }: Choices,
): void {
  const isPlane = powers.length > 1;
  const isFractional = powers.some((power) => power < 1);
  const boundary = domain.boundary.kind;
  requireRules(
    [
      isPlane && time !== 'extrapolated-splitting',
      'scheme.time',
      time,
      'a rectangle takes extrapolated-splitting.',
    ],
    [
      !isPlane && time === 'extrapolated-splitting',
      'scheme.time',
      time,
      'it splits the two axes of a rectangle. Use etdrk4.',
    ],
    [isPlane && space.kind !== 'fd2', 'scheme.space', space.kind, 'a rectangle takes fd2.'],
    [
      isFractional && space.kind === 'dg',
      'equation.power',
      equation.power,
      'the scheme.space dg needs the power 1.',
    ],
    [
      space.kind === 'dg' && boundary !== 'periodic',
      'domain.boundary',
      boundary,
      'the scheme.space dg needs periodic.',
    ],
    [
      (isPlane || isFractional) && boundary !== 'dirichlet',
      'domain.boundary',
      boundary,
      'a rectangle, and a power below 1, need dirichlet.',
    ],
    [
      equation.steepening !== undefined && space.kind !== 'dg',
      'equation.steepening',
      equation.steepening?.given,
      'it needs the scheme.space dg.',
    ],
  );
}

export function planChoices({ problem, grids }: Context<CheckedCoupled>): Choices {
  const { equation, initial, scheme } = problem;
  const starts = keyed('initial', initial);
  if (starts.length === 0) throw new InputError('initial', [], 'must have one component or more.');
  const potentials = keyed('equation.potential', equation.potential);
  const isPlane = grids.length > 1;
  const choices = {
    space: scheme.space ?? { kind: isPlane ? 'fd2' : 'compact' },
    time: scheme.time ?? (isPlane ? 'extrapolated-splitting' : 'etdrk4'),
    powers: oneForEach(
      [equation.power].flat(),
      ['equation.power', equation.power],
      grids.length,
      'dimension',
    ),
    potentials: oneForEach(
      potentials,
      ['equation.potential', equation.potential],
      starts.length,
      'component',
    ),
    starts,
  };
  requireCouplingFits(equation, starts.length);
  requireSchemeFits(problem, choices);
  return choices;
}
