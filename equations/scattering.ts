// What a potential on (0, D) does to a plane wave from the left:
//
//     −a u″ + V u = a K² u,     u = e^(iKx) + R e^(−iKx) for x < 0,     u = T e^(iKx) for x > D
//
// V is taken as constant on each of many cells, as by Stimming, Wen and Mauser (Comput. Methods Appl.
// Math., 2024). The solution is followed back from the transmitted wave, the direction in which it
// grows, so that a tiny T keeps its digits.

import {
  add,
  type Complex,
  type ComplexArray,
  complexAt,
  magnitude,
  multiply,
  reciprocal,
  scale,
  squareRoot,
  subtract,
  ONE,
} from '../numerics/complex.js';

/** Amplitudes, for an incoming wave of amplitude 1. */
export interface Scattering {
  readonly reflection: number;
  readonly transmission: number;
}

/** cos z and sin z / z, both divided by e^|Im z| so that no potential overflows them. */
function scaledWaves(z: Complex): { cosine: Complex; sinc: Complex } {
  const fall = Math.expm1(-2 * Math.abs(z.im));
  const cosh = 1 + fall / 2;
  const sinh = (-Math.sign(z.im) * fall) / 2;
  const cosine = { re: Math.cos(z.re) * cosh, im: -Math.sin(z.re) * sinh };
  const sine = { re: Math.sin(z.re) * cosh, im: Math.cos(z.re) * sinh };
  return { cosine, sinc: magnitude(z) === 0 ? cosine : multiply(sine, reciprocal(z)) };
}

/** `ratios` has V/(a K²) in each cell, and `phase` is K times the width of one. */
export function scatter(ratios: ComplexArray, phase: number): Scattering {
  let value: Complex = ONE;
  /** u′/K. */
  let slope: Complex = { re: 0, im: 1 };
  let logSize = 0;
  for (let cell = ratios.length / 2 - 1; cell >= 0; cell--) {
    const squared = subtract(ONE, complexAt(ratios, cell));
    const angle = scale(phase, squareRoot(squared));
    const { cosine, sinc } = scaledWaves(angle);
    const reach = scale(phase, sinc);
    const before = subtract(multiply(value, cosine), multiply(slope, reach));
    const slopeBefore = add(multiply(multiply(value, squared), reach), multiply(slope, cosine));
    const size = magnitude(before) + magnitude(slopeBefore);
    value = scale(1 / size, before);
    slope = scale(1 / size, slopeBefore);
    logSize += Math.log(size) + Math.abs(angle.im);
  }
  const turned = { re: slope.im, im: -slope.re };
  const incoming = magnitude(add(value, turned)) / 2;
  const reflected = magnitude(subtract(value, turned)) / 2;
  return { reflection: reflected / incoming, transmission: Math.exp(-logSize) / incoming };
}
