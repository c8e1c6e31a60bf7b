// What the exact ends of the nonlocal equation take for granted, and what they cost.

import { InputError } from '../../../equations/input-error.js';
import { timeStep } from '../../../equations/time-grid.js';
import { COMPLEX_BYTES, type ComplexArray, largestPart } from '../../../numerics/complex.js';
import { HISTORY_BYTES_PER_VALUE } from '../../../numerics/history.js';
import type { MatrixSeries } from '../../../numerics/matrix-series.js';
import type { Sliced } from '../../../numerics/sliced.js';
import type { Bonds } from '../../../subdomains/nonlocal/bonds.js';
import {
  endKernel,
  type Exterior,
  largestTurn,
  ringLength,
} from '../../../subdomains/nonlocal/exterior.js';
import { type Demand, requireMemory } from '../../plan/memory.js';
import type { Context } from '../companion.js';
import type { CheckedNonlocal } from './schema.js';

type Nonlocal = Context<CheckedNonlocal>;

/** Of the peak of u. */
const EMPTY = 1e-6;

/** The series that the division of one by another holds, and the arrays over the ring. */
const SERIES_ARRAYS = 14;
const RING_ARRAYS = 6;

/** On the largest |ω| Δt. Beyond the second, the trapezoidal rule takes a fast wave for a slow one. */
const TURNS = { doubtful: 1, fatal: Math.PI };

/** None, between walls. */
export function exteriorsOf(
  { problem, time }: Nonlocal,
  { outside }: Bonds,
  potential: ComplexArray,
): Exterior[] {
  const { boundary } = problem.domain;
  if (boundary.kind !== 'transparent') return [];
  return outside.map((bonds, side) => ({
    ...{ bonds, form: boundary.convolution, steps: time.steps, timeStep: timeStep(time) },
    potential: potential[side * (potential.length - 2)],
  }));
}

/** Returns its warnings. */
export function checkExterior({ problem }: Nonlocal, exterior: Exterior): string[] {
  const turn = exterior.form === 'trapezoidal' ? largestTurn(exterior) : 0;
  const longest = (exterior.timeStep / turn).toPrecision(2);
  const reason = `the trapezoidal convolution needs a step below ${longest} on this grid. The discrete one takes any.`;
  if (turn > TURNS.fatal) throw new InputError('time.step', problem.time.step, reason);
  const blame = (lack: string): InputError =>
    new InputError('time.end', problem.time.end, `with exact ends ${lack}`);
  requireMemory([{ bytes: RING_ARRAYS * COMPLEX_BYTES * ringLength(exterior), blame }]);
  return turn > TURNS.doubtful ? [reason] : [];
}

export function* endKernels([left, right]: readonly Exterior[]): Sliced<MatrixSeries[]> {
  const first = yield* endKernel(left);
  const isSame =
    left.potential === right.potential && left.bonds.every((bond, at) => bond === right.bonds[at]);
  return [first, isSame ? first : yield* endKernel(right)];
}

export function occupiedEnds(values: ComplexArray): string[] {
  const edge = Math.max(largestPart(values.subarray(0, 2)), largestPart(values.subarray(-2)));
  const share = edge / largestPart(values);
  if (!(share > EMPTY)) return [];
  return [
    `initial is ${share.toExponential(0)} of its peak at an end, and is taken to be 0 beyond. Widen the domain.`,
  ];
}

export function historyDemand({ problem, time }: Nonlocal, ghosts: number): Demand {
  const { horizon } = problem.equation;
  return {
    bytes: (2 * HISTORY_BYTES_PER_VALUE + SERIES_ARRAYS * COMPLEX_BYTES) * ghosts ** 2 * time.steps,
    blame: (reason) =>
      horizon !== undefined && ghosts ** 2 > time.steps
        ? new InputError(
            'equation.horizon',
            horizon,
            `it is ${ghosts} cells, and with exact ends ${reason}`,
          )
        : new InputError('time.step', problem.time.step, `with exact ends ${reason}`),
  };
}
