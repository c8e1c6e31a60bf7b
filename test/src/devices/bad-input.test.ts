import { expect, test } from 'vitest';
import { solve } from '../../../src/index.js';
import { change } from '../../support/problems.js';
import { refusal } from '../../support/refusal.js';

const device = {
  equation: { potential: '1 + 3*exp(-x^2)' },
  domain: { x: { from: -8, to: 8, step: 0.1 }, boundary: 'transparent', inflow: { energy: 4 } },
  initial: 'scattering-state',
  time: { end: 0.02, step: 0.01 },
};

const INFLOW = 'domain.inflow = {"energy":4,"amplitude":1,"side":"left"}:';

test.each([
  [{ 'domain.inflow': undefined }, 'initial = "scattering-state": it needs domain.inflow'],
  [{ 'domain.inflow': {} }, 'domain.inflow.energy: is missing'],
  [{ 'domain.inflow.amplitude': 0 }, 'domain.inflow.amplitude = 0: must be greater than 0'],
  [{ 'domain.inflow.side': 'top' }, 'domain.inflow.side = "top": must be left or right'],
  [
    { 'domain.inflow.energy': 1 },
    'domain.inflow.energy = 1: it must be above V = 1 at the left end',
  ],
  [
    { 'equation.potential': (x) => x, 'domain.inflow.side': 'right' },
    'domain.inflow.energy = 4: it must be above V = 8 at the right end',
  ],
  [
    { 'domain.inflow.energy': 1300 },
    'domain.inflow.energy = 1300: the grid carries no wave of 1201 or more',
  ],
  [
    { 'domain.inflow.energy': 402, 'scheme.space': 'fd2' },
    'domain.inflow.energy = 402: the grid carries no wave of 401 or more',
  ],
  [
    { 'domain.inflow.energy': 540, 'scheme.space': 'fd4' },
    'domain.inflow.energy = 540: the grid carries no wave of 534.33',
  ],
  [{ 'equation.potential': '-i' }, 'equation.potential = "-i": it must be real at the left end'],
  [
    { 'equation.potential': '1e300*(x > 0)', 'scheme.space': 'fd2' },
    'equation.potential = "1e300*(x > 0)": it makes the scattering state too large',
  ],
  [
    { 'domain.boundary': { right: 'transparent' } },
    'domain.boundary = "dirichlet": domain.inflow cannot enter through it on the left',
  ],
  [{ 'domain.boundary': 'pade' }, 'domain.boundary = "pade": domain.inflow cannot enter'],
  [
    { 'domain.boundary': { left: 'transparent', right: 'robin' } },
    'domain.boundary = "robin": a scattering-state cannot end in it',
  ],
  [{ 'domain.boundary': 'periodic' }, `${INFLOW} a periodic domain has no end`],
  [{ 'scheme.space': 'fourier' }, `${INFLOW} it cannot go with the scheme fourier and strang`],
  [
    { scheme: { space: 'fd2', time: 'dufort-frankel' } },
    `${INFLOW} it cannot go with the scheme fd2 and dufort-frankel`,
  ],
  [{ 'scheme.carrier': 2 }, `${INFLOW} it cannot go with scheme.carrier`],
  [{ 'equation.laser': { field: 'sin(t)' } }, `${INFLOW} it cannot go with equation.laser`],
  [{ 'equation.advection': 'u' }, `${INFLOW} it cannot go with equation.advection`],
  [
    { 'equation.nonlinearity': 'exp(-x^2)*rho' },
    'initial = "scattering-state": with equation.nonlinearity',
  ],
  [
    { 'equation.nonlinearity': 't*rho', initial: 0 },
    'equation.nonlinearity = "t*rho": it must vanish at the left end',
  ],
  [{ initial: { kind: 'scattering-state', mass: 1 } }, 'initial.mass = 1: unknown key'],
  [
    { time: undefined, initial: undefined, groundState: {}, 'domain.boundary': 'dirichlet' },
    'domain.inflow = {"energy":4}: no wave enters in imaginary time',
  ],
])('%j is refused', async (changes, message) => {
  expect(await refusal(change(device, changes))).toContain(message);
});

test.each([
  [
    { 'domain.inflow.energy': 90 },
    /^the grid does not resolve domain.inflow: it has about 6.7 nodes/,
  ],
  [{ time: { end: 0.5, step: 0.5 } }, /^the time step does not resolve domain.inflow/],
  [{ initial: 'exp(-(x - 8)^2)' }, /^the wave is already at the right end/],
  [
    { 'domain.boundary': { left: 'transparent' }, 'time.end': 5 },
    /the wave has reached the right end/,
  ],
])('a beam with %j gives one warning', async (changes, pattern) => {
  const { summary } = await solve(change(device, { initial: 0, ...changes }));
  expect(summary.warnings).toEqual([expect.stringMatching(pattern)]);
});
