// The exact end of a lattice with bonds of up to K cells (Ji, Pang, Antoine and Zhang, 2020). Let p be the K
// nodes at the end, going inward, and q the K beyond it, going outward. If the outside starts empty,
//
//     qⁿ = Σ_m Wᵐ pⁿ⁻ᵐ,     W ∗ A = B,     A_jk = g_|j−k|,     B_jk = g_{j+k+1},     0 ≤ j, k < K
//
// g is the Green's function of the lattice: the mean over θ of cos(jθ) G(ω(θ)), where ω is its dispersion.
// The source takes G = −i e^{−iωt}, and the convolution by the trapezoidal rule, which is of order 2. The
// discrete form takes the G of Crank–Nicolson, (1 − μ)ⁿ/(1 + μ)ⁿ⁺¹ with μ = iΔtω/2, and is exact.

import { type Complex, type ComplexArray, polar, setComplex } from '../../numerics/complex.js';
import { quickLengthFrom } from '../../numerics/fft-lengths.js';
import { createFft } from '../../numerics/fft.js';
import { divideSeries, type MatrixSeries } from '../../numerics/matrix-series.js';
import { multiplyAll } from '../../numerics/pointwise.js';
import type { Sliced } from '../../numerics/sliced.js';
import { complexArrays } from '../../numerics/tensor-lines.js';
import { setScaled } from '../../numerics/vectors.js';

export interface Exterior {
  readonly bonds: Float64Array;
  readonly potential: number;
  readonly timeStep: number;
  readonly steps: number;
  readonly form: keyof typeof FORMS;
}

/** Gⁿ = first · ratioⁿ, for the mode with the angle ωΔt. */
const FORMS = {
  discrete: (angle: number): [first: Complex, ratio: Complex] => [
    polar(1 / Math.hypot(1, angle / 2), -Math.atan(angle / 2)),
    polar(1, -2 * Math.atan(angle / 2)),
  ],
  trapezoidal: (angle: number): [first: Complex, ratio: Complex] => [
    { re: 0, im: -1 },
    polar(1, -angle),
  ],
};

/** Of the way that the fastest wave goes in the run, and of the lengths over which its front dies away. */
const MARGIN = { front: 1.5, lengths: 60 };

/** In each bond of the stencil. */
const SPEED_SAMPLES = 512;

/** Over π. A lattice that is fastest below it has no digit left in its step. */
const LEAST_ANGLE = 1e-12;

function dispersion({ bonds, potential }: Exterior, theta: number): number {
  return bonds.reduce(
    (sum, bond, index) => sum + 4 * bond * Math.sin(((index + 1) * theta) / 2) ** 2,
    potential,
  );
}

/** The largest |ω| Δt. */
export function largestTurn(exterior: Exterior): number {
  const count = SPEED_SAMPLES * exterior.bonds.length;
  let largest = 0;
  for (let sample = 0; sample <= count; sample++)
    largest = Math.max(largest, Math.abs(dispersion(exterior, (Math.PI * sample) / count)));
  return largest * exterior.timeStep;
}

/** The nodes in a step. The samples crowd at small θ, where a stiff lattice is fastest. */
function largestSpeed(exterior: Exterior): number {
  const { bonds, timeStep, form } = exterior;
  let largest = 0;
  for (let sample = 1, count = SPEED_SAMPLES * bonds.length; sample <= count; sample++) {
    const theta = Math.PI * LEAST_ANGLE ** (1 - sample / count);
    const slope = bonds.reduce(
      (sum, bond, index) => sum + 2 * (index + 1) * bond * Math.sin((index + 1) * theta),
      0,
    );
    const lag = form === 'discrete' ? 1 + ((timeStep * dispersion(exterior, theta)) / 2) ** 2 : 1;
    largest = Math.max(largest, Math.abs(timeStep * slope) / lag);
  }
  return largest;
}

/** The mean over θ is that on a ring, which must be so long that no wave comes round it. */
export function ringLength(exterior: Exterior): number {
  const speed = largestSpeed(exterior);
  const way = MARGIN.front * speed * exterior.steps;
  return quickLengthFrom(Math.ceil(way + MARGIN.lengths * (speed + exterior.bonds.length)));
}

/** g_j at every time level, for j < 2K. */
function* greensFunctions(exterior: Exterior): Sliced<ComplexArray[]> {
  const { bonds, steps, timeStep, form } = exterior;
  const length = ringLength(exterior);
  const fft = createFft(length);
  const [modes, ratios, work, values] = complexArrays(4, length);
  for (let mode = 0; mode < length; mode++) {
    const [first, ratio] = FORMS[form](
      timeStep * dispersion(exterior, (2 * Math.PI * mode) / length),
    );
    setComplex(modes, mode, first.re, first.im);
    setComplex(ratios, mode, ratio.re, ratio.im);
  }
  const functions = complexArrays(2 * bonds.length, steps + 1);
  for (let level = 0; level <= steps; level++) {
    fft(setScaled(work, 1 / length, modes), values);
    functions.forEach((g, j) => setComplex(g, level, values[2 * j], values[2 * j + 1]));
    multiplyAll(modes, ratios);
    yield;
  }
  return functions;
}

/** The trapezoidal rule halves A⁰. Its W⁰ is iΔt/2 times the bonds that join q to p, and A⁰ is −i. */
function weighFirstTerms({ bonds, timeStep }: Exterior, series: readonly MatrixSeries[]): void {
  const [own, across] = series;
  own.forEach((entries, row) =>
    entries.forEach((terms, column) => {
      setComplex(terms, 0, 0, row === column ? -0.5 : 0);
      setComplex(across[row][column], 0, (timeStep / 4) * (bonds.at(row + column) ?? 0), 0);
    }),
  );
}

/** W. */
export function* endKernel(exterior: Exterior): Sliced<MatrixSeries> {
  const g = yield* greensFunctions(exterior);
  const places = [...exterior.bonds.keys()];
  const own = places.map((j) => places.map((k) => g[Math.abs(j - k)].slice()));
  const across = places.map((j) => places.map((k) => g[j + k + 1].slice()));
  if (exterior.form === 'trapezoidal') weighFirstTerms(exterior, [own, across]);
  return yield* divideSeries(across, own);
}
