// The Dirac equation for two components, with β = σ_z (Antoine and Lorin, A simple pseudospectral method for
// the computation of the Dirac equation with Perfectly Matched Layers, preprint, 2018):
//
//     i ψ_t = [Σ α_ν (−ic ∂_ν − A_ν) + β mc² + V] ψ
//
// A step is P_x P_y Q P_y P_x, where each P is half a step of `transport.ts`. Q is exact at each node, with
// the fields of the middle of the step. For M = β mc² − α·A, whose square is a number ρ²,
//
//     Q = e^{−iΔt V} [cos(ρΔt) − i sin(ρΔt) M/ρ]

import { boxSize } from '../../equations/box.js';
import { type Points, type Term, type TermSampler, termSampler } from '../../equations/points.js';
import { timeAt, type TimeGrid, timeStep } from '../../equations/time-grid.js';
import { MINUS_I, multiply } from '../../numerics/complex.js';
import { rotateAll, weigh } from '../../numerics/pointwise.js';
import { complexArrays } from '../../numerics/tensor-lines.js';
import { addProduct } from '../../numerics/transforms.js';
import { addMultiple } from '../../numerics/vectors.js';
import { BoxView, type State, sumOver, weightedDot } from '../view.js';
import type { WholeStep } from '../whole-solver.js';
import { ALPHAS, applyPauli, type FreeDirac, type Transport } from './transport.js';

export interface DiracEquation extends FreeDirac {
  readonly points: Points;
  /** These are real. */
  readonly potential: Term;
  readonly vectorPotential: readonly (Term | undefined)[];
  readonly time: TimeGrid;
}

class Fields {
  readonly potential: TermSampler;
  private readonly vectorPotential: readonly (TermSampler | undefined)[];
  private readonly vector: readonly Float64Array[];

  constructor(private readonly equation: DiracEquation) {
    const { box, points } = equation;
    this.potential = termSampler(equation.potential, points);
    this.vectorPotential = equation.vectorPotential.map(
      (term) => term && termSampler(term, points),
    );
    this.vector = [0, 1, 2].map(() => new Float64Array(boxSize(box)));
  }

  /** M, as the factors of the three Pauli matrices. The caller has them until its next call. */
  matrixAt(t: number): readonly Float64Array[] {
    const { vector } = this;
    this.vectorPotential.forEach((sample, axis) => {
      if (!sample) return;
      const values = sample(t);
      for (let node = 0; node < vector[axis].length; node++) vector[axis][node] = -values[2 * node];
    });
    vector[2].fill(this.equation.mass * this.equation.lightSpeed ** 2);
    return vector;
  }
}

export class DiracSplitting {
  private readonly fields: Fields;
  private readonly work: State;
  private readonly cosines: Float64Array;
  /** sin(ρΔt) M/ρ. It is kept if A is steady. */
  private sines?: readonly Float64Array[];

  constructor(
    private readonly equation: DiracEquation,
    private readonly transport: Transport,
  ) {
    this.fields = new Fields(equation);
    this.work = complexArrays(2, boxSize(equation.box));
    this.cosines = new Float64Array(boxSize(equation.box));
  }

  *step(psi: State, step: number): WholeStep {
    const { box, time } = this.equation;
    const axes = [...box.keys()];
    for (const axis of axes) this.transport.advance(psi, axis, timeStep(time) / 2);
    yield;
    this.rotate(psi, timeAt(time, step + 0.5));
    for (const axis of axes.reverse()) this.transport.advance(psi, axis, timeStep(time) / 2);
  }

  private rotate(psi: State, t: number): void {
    const { work, equation } = this;
    const isSteady = equation.vectorPotential.every(
      (term) => !term || term instanceof Float64Array,
    );
    if (!this.sines || !isSteady) this.sines = this.rotationAt(t);
    const potential = this.fields.potential(t);
    psi.forEach((values, one) => work[one].set(values));
    applyPauli(this.sines, work);
    psi.forEach((values, one) =>
      rotateAll(
        addMultiple(weigh(values, this.cosines), MINUS_I, work[one]),
        potential,
        timeStep(equation.time),
      ),
    );
  }

  private rotationAt(t: number): readonly Float64Array[] {
    const step = timeStep(this.equation.time);
    const vector = this.fields.matrixAt(t);
    const [inX, inY, inZ] = vector;
    for (let node = 0; node < inZ.length; node++) {
      const size = Math.sqrt(inX[node] ** 2 + inY[node] ** 2 + inZ[node] ** 2);
      const factor = size && Math.sin(size * step) / size;
      this.cosines[node] = Math.cos(size * step);
      for (const part of vector) part[node] *= factor;
    }
    return vector;
  }
}

/** The energy is ⟨ψ, Hψ⟩ over the domain, with the rest energy. */
export class DiracView extends BoxView {
  private readonly fields: Fields;

  constructor(
    private readonly equation: DiracEquation,
    private readonly transport: Transport,
  ) {
    super(equation.box, 2);
    this.fields = new Fields(equation);
  }

  energy(psi: State, t: number): number {
    const { box, lightSpeed } = this.equation;
    const image = psi.map((values) => values.slice());
    applyPauli(this.fields.matrixAt(t), image);
    box.forEach((_, axis) => {
      const slopes = this.transport.derivative(psi, axis);
      ALPHAS[axis].forEach((entry, one) =>
        addMultiple(image[one], multiply({ re: 0, im: -lightSpeed }, entry), slopes[1 - one]),
      );
    });
    const potential = this.fields.potential(t);
    image.forEach((values, one) => addProduct(values, potential, psi[one]));
    return sumOver(psi, (values, one) => weightedDot(this.weights, values, image[one]));
  }
}
