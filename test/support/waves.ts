// Runs seen through `solve`, and their distances from each other and from exact solutions.

import { solve } from '../../src/index.js';

/** The result, with the nodes as an array and every snapshot as { time, u }. */
export async function film(problem, every = 1) {
  const frames = [];
  const onSnapshot = ({ time, mass, state }) => frames.push({ time, mass, u: state.re.data });
  const result = await solve({ ...problem, output: { every } }, { onSnapshot });
  return { ...result, x: result.x.data, frames, masses: frames.map(({ mass }) => mass) };
}

/** `exact(x, t)` gives [re, im]. */
export function sampled(exact, x, time) {
  return Float64Array.from([...x].flatMap((position) => exact(position, time)));
}

/** The discrete L² norm of the difference. `other` may be longer, and `offset` nodes earlier. */
export function gap(u, other, width, offset = 0) {
  let sum = 0;
  for (let at = 0; at < u.length; at++) sum += (u[at] - (other?.[at + 2 * offset] ?? 0)) ** 2;
  return Math.sqrt(width * sum);
}

export function largestGap(u, other) {
  let largest = 0;
  for (let at = 0; at < u.length; at += 2)
    largest = Math.max(largest, Math.hypot(u[at] - other[at], u[at + 1] - other[at + 1]));
  return largest;
}

/** The largest over time, from a run of the same grid on a longer domain. */
export function gapOverTime(run, reference) {
  const width = run.x[1] - run.x[0];
  const offset = Math.round((run.x[0] - reference.x[0]) / width);
  return Math.max(
    ...run.frames.map(({ u }, index) => gap(u, reference.frames[index].u, width, offset)),
  );
}

export const polar = (size, angle) => [size * Math.cos(angle), size * Math.sin(angle)];
export const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
export const over = (z, [c, d]) => times(z, [c, -d]).map((part) => part / (c * c + d * d));
export const exponential = ([re, im]) => polar(Math.exp(re), im);
export const root = ([re, im]) => polar(Math.hypot(re, im) ** 0.5, Math.atan2(im, re) / 2);

/** For `toEqual`: within this fraction of the value. */
export function within(fraction, value) {
  return {
    asymmetricMatch: (actual) => Math.abs(actual / value - 1) <= fraction,
    toAsymmetricMatcher: () => `within ${100 * fraction}% of ${value}`,
    $$typeof: Symbol.for('jest.asymmetricMatcher'),
  };
}

/** For `film`: no frame but the first and the last. */
export const RARELY = 1e9;

/** The largest |u − exact| of each frame. */
export function errorsOf({ x, frames }, exact) {
  return frames.map(({ time, u }) => largestGap(u, sampled(exact, x, time)));
}

export const finalError = ({ x, frames }, exact) =>
  errorsOf({ x, frames: frames.slice(-1) }, exact)[0];

/** The mass and the energy of the first state and of the last. */
export async function firstAndLast(problem) {
  const seen = [];
  const onSnapshot = ({ mass, energy }) => void seen.push({ mass, energy });
  await solve({ ...problem, output: { every: RARELY } }, { onSnapshot });
  return seen;
}

/** exp(−x² + ikx) under i u_t = −u_xx. */
export function freePacket(x, k, t) {
  const spread = [1, 4 * t];
  return over(exponential(over([-x * x, k * x - k * k * t], spread)), root(spread));
}
