// Extrapolated splitting on a rectangle, of order 2 (Liang's dissertation, 2015). A is the sum of the A of
// `space.ts` along x and along y, and so is not the isotropic fractional Laplacian. With
//
//     Φ_τ(U) = (I + τA_y)⁻¹ (I + τA_x)⁻¹ (U + τ F(U)),     and Φ* with the axes the other way round,
//
// a step of Δt = 2τ is  U ← 2 Φ*_τ(Φ_τ(U)) − (Φ_2τ(U) + Φ*_2τ(U))/2.

import { Interaction, type LocalTerms } from '../../equations/local-terms.js';
import { timeAt, type TimeGrid, timeStep } from '../../equations/time-grid.js';
import type { LinearSolver } from '../../numerics/banded.js';
import { MINUS_I } from '../../numerics/complex.js';
import type { Sliced } from '../../numerics/sliced.js';
import { changeLines, complexArrays } from '../../numerics/tensor-lines.js';
import { addScaled, setScaled } from '../../numerics/vectors.js';
import type { State } from '../view.js';
import type { WholeSolver } from '../whole-solver.js';
import { type RieszLine, shiftedSolver } from './riesz.js';

interface Substep {
  readonly length: number;
  readonly solvers: readonly LinearSolver[];
}

function* substepOf(lines: readonly RieszLine[], kinetic: number, length: number): Sliced<Substep> {
  const shift = { factor: { re: 0, im: kinetic * length }, pole: { re: -1, im: 0 } };
  return {
    length,
    solvers: [yield* shiftedSolver(lines[0], shift), yield* shiftedSolver(lines[1], shift)],
  };
}

export function* splittingSolver(
  lines: readonly RieszLine[],
  { kinetic, terms }: { readonly kinetic: number; readonly terms: LocalTerms },
  time: TimeGrid,
): Sliced<WholeSolver> {
  const shape = lines.map(({ nodes }) => nodes);
  const half = yield* substepOf(lines, kinetic, timeStep(time) / 2);
  const whole = yield* substepOf(lines, kinetic, timeStep(time));
  const interaction = new Interaction(terms);
  const [force, straight, reversed, halves] = [0, 1, 2, 3].map(() =>
    complexArrays(terms.potentials.length, terms.points.x.length),
  );

  /** With the last force. The result may be u. */
  function apply(
    { length, solvers }: Substep,
    axes: readonly number[],
    u: State,
    result: State,
  ): void {
    result.forEach((values, one) => {
      addScaled(setScaled(values, 1, u[one]), length, force[one]);
      for (const axis of axes)
        changeLines(values, shape, axis, (line) => solvers[axis].solve(line));
    });
  }

  return function* (u, step) {
    interaction.apply(u, timeAt(time, step), MINUS_I, force);
    apply(whole, [0, 1], u, straight);
    apply(whole, [1, 0], u, reversed);
    yield;
    apply(half, [0, 1], u, halves);
    interaction.apply(halves, timeAt(time, step + 0.5), MINUS_I, force);
    apply(half, [1, 0], halves, halves);
    u.forEach((values, one) =>
      addScaled(
        setScaled(values, 2, halves[one]),
        -0.5,
        addScaled(straight[one], 1, reversed[one]),
      ),
    );
  };
}
