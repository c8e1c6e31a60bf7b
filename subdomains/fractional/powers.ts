// Three linear maps F ≈ A^α, for the A of `layers/laplacian.ts` (Antoine, Lorin and Zhang, Numer. Algorithms
// 87, 2021). Our sign of time is the conjugate of theirs. λ₀ is the eigenvalue about which a map is best.
//
//     Fourier factorisation:     F = A |ξ|^{2α−2}
//
//     Padé, for α = 1/2:         F = Σ a_k (I − d_k (A + d_k)⁻¹),     t_k = (2k − 1)π/(4M)
//                                a_k = √λ₀ e^{iφ/2}/(M cos² t_k),     d_k = λ₀ e^{iφ} tan² t_k
//
//     matrix power:              backward Euler in K steps for y(τ) = (I + τ(A/λ₀ − I))^α u, which is
//                                w ← r w + (1 − r) ((1 − t) + t A/λ₀)⁻¹ w,   t = (k − α)/K,   r = k/(k − α)

import { type Box, boxSize } from '../../equations/box.js';
import {
  type Complex,
  type ComplexArray,
  complexArray,
  multiply,
  ONE,
  polar,
  scale,
} from '../../numerics/complex.js';
import type { FourierBox } from '../../numerics/fourier-box.js';
import { PackedFactors } from '../../numerics/packed-factors.js';
import { entriesOf, identityRows, sumOfRows } from '../../numerics/rows.js';
import type { Sliced } from '../../numerics/sliced.js';
import { addMultiple, addScaled, setMultiple, setScaled } from '../../numerics/vectors.js';
import { differenceRows, type Laplacian } from '../layers/laplacian.js';
import type { BoxLayer } from '../layers/stretch.js';

/** result = F u. They are two arrays. */
export type Power = (u: ComplexArray, result: ComplexArray) => void;

export interface Layered {
  readonly box: Box;
  readonly layer?: BoxLayer;
}

export function fourierPower(
  { box }: Layered,
  fourier: FourierBox,
  laplacian: Laplacian,
  power: number,
): Power {
  const symbol = fourier.symbol((inX, inY) =>
    inX || inY ? (inX ** 2 + inY ** 2) ** (power - 1) : 0,
  );
  const work = complexArray(boxSize(box));
  return (u, result) => {
    work.set(u);
    laplacian.apply(fourier.multiply(work, symbol), result);
  };
}

/** Of shift + factor · A. */
function* factorsOf(
  { box, layer }: Layered,
  shift: Complex,
  factor: number,
): Sliced<PackedFactors> {
  const rows = sumOfRows(
    [shift, identityRows],
    [{ re: factor, im: 0 }, differenceRows(box, layer)],
  );
  yield;
  return new PackedFactors(boxSize(box), entriesOf(rows, boxSize(box)));
}

export function* padeRoot(
  layered: Layered,
  { terms, angle, eigenvalue }: Readonly<Record<'terms' | 'angle' | 'eigenvalue', number>>,
): Sliced<Power> {
  const fractions: { weight: Complex; factors: PackedFactors }[] = [];
  let constant = 0;
  const unit = polar(Math.sqrt(eigenvalue) / terms, angle / 2);
  for (let term = 1; term <= terms; term++) {
    const t = ((2 * term - 1) * Math.PI) / (4 * terms);
    const pole = polar(eigenvalue * Math.tan(t) ** 2, angle);
    constant += Math.cos(t) ** -2;
    fractions.push({
      weight: scale(-(Math.cos(t) ** -2), multiply(unit, pole)),
      factors: yield* factorsOf(layered, pole, 1),
    });
  }
  const work = complexArray(boxSize(layered.box));
  return (u, result) => {
    setMultiple(result, scale(constant, unit), u);
    for (const { weight, factors } of fractions) {
      work.set(u);
      factors.solve(work);
      addMultiple(result, weight, work);
    }
  };
}

export function* matrixPower(
  layered: Layered,
  power: number,
  { steps, eigenvalue }: Readonly<Record<'steps' | 'eigenvalue', number>>,
): Sliced<Power> {
  const stages: { ratio: number; factors: PackedFactors }[] = [];
  for (let step = 1; step <= steps; step++) {
    const t = (step - power) / steps;
    stages.push({
      ratio: step / (step - power),
      factors: yield* factorsOf(layered, scale(1 - t, ONE), t / eigenvalue),
    });
  }
  const work = complexArray(boxSize(layered.box));
  return (u, result) => {
    setScaled(result, eigenvalue ** power, u);
    for (const { ratio, factors } of stages) {
      work.set(result);
      factors.solve(work);
      addScaled(setScaled(result, ratio, result), 1 - ratio, work);
    }
  };
}
