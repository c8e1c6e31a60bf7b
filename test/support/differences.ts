// Runs, and their distance from an exact solution or from a run on a longer line.

import { solve } from '../../src/index.js';

export function polar(size, angle) {
  return { re: size * Math.cos(angle), im: size * Math.sin(angle) };
}

export function times(left, right) {
  return {
    re: left.re * right.re - left.im * right.im,
    im: left.re * right.im + left.im * right.re,
  };
}

/** Of i u_t = −u_xx/2 + |u|² u, on the background e^{ikx}. */
export function darkSoliton({ a, v, k = 0 }) {
  const frequency = k ** 2 / 2 + a ** 2 + (v - k) ** 2;
  return {
    equation: { kinetic: 0.5, nonlinearity: 'rho' },
    initial: `(${a}*tanh(${a}*x) + (${v - k})*i) * exp((${k})*i*x)`,
    exact: (x, t) =>
      times({ re: a * Math.tanh(a * (x - v * t)), im: v - k }, polar(1, k * x - frequency * t)),
  };
}

/** The result, with a snapshot every so many steps as `states`. */
export async function filmed(problem, every = 1e9) {
  const states = [];
  const onSnapshot = (snapshot) => states.push({ ...snapshot, values: snapshot.state.re.data });
  const result = await solve({ ...problem, output: { every } }, { onSnapshot });
  return { ...result, states };
}

/** For each snapshot, |u − expected| at the nodes. `expected` takes x, t, the node and the snapshot. */
export function errorsOf({ x, states }, expected) {
  return states.map(({ time, values }, snapshot) =>
    x.data.map((position, node) => {
      const { re, im } = expected(position, time, node, snapshot);
      return Math.hypot(values[2 * node] - re, values[2 * node + 1] - im);
    }),
  );
}

/** For `errorsOf`: the values of a run whose grid begins so many nodes earlier. */
export function valuesOf({ states }, shift = 0) {
  return (_x, _time, node, snapshot) => {
    const { values } = states[snapshot];
    return { re: values[2 * (node + shift)], im: values[2 * (node + shift) + 1] };
  };
}

export function largest(errors) {
  return errors.reduce((most, error) => Math.max(most, error), 0);
}

/** √(h Σ error²). */
export function norm(errors, cellWidth = 1) {
  return Math.sqrt(cellWidth * errors.reduce((sum, error) => sum + error ** 2, 0));
}
