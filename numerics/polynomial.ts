// Complex polynomials, as their coefficients from the constant up.

import {
  add,
  type Complex,
  type ComplexArray,
  magnitude,
  multiply,
  polar,
  scale,
  subtract,
  ZERO,
} from './complex.js';

export type Polynomial = readonly Complex[];

export function valueOf(polynomial: Polynomial, z: Complex): Complex {
  return polynomial.reduceRight((sum, coefficient) => add(multiply(sum, z), coefficient), ZERO);
}

/** Sets `values` to those at all the points. */
export function evaluateAll(
  polynomial: Polynomial,
  points: ComplexArray,
  values: ComplexArray,
): ComplexArray {
  values.fill(0);
  for (const { re, im } of polynomial.toReversed()) {
    for (let at = 0; at < points.length; at += 2) {
      const next = values[at] * points[at] - values[at + 1] * points[at + 1] + re;
      values[at + 1] = values[at] * points[at + 1] + values[at + 1] * points[at] + im;
      values[at] = next;
    }
  }
  return values;
}

export function derivativeOf(polynomial: Polynomial): Polynomial {
  return polynomial.slice(1).map((coefficient, power) => scale(power + 1, coefficient));
}

/** From 0. */
export function integralOf(polynomial: Polynomial): Polynomial {
  return [ZERO, ...polynomial.map((coefficient, power) => scale(1 / (power + 1), coefficient))];
}

const ROUNDING = 1e-14;

/** Off the unit circle, and in no line with each other. */
const TRIAL_POINTS = [polar(0.37, 0.9), polar(1.6, -2.3)];

/** By Cauchy's formula on the roots of unity. Nothing, unless the function is one of at most this degree. */
export function polynomialOf(
  values: (z: Complex) => Complex,
  degree: number,
): Polynomial | undefined {
  const angles = Array.from(
    { length: degree + 1 },
    (_, index) => (2 * Math.PI * index) / (degree + 1),
  );
  const samples = angles.map((angle) => values(polar(1, angle)));
  const noise = ROUNDING * Math.max(...samples.map(magnitude));
  const clean = (part: number): number => (Math.abs(part) > noise ? part : 0);
  const all = angles.map((_, power) => {
    const terms = samples.map((sample, index) =>
      multiply(sample, polar(1 / angles.length, -power * angles[index])),
    );
    const { re, im } = terms.reduce(add);
    return { re: clean(re), im: clean(im) };
  });
  const polynomial = all.slice(0, all.findLastIndex((one) => magnitude(one) > 0) + 1);
  const fits = (z: Complex): boolean =>
    magnitude(subtract(valueOf(polynomial, z), values(z))) <= 1e3 * noise;
  return TRIAL_POINTS.every(fits) ? polynomial : undefined;
}
