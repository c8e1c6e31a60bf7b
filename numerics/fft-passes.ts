// The passes of a self-sorting FFT (Stockham's, by decimation in frequency). A pass of radix p splits
// each of `stride` interleaved transforms of length n = p m into p transforms of length m:
//
//     y[p q + r] = e^(−2πi q r/n) Σ_j x[q + j m] e^(−2πi j r/p),     q < m,   r < p
//
// Offsets count doubles. The passes are written out, since a call for each butterfly would cost more
// than its arithmetic.

import type { ComplexArray } from './complex.js';

/** `roots` holds e^(−2πi j/N) for the whole length N, and `stride` is twice the count of transforms. */
export type Pass = (x: ComplexArray, y: ComplexArray, roots: ComplexArray, stride: number) => void;

const SIN_60 = Math.sqrt(3) / 2;
const COS_72 = (Math.sqrt(5) - 1) / 4;
const COS_144 = -(Math.sqrt(5) + 1) / 4;
const SIN_72 = Math.sin((2 * Math.PI) / 5);
const SIN_144 = Math.sin(Math.PI / 5);

/** y[at] = (re + i im) · roots[root]. The engine inlines it. */
function put(
  y: ComplexArray,
  at: number,
  re: number,
  im: number,
  roots: ComplexArray,
  root: number,
): void {
  y[at] = re * roots[root] - im * roots[root + 1];
  y[at + 1] = re * roots[root + 1] + im * roots[root];
}

const radix2: Pass = (x, y, roots, stride) => {
  const part = x.length / 2;
  for (let root = 0; root < part; root += stride) {
    for (let a = root, to = 2 * root; a < root + stride; a += 2, to += 2) {
      const b = a + part;
      y[to] = x[a] + x[b];
      y[to + 1] = x[a + 1] + x[b + 1];
      put(y, to + stride, x[a] - x[b], x[a + 1] - x[b + 1], roots, root);
    }
  }
};

const radix3: Pass = (x, y, roots, stride) => {
  const part = x.length / 3;
  for (let root = 0; root < part; root += stride) {
    for (let a = root, to = 3 * root; a < root + stride; a += 2, to += 2) {
      const b = a + part;
      const c = b + part;
      const sumRe = x[b] + x[c];
      const sumIm = x[b + 1] + x[c + 1];
      const evenRe = x[a] - 0.5 * sumRe;
      const evenIm = x[a + 1] - 0.5 * sumIm;
      const oddRe = SIN_60 * (x[b + 1] - x[c + 1]);
      const oddIm = SIN_60 * (x[c] - x[b]);
      y[to] = x[a] + sumRe;
      y[to + 1] = x[a + 1] + sumIm;
      put(y, to + stride, evenRe + oddRe, evenIm + oddIm, roots, root);
      put(y, to + 2 * stride, evenRe - oddRe, evenIm - oddIm, roots, 2 * root);
    }
  }
};

const radix4: Pass = (x, y, roots, stride) => {
  const part = x.length / 4;
  for (let root = 0; root < part; root += stride) {
    for (let a = root, to = 4 * root; a < root + stride; a += 2, to += 2) {
      const b = a + part;
      const c = b + part;
      const d = c + part;
      const firstRe = x[a] + x[c];
      const firstIm = x[a + 1] + x[c + 1];
      const secondRe = x[b] + x[d];
      const secondIm = x[b + 1] + x[d + 1];
      const evenRe = x[a] - x[c];
      const evenIm = x[a + 1] - x[c + 1];
      const oddRe = x[b + 1] - x[d + 1];
      const oddIm = x[d] - x[b];
      y[to] = firstRe + secondRe;
      y[to + 1] = firstIm + secondIm;
      put(y, to + stride, evenRe + oddRe, evenIm + oddIm, roots, root);
      put(y, to + 2 * stride, firstRe - secondRe, firstIm - secondIm, roots, 2 * root);
      put(y, to + 3 * stride, evenRe - oddRe, evenIm - oddIm, roots, 3 * root);
    }
  }
};

const radix5: Pass = (x, y, roots, stride) => {
  const part = x.length / 5;
  for (let root = 0; root < part; root += stride) {
    for (let a = root, to = 5 * root; a < root + stride; a += 2, to += 2) {
      const b = a + part;
      const c = b + part;
      const d = c + part;
      const e = d + part;
      const outerRe = x[b] + x[e];
      const outerIm = x[b + 1] + x[e + 1];
      const innerRe = x[c] + x[d];
      const innerIm = x[c + 1] + x[d + 1];
      const outerGapRe = x[b + 1] - x[e + 1];
      const outerGapIm = x[e] - x[b];
      const innerGapRe = x[c + 1] - x[d + 1];
      const innerGapIm = x[d] - x[c];
      y[to] = x[a] + outerRe + innerRe;
      y[to + 1] = x[a + 1] + outerIm + innerIm;
      let evenRe = x[a] + COS_72 * outerRe + COS_144 * innerRe;
      let evenIm = x[a + 1] + COS_72 * outerIm + COS_144 * innerIm;
      let oddRe = SIN_72 * outerGapRe + SIN_144 * innerGapRe;
      let oddIm = SIN_72 * outerGapIm + SIN_144 * innerGapIm;
      put(y, to + stride, evenRe + oddRe, evenIm + oddIm, roots, root);
      put(y, to + 4 * stride, evenRe - oddRe, evenIm - oddIm, roots, 4 * root);
      evenRe = x[a] + COS_144 * outerRe + COS_72 * innerRe;
      evenIm = x[a + 1] + COS_144 * outerIm + COS_72 * innerIm;
      oddRe = SIN_144 * outerGapRe - SIN_72 * innerGapRe;
      oddIm = SIN_144 * outerGapIm - SIN_72 * innerGapIm;
      put(y, to + 2 * stride, evenRe + oddRe, evenIm + oddIm, roots, 2 * root);
      put(y, to + 3 * stride, evenRe - oddRe, evenIm - oddIm, roots, 3 * root);
    }
  }
};

/** Any odd radix, by its sums. Terms j and p − j share a cosine and a sine, and so do results r and p − r. */
function oddRadix(radix: number): Pass {
  return (x, y, roots, stride) => {
    const { length } = x;
    const part = length / radix;
    for (let root = 0; root < part; root += stride) {
      for (let a = root, to = radix * root; a < root + stride; a += 2, to += 2) {
        for (let r = 0; 2 * r < radix; r++) {
          let evenRe = x[a];
          let evenIm = x[a + 1];
          let oddRe = 0;
          let oddIm = 0;
          for (let b = a + part, c = a + length - part, turn = 0; b < c; b += part, c -= part) {
            turn += r * part;
            if (turn >= length) turn -= length;
            evenRe += roots[turn] * (x[b] + x[c]);
            evenIm += roots[turn] * (x[b + 1] + x[c + 1]);
            oddRe += roots[turn + 1] * (x[c + 1] - x[b + 1]);
            oddIm += roots[turn + 1] * (x[b] - x[c]);
          }
          put(y, to + r * stride, evenRe + oddRe, evenIm + oddIm, roots, r * root);
          if (r === 0) continue;
          const mirror = radix - r;
          put(y, to + mirror * stride, evenRe - oddRe, evenIm - oddIm, roots, mirror * root);
        }
      }
    }
  };
}

const WRITTEN_OUT: Readonly<Partial<Record<number, Pass>>> = {
  2: radix2,
  3: radix3,
  4: radix4,
  5: radix5,
};

/** The radix is 2, 4 or odd. */
export function passOf(radix: number): Pass {
  return WRITTEN_OUT[radix] ?? oddRadix(radix);
}
