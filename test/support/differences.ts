import { polar, times } from './waves.js';

/** Every pair of `scheme.space` and `scheme.time` with a wide stencil or a step of its own. */
export const PAIRS = [
  ['fd2', 'rk4'],
  ['fd2', 'semi-implicit'],
  ['fd2', 'dufort-frankel'],
  ...['fd4', 'fd6'].flatMap((space) =>
    ['midpoint', 'relaxation', 'rk4'].map((time) => [space, time]),
  ),
];

/** Of i u_t = −u_xx/2 + |u|² u, on the background e^{ikx}. */
export function darkSoliton({ a, v, k = 0 }) {
  const frequency = k ** 2 / 2 + a ** 2 + (v - k) ** 2;
  return {
    equation: { kinetic: 0.5, nonlinearity: 'rho' },
    initial: `(${a}*tanh(${a}*x) + (${v - k})*i) * exp((${k})*i*x)`,
    exact: (x, t) =>
      times([a * Math.tanh(a * (x - v * t)), v - k], polar(1, k * x - frequency * t)),
  };
}
