// The transport ψ_t = G ψ of the Dirac equation along one axis, with α_x = σ_x and α_y = σ_y (Antoine and
// Lorin, see `splitting.ts`). In a layer the source has
//
//     G ψ = −c α (1/S) ∂ψ
//
// under which waves of negative energy grow as fast as those of positive energy decay. The signed layer gives
// them the conjugate stretch, by the sign Σ(ξ) = (c α·ξ + β mc²)/E of the free Hamiltonian:
//
//     G ψ = −c α [Re(1/S) ∂ψ + i Im(1/S) ∂Σψ]
//
// A substep is the Taylor polynomial of degree 4. That of degree 1, which the source has, is unstable.

import { type Box, boxSize } from '../../equations/box.js';
import type { Complex, ComplexArray } from '../../numerics/complex.js';
import type { FourierBox } from '../../numerics/fourier-box.js';
import { multiplyAll, weigh } from '../../numerics/pointwise.js';
import { complexArrays } from '../../numerics/tensor-lines.js';
import { addScaled, setMultiple, setScaled } from '../../numerics/vectors.js';
import { fourierBoxOf } from '../layers/laplacian.js';
import { type BoxLayer, inverseStretches } from '../layers/stretch.js';
import type { State } from '../view.js';

export interface FreeDirac {
  readonly box: Box;
  readonly layer?: BoxLayer & { readonly variant: 'signed' | 'plain' };
  readonly lightSpeed: number;
  readonly mass: number;
}

const DEGREE = 4;

/** On c τ ξ. The polynomial is stable on the imaginary axis up to 2√2. */
export const COURANT_LIMIT = 2.8;

/** For each axis, the entries of α off its diagonal: the upper, then the lower. */
export const ALPHAS: readonly (readonly Complex[])[] = [
  [
    { re: 1, im: 0 },
    { re: 1, im: 0 },
  ],
  [
    { re: 0, im: -1 },
    { re: 0, im: 1 },
  ],
];

/** At each place, multiplies the spinor by the matrix Σ vector_k σ_k. */
export function applyPauli([inX, inY, inZ]: readonly Float64Array[], [upper, lower]: State): void {
  for (let place = 0, at = 0; place < inZ.length; place++, at += 2) {
    const upperRe = upper[at];
    const upperIm = upper[at + 1];
    const lowerRe = lower[at];
    const lowerIm = lower[at + 1];
    upper[at] = inZ[place] * upperRe + inX[place] * lowerRe + inY[place] * lowerIm;
    upper[at + 1] = inZ[place] * upperIm + inX[place] * lowerIm - inY[place] * lowerRe;
    lower[at] = inX[place] * upperRe - inY[place] * upperIm - inZ[place] * lowerRe;
    lower[at + 1] = inX[place] * upperIm + inY[place] * upperRe - inZ[place] * lowerIm;
  }
}

interface Axis {
  readonly wavenumbers: Float64Array;
  /** What multiplies ∂ψ. */
  readonly plain: ComplexArray;
  /** For a signed layer, what multiplies the transforms of ξψ and of ξΣψ. */
  readonly signed: State;
}

export class Transport {
  private readonly fourier: FourierBox;
  private readonly sign: readonly Float64Array[];
  private readonly axes: readonly Axis[];
  private readonly term: State;
  private readonly slopes: State;
  private readonly signedSlopes: State;

  constructor(private readonly equation: FreeDirac) {
    const { box, layer, lightSpeed, mass } = equation;
    const fourier = (this.fourier = fourierBoxOf(box));
    this.sign = [0, 1, 2].map((part) =>
      fourier.symbol((inX, inY) => {
        const vector = [inX, inY, mass * lightSpeed];
        return vector[part] && vector[part] / Math.hypot(...vector);
      }),
    );
    this.axes = box.map((_, axis) => {
      const plain = inverseStretches(box, axis, layer);
      const signed = [
        plain.map((_, at) => (at % 2) * plain[at & ~1]),
        plain.map((_, at) => ((at % 2) - 1) * plain[at | 1]),
      ];
      return { plain, signed, wavenumbers: fourier.symbol((...vector) => vector[axis]) };
    });
    [this.term, this.slopes, this.signedSlopes] = [0, 1, 2].map(() =>
      complexArrays(2, boxSize(box)),
    );
  }

  /** Keeps the part of ψ whose free energy has this sign. */
  project(psi: State, sign: number): void {
    const { fourier, term } = this;
    psi.forEach((values, one) => term[one].set(fourier.forward(values)));
    applyPauli(this.sign, term);
    psi.forEach((values, one) =>
      fourier.backward(setScaled(values, 0.5, addScaled(values, sign, term[one]))),
    );
  }

  advance(psi: State, axis: number, duration: number): void {
    const { term } = this;
    psi.forEach((values, one) => term[one].set(values));
    for (let order = 1; order <= DEGREE; order++) {
      const slopes =
        this.equation.layer?.variant === 'signed' ? this.signedSlope(axis) : this.plainSlope(axis);
      const factor = (-this.equation.lightSpeed * duration) / order;
      ALPHAS[axis].forEach(({ re, im }, one) => {
        setMultiple(term[one], { re: factor * re, im: factor * im }, slopes[1 - one]);
        addScaled(psi[one], 1, term[one]);
      });
    }
  }

  /** ∂ψ, with no layer. It is good until the next call. */
  derivative(psi: State, axis: number): State {
    this.slopes.forEach((values, one) => {
      values.set(psi[one]);
      this.fourier.differentiate(values, axis);
    });
    return this.slopes;
  }

  private plainSlope(axis: number): State {
    for (const values of this.derivative(this.term, axis))
      multiplyAll(values, this.axes[axis].plain);
    return this.slopes;
  }

  private signedSlope(axis: number): State {
    const { fourier, slopes, signedSlopes, term } = this;
    const { wavenumbers, signed } = this.axes[axis];
    slopes.forEach((values, one) => {
      values.set(weigh(fourier.forward(term[one]), wavenumbers));
      signedSlopes[one].set(values);
    });
    applyPauli(this.sign, signedSlopes);
    slopes.forEach((values, one) => {
      multiplyAll(fourier.backward(values), signed[0]);
      multiplyAll(fourier.backward(signedSlopes[one]), signed[1]);
      addScaled(values, 1, signedSlopes[one]);
    });
    return slopes;
  }
}
