// The figures are those of Bao, Tang and Xu, J. Comput. Phys. 235 (2013), and of Bian and Tang (2019).

import { describe, expect, test } from 'vitest';
import { change } from '../../support/problems.js';
import { film, largestGap, polar, sampled, times, within } from '../../support/waves.js';

/** Of i u_t = −u_xx/2 + |u|² u, on the background e^{ikx}. */
function darkSoliton({ a, v, k }, x, time) {
  const frequency = k ** 2 / 2 + a ** 2 + (v - k) ** 2;
  return {
    problem: {
      equation: { kinetic: 0.5, nonlinearity: 'rho' },
      domain: { x, boundary: { kind: 'background', wavenumber: k } },
      initial: `(${a}*tanh(${a}*x) + (${v - k})*i) * exp(${k}*i*x)`,
      time,
      scheme: { space: 'fd2' },
    },
    exact: (at, t) =>
      times([a * Math.tanh(a * (at - v * t)), v - k], polar(1, k * at - frequency * t)),
  };
}

async function errorOf({ problem, exact }, changes, every = 1e9) {
  const { x, frames } = await film(change(problem, changes), every);
  return Math.max(...frames.map(({ time, u }) => largestGap(u, sampled(exact, x, time))));
}

const schemes = (carrier) => ({
  CNFD: { 'scheme.time': 'crank-nicolson' },
  'CNFD-T': { 'scheme.time': 'crank-nicolson', 'scheme.carrier': carrier },
  'TSFD-T': { 'scheme.time': 'strang', 'scheme.carrier': carrier },
});

describe('a dark soliton on a moving background has the published error', () => {
  const moving = (step, time) =>
    darkSoliton({ a: 3, v: 2, k: 2 }, { from: -4, to: 12, step }, time);

  test.each([
    ['TSFD-T', 0.1, 8.12e-2],
    ['TSFD-T', 0.05, 1.96e-2],
    ['TSFD-T', 0.025, 4.88e-3],
    ['CNFD', 0.1, 3.52e-1],
    ['CNFD', 0.05, 8.74e-2],
    ['CNFD', 0.025, 2.17e-2],
  ])('in space: %s, h = %d', async (name, width, error) => {
    expect(await errorOf(moving(width, { end: 2, step: 2e-4 }), schemes(2)[name])).toEqual(
      within(0.02, error),
    );
  });

  test.each([
    ['TSFD-T', 0.0125, 1.03e-2],
    ['TSFD-T', 0.00625, 2.58e-3],
    ['CNFD-T', 0.0125, 6.6e-2],
    ['CNFD-T', 0.00625, 1.65e-2],
  ])('in time: %s, step %d', async (name, step, error) => {
    expect(await errorOf(moving(0.002, { end: 1, step }), schemes(2)[name])).toEqual(
      within(0.02, error),
    );
  });
});

