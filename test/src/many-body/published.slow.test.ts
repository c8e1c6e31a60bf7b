// The tests of Lorin's paper on the N-body equation, with his iteration: plain, and over the whole run.

import { expect, test } from 'vitest';
import { solve } from '../../../src/index.js';
import { expectClose } from '../../support/close.js';
import { helium, integral, line, protons } from '../../support/many-body.js';
import { change } from '../../support/problems.js';

const relaxed = (p, window, absolute = 1e-8) => ({
  transmission: { kind: 'robin', p },
  window,
  accelerator: 'none',
  tolerance: { absolute, relative: 0 },
});

/** So many steps of the flow, in one window. */
const flow = (steps, step, p) => ({
  groundState: { step, tolerance: 1e-2, maxSteps: steps },
  solver: relaxed(p, steps),
});

async function expectEnergy(problem, energy, absolute, mostIterations) {
  const result = await solve(problem);
  expect(result.summary.status).toBe('converged');
  expectClose(result.summary.energy, energy, { absolute });
  expect(result.summary.iterations).toBeLessThanOrEqual(mostIterations);
  return result;
}

test('the heat equation', async () => {
  const result = await solve({
    equation: { kind: 'many-body', kinetic: 1, repulsion: 0 },
    domain: line(15, 60),
    initial: 'exp(-0.2(x1^2 + x2^2))',
    time: { end: 4, step: 0.05, imaginary: true },
    solver: relaxed(1, 80),
  });
  const exact = (x1, x2) => Math.exp((-0.2 * (x1 ** 2 + x2 ** 2)) / 4.2) / 4.2;
  const error = integral(result, (x1, x2, re, im) => (re - exact(x1, x2)) ** 2 + im ** 2);
  expect(Math.sqrt(error / integral(result, (x1, x2) => exact(x1, x2) ** 2))).toBeLessThan(1e-2);
  expect(result.summary.iterations).toBeLessThanOrEqual(25);
});

test('the singlet of helium', async () => {
  const problem = { ...helium, initial: 'exp(-x1^2 - x2^2)', ...flow(100, 0.2, 2) };
  await expectEnergy(problem, -2.238258, 2e-3, 35);
});

test('the triplet of helium', async () => {
  const problem = { ...helium, initial: '(x1 - x2)exp(-(x1^2 + x2^2)/2)', ...flow(150, 0.2, 2) };
  await expectEnergy(change(problem, { 'equation.symmetry': 'triplet' }), -1.81607, 2e-3, 55);
});

test('H₂ in Gaussians', async () => {
  const problem = {
    equation: protons(0.2),
    domain: line(6.5, 40),
    initial: 'exp(-0.8(x1^2 + x2^2))',
    scheme: { basis: { kind: 'gaussians', count: 12 } },
    ...flow(80, 0.05, 4),
  };
  await expectEnergy(problem, -6.088, 1e-2, 35);
});

const determinants = (options) => ({
  equation: { ...protons(0.2), symmetry: 'triplet' },
  domain: line(8, 40),
  initial: 'exp(-(x1 - 0.5)^2/10 - (x2 - 0.5)^2/5)',
  scheme: { basis: { kind: 'orbitals', ...options } },
  ...flow(100, 0.1, 1),
});

test('H₂ in determinants of orbitals, which is antisymmetric', async () => {
  const { final } = await expectEnergy(determinants({ count: 10 }), -5.36785, 2e-3, 35);
  const nodes = Array.from({ length: 41 }, (_, node) => node);
  const values = (at) => nodes.flatMap((one) => nodes.map((other) => at(one, other)));
  expectClose(
    values((one, other) => final.re.get(one, other)),
    values((one, other) => -final.re.get(other, one)),
    { absolute: 1e-12 },
  );
});

test('orbitals with no margin pass nothing on and get a warning, and added Gaussians mend that', async () => {
  const [walled, augmented] = [
    await solve(determinants({ count: 8, margin: 0 })),
    await solve(determinants({ count: 8, margin: 0, augmented: 3 })),
  ].map(({ summary }) => summary);
  expect(walled.energy + 5.36785).toBeCloseTo(0.25, 1);
  expect(walled.warnings.join()).toContain('the boxes do not agree');
  expect(augmented.energy + 5.36785).toBeCloseTo(0.03, 2);
});

test('H₂ in a laser, in real time', async () => {
  const pulse = 'exp(-10(t - 1.25)^2)';
  const start = (x1, x2) => Math.sqrt(2 / Math.PI) * Math.exp(-(x1 ** 2) - x2 ** 2);
  const result = await solve({
    equation: { ...protons(0.5), laser: { field: [`cos(8t)*${pulse}`, `sin(8t)*${pulse}`] } },
    domain: line(10, 100),
    initial: 'sqrt(2/pi)*exp(-x1^2 - x2^2)',
    time: { end: 2.5, step: 0.05 },
    solver: relaxed(10, 50, 1e-6),
  });
  const mean = (of) => integral(result, (x1, x2, re, im) => of(x1, x2) * (re ** 2 + im ** 2));
  const survival =
    integral(result, (x1, x2, re) => start(x1, x2) * re) ** 2 +
    integral(result, (x1, x2, _re, im) => start(x1, x2) * im) ** 2;
  expectClose([survival, mean((x1) => x1), mean((_x1, x2) => x2)], [0.501, 0.118, 0.043], {
    absolute: 6e-3,
  });
  expectClose(Math.sqrt(mean(() => 1)), 1, { absolute: 5e-3 });
  expectClose(result.summary.survival, 0.501, { absolute: 6e-3 });
  expect(result.summary.iterations).toBeLessThanOrEqual(45);
});
