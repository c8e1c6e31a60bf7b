import { expect, test } from 'vitest';
import { solve } from '../../../src/index.js';
import { change } from '../../support/problems.js';
import { temporaryFolder } from '../../support/shell.js';

const slope = {
  equation: { potential: '-x' },
  domain: { x: { from: -6, to: 6, step: 0.1 }, boundary: 'transparent' },
  initial: 'exp(-x^2)',
  time: { end: 80, step: 0.05 },
  solver: { threads: 1 },
  output: { every: 20 },
};
const unstable = { 'domain.boundary': { kind: 'gauge', order: 4 } };
const summaryOf = async (changes, options = {}) =>
  (await solve(change(slope, changes), { allowUnconverged: true, ...options })).summary;

test.each([
  { equation: { kinetic: 0.5, potential: 'x^2/2*(1 + 0.1*sin(t))' } },
  { equation: { kinetic: 0.5, laser: { field: '0.3*tanh(t)' } } },
  { equation: { kinetic: 0.5, laser: { field: '0.3*tanh(t)', gauge: 'velocity' } } },
  {
    equation: { kinetic: 0.5, nonlinearity: '-rho' },
    initial: '3*sech(3x)*exp(2i*x)',
    'scheme.time': 'relaxation',
    time: { end: 25, step: 0.01 },
  },
])('transparent lets no mass in: %j', async (changes) => {
  const masses = [];
  await summaryOf(changes, { onSnapshot: ({ mass }) => void masses.push(mass) });
  expect(Math.max(...masses) / masses[0]).toBeLessThan(1 + 1e-9);
});

test.each([{}, { 'equation.potential': '-x - 1e-3i*sin(t)^2' }, { 'solver.subdomains': 3 }])(
  'a mass that an end has pumped in is a divergence: %j',
  async (changes) => {
    const { status, reason } = await summaryOf({ ...unstable, ...changes });
    expect(status).toBe('diverged');
    expect(reason).toMatch(/gauge of order 4 is unstable.*transparent/);
  },
);

test('a mass that rises again is warned of, from snapshots and from frames', async () => {
  const early = { ...unstable, 'output.every': 5 };
  for (const options of [{}, { out: temporaryFolder(), force: true }]) {
    const { warnings } = await summaryOf(early, options);
    expect(warnings).toContainEqual(expect.stringMatching(/mass has risen again.*order 4/));
  }
});

test.each([
  { potential: '0.1i' },
  { potential: 'abs(t - 0.5) < 0.03 ? 2i : 0' },
  { nonlinearity: '0.2i*rho' },
  { potential: (_x, t) => ({ re: 0, im: t }) },
])('a mass that the equation adds is not: %j', async (equation) => {
  const { status, mass } = await summaryOf({ equation, 'time.end': 1 });
  expect(status).toBe('converged');
  expect(mass).toBeGreaterThan(1.02 * Math.sqrt(Math.PI / 2));
});