describe('while a soliton hits the end, with what has flowed out counted,', () => {
  const [k, width, step, last] = [1, 0.05, 0.01, 160];
  const { problem } = darkSoliton(
    { a: 3, v: 2, k },
    { from: -4, to: 4, step: width },
    { end: 3, step },
  );
  const at = (u, node) => [u[2 * node], u[2 * node + 1]];
  const squared = ([re, im]) => re * re + im * im;
  const minus = (z, w) => [z[0] - w[0], z[1] - w[1]];
  const withConjugate = (z, [re, im]) => times(z, [re, -im]);
  const overCells = (term) =>
    Array.from({ length: last }, (_, cell) => term(cell)).reduce((a, b) => a + b);
  const mass = (u) => (width / 2) * overCells((j) => squared(at(u, j)) + squared(at(u, j + 1)));
  const energy = (u) =>
    overCells(
      (j) =>
        squared(minus(at(u, j + 1), at(u, j))) / (2 * width) +
        (width / 4) * (squared(at(u, j)) ** 2 + squared(at(u, j + 1)) ** 2),
    );
  const mean = (before, after) => before.map((value, index) => (value + after[index]) / 2);

  /** Each value times e^{i angle(value, node)}. */
  const turned = (u, angle) =>
    Float64Array.from(
      Array.from({ length: last + 1 }, (_, j) =>
        times(at(u, j), polar(1, angle(at(u, j), j))),
      ).flat(),
    );

  async function driftOf(name, amount, outflow, view = (u) => u) {
    const states = (await film(change(problem, schemes(k)[name]))).frames.map(({ u }) => view(u));
    let gone = 0;
    const totals = states
      .slice(1)
      .map((u, level) => amount(u) + (gone += outflow(states[level], u)));
    // Otherwise the outflow would not be put to the test.
    expect(Math.abs(gone / totals[0])).toBeGreaterThan(1e-3);
    return Math.max(...totals.map((total) => Math.abs(total / amount(states[0]) - 1)));
  }

  const envelope = (u) => turned(u, (_value, j) => -k * width * j);
  const envelopeOutflow = (w) =>
    k *
    step *
    (withConjugate(at(w, last), at(w, last - 1))[0] - withConjugate(at(w, 1), at(w, 0))[0]);

  test('CNFD keeps its mass', async () => {
    const outflow = (before, after) => {
      const w = mean(before, after);
      return k * step * (squared(at(w, last)) - squared(at(w, 0)));
    };
    expect(await driftOf('CNFD', mass, outflow)).toBeLessThan(1e-11);
  });

  test('CNFD keeps its energy', async () => {
    const outflow = (before, after) => {
      const w = mean(before, after);
      const part = (j) => withConjugate(at(w, j), minus(at(after, j), at(before, j)))[1];
      return k * (part(last) - part(0));
    };
    expect(await driftOf('CNFD', energy, outflow)).toBeLessThan(1e-11);
  });

  test('CNFD-T keeps its mass', async () => {
    const outflow = (before, after) => envelopeOutflow(mean(before, after));
    expect(await driftOf('CNFD-T', mass, outflow, envelope)).toBeLessThan(1e-11);
  });

  test('TSFD-T keeps its mass', async () => {
    const halfStep = (u, sign) =>
      turned(u, (value) => (-sign * step * (k ** 2 / 2 + squared(value))) / 2);
    const outflow = (before, after) =>
      envelopeOutflow(mean(halfStep(before, 1), halfStep(after, -1)));
    expect(await driftOf('TSFD-T', mass, outflow, envelope)).toBeLessThan(1e-11);
  });
});

test.each([
  ['right', 1, -8, 4],
  ['left', -1, -4, 8],
])(
  'a relay on the %s lets a soliton of known speed out of midpoint steps',
  async (side, v, from, to) => {
    const soliton = darkSoliton(
      { a: 1, v, k: 0 },
      { from, to, step: 0.05 },
      { end: 8, step: 1e-3 },
    );
    const boundary = {
      left: 'background',
      right: 'background',
      [side]: { kind: 'relay', speed: 1, density: 2 },
    };
    expect(await errorOf(soliton, { 'domain.boundary': boundary }, 100)).toBeLessThan(1e-3);
  },
);

test('a relay times a soliton in midpoint steps, and reports its speed', async () => {
  const { problem, exact } = darkSoliton(
    { a: 2, v: 2, k: 0 },
    { from: -4, to: 10, step: 0.025 },
    { end: 8, step: 1e-3 },
  );
  const changes = {
    'domain.boundary': { left: 'background', right: 'relay' },
    'scheme.time': 'relaxation',
  };
  const { x, frames, summary } = await film(change(problem, changes), 200);
  expect(summary.solitons).toEqual([
    { side: 'right', time: within(0.01, 3.5), speed: within(0.005, 2) },
  ]);
  for (const { time, u } of frames)
    expect(largestGap(u, sampled(exact, x, time))).toBeLessThan(1e-2);
});

test('a relay takes no speed from dips that come and go', async () => {
  const { problem } = darkSoliton(
    { a: 2, v: 2, k: 0 },
    { from: -4, to: 10, step: 0.05 },
    { end: 1, step: 2e-3 },
  );
  const changes = {
    'domain.boundary': { left: 'background', right: 'relay' },
    'equation.potential': '4x^2',
    'scheme.time': 'relaxation',
  };
  const { summary } = await film(change(problem, changes), 1e9);
  // No wave on this grid is faster than 1/h.
  expect(summary.solitons.filter(({ speed }) => speed > 20)).toEqual([]);
});
