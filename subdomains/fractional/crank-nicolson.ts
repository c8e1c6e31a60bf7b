// Crank–Nicolson for i u_t = H u, with H = Σ v_α(x) F_α + V and the maps F of `powers.ts`:
//
//     (I + iΔt H/2) w = u,     u ← 2w − u

import { type Box, boxSize } from '../../equations/box.js';
import { type ComplexArray, complexArray, reciprocal, setComplex } from '../../numerics/complex.js';
import type { FourierBox } from '../../numerics/fourier-box.js';
import { multiplyAll } from '../../numerics/pointwise.js';
import { addProduct } from '../../numerics/transforms.js';
import { addScaled, setMultiple, setScaled } from '../../numerics/vectors.js';
import { BoxView, type State, sumOver, weightedDot } from '../view.js';
import type { WholeSolver } from '../whole-solver.js';
import type { Power } from './powers.js';

export interface FractionalTerm {
  readonly power: number;
  /** v at every node. It is real. */
  readonly coefficient: ComplexArray;
  readonly map: Power;
}

export class FractionalHamiltonian {
  private readonly work: ComplexArray;

  constructor(
    readonly box: Box,
    readonly terms: readonly FractionalTerm[],
    private readonly potential: ComplexArray,
  ) {
    this.work = complexArray(boxSize(box));
  }

  apply(u: ComplexArray, result: ComplexArray): ComplexArray {
    addProduct(result.fill(0), this.potential, u);
    for (const { coefficient, map } of this.terms) {
      map(u, this.work);
      addProduct(result, coefficient, this.work);
    }
    return result;
  }
}

/** The inverse of the step for the means of the coefficients, with no layer and no V. */
function fourierPreconditioner(
  { terms }: FractionalHamiltonian,
  fourier: FourierBox,
  halfStep: number,
): (values: ComplexArray) => void {
  const means = terms.map(
    ({ coefficient }) => (2 * coefficient.reduce((sum, part) => sum + part)) / coefficient.length,
  );
  const rates = fourier.symbol((inX, inY) =>
    sumOver(terms, ({ power }, term) => means[term] * (inX ** 2 + inY ** 2) ** power),
  );
  const factors = complexArray(rates.length);
  rates.forEach((rate, mode) => {
    const { re, im } = reciprocal({ re: 1, im: halfStep * rate });
    setComplex(factors, mode, re, im);
  });
  return (values) => {
    multiplyAll(fourier.forward(values), factors);
    fourier.backward(values);
  };
}

export function fractionalSolver(
  hamiltonian: FractionalHamiltonian,
  timeStep: number,
  preconditioner: FourierBox | undefined,
): WholeSolver {
  const rate = { re: 0, im: timeStep / 2 };
  const system = {
    values: complexArray(boxSize(hamiltonian.box)),
    apply: (w: ComplexArray, result: ComplexArray): void =>
      void addScaled(setMultiple(result, rate, hamiltonian.apply(w, result)), 1, w),
    precondition:
      preconditioner && fourierPreconditioner(hamiltonian, preconditioner, timeStep / 2),
  };
  return function* ([u]) {
    system.values.set(u);
    yield system;
    addScaled(setScaled(u, -1, u), 2, system.values);
  };
}

/** The energy is Re ⟨u, H u⟩ over the domain. */
export class FractionalView extends BoxView {
  constructor(private readonly hamiltonian: FractionalHamiltonian) {
    super(hamiltonian.box, 1);
  }

  energy([u]: State): number {
    return weightedDot(this.weights, u, this.hamiltonian.apply(u, u.slice()));
  }
}
