// Elementary functions of a complex argument, on their principal branches.

import { type Complex, multiply, reciprocal, ONE } from '../../numerics/complex.js';

export function timesI({ re, im }: Complex): Complex {
  return { re: -im, im: re };
}

function overI({ re, im }: Complex): Complex {
  return { re: im, im: -re };
}

export function divide(top: Complex, bottom: Complex): Complex {
  if (bottom.im === 0) return { re: top.re / bottom.re, im: top.im / bottom.re };
  return multiply(top, reciprocal(bottom));
}

export function exp({ re, im }: Complex): Complex {
  const size = Math.exp(re);
  return { re: size * Math.cos(im), im: size * Math.sin(im) };
}

/** Adding zero turns −0 into 0, so the negative real axis always has the argument +π. */
export function arg({ re, im }: Complex): number {
  return Math.atan2(im + 0, re + 0);
}

export function log(z: Complex): Complex {
  return { re: Math.log(Math.hypot(z.re, z.im)), im: arg(z) };
}

const LARGEST_EXACT_POWER = 64;

export function pow(base: Complex, exponent: Complex): Complex {
  const count = Math.abs(exponent.re);
  if (exponent.im === 0 && Number.isInteger(count) && count <= LARGEST_EXACT_POWER) {
    let power: Complex = ONE;
    for (let factor = 0; factor < count; factor++) power = multiply(power, base);
    return exponent.re < 0 ? reciprocal(power) : power;
  }
  if (base.re === 0 && base.im === 0 && exponent.re > 0) return base;
  return exp(multiply(exponent, log(base)));
}

export function sinh({ re, im }: Complex): Complex {
  return { re: Math.sinh(re) * Math.cos(im), im: Math.cosh(re) * Math.sin(im) };
}

export function cosh({ re, im }: Complex): Complex {
  return { re: Math.cosh(re) * Math.cos(im), im: Math.sinh(re) * Math.sin(im) };
}

/** cosh z / cosh(Re z), which stays finite in the far tails of a soliton. */
function scaledCosh({ re, im }: Complex): Complex {
  return { re: Math.cos(im), im: Math.tanh(re) * Math.sin(im) };
}

export function tanh(z: Complex): Complex {
  return divide({ re: Math.tanh(z.re) * Math.cos(z.im), im: Math.sin(z.im) }, scaledCosh(z));
}

export function sech(z: Complex): Complex {
  return divide({ re: 1 / Math.cosh(z.re), im: 0 }, scaledCosh(z));
}

export function sin(z: Complex): Complex {
  return overI(sinh(timesI(z)));
}

export function cos(z: Complex): Complex {
  return cosh(timesI(z));
}

export function tan(z: Complex): Complex {
  return overI(tanh(timesI(z)));
}
