import { expect, test } from 'vitest';
import { helium, shaken } from '../../support/many-body.js';
import { change } from '../../support/problems.js';
import { refusal } from '../../support/refusal.js';

const three = { 'equation.electrons': 3 };

test.each([
  [{ 'equation.electrons': 7 }, /^equation.electrons = 7: must be at most 6/],
  [{ ...three, 'equation.symmetry': 'triplet' }, /^equation.symmetry = "triplet": .*two electrons/],
  [{ 'equation.nuclei': 2 }, /^equation.nuclei = 2: must be a list/],
  [{ 'equation.softening': 0 }, /^equation.softening = 0/],
  [{ 'equation.softening': 1e-4 }, /^equation.softening = 0.0001: it is too sharp/],
  [{ 'equation.potential': 'i*x' }, /^equation.potential = "i\*x"/],
  [{ 'equation.nonlinearity': 'rho' }, /^equation.nonlinearity = "rho": .*linear/],
  [{ 'equation.laser': { field: 1 } }, /^equation.laser.field = 1: .*real time only/],
  [{ 'groundState.step': 0.45 }, /^groundState.step = 0.45: .*must be below/],
  [{ time: { end: 1, step: 0.1 } }, /^time = .*not both/],
  [{ initial: 'exp(-x3^2)' }, /^initial = .*x3/],
  [{ initial: 'x1*x2', 'equation.symmetry': 'triplet' }, /^initial = .*no triplet part/],
  [{ parameters: { x1: 1 } }, /^parameters.x1 = 1: .*position of an electron/],
  [{ 'solver.subdomains': [2, 3] }, /^solver.subdomains = \[2,3\]: must be the same count/],
  [{ 'solver.overlap': 2 }, /^solver.overlap = 2: must be at most 0.5/],
  [{ 'solver.method': 'direct' }, /^solver.method.* = "direct"/],
  [{ solver: { window: 5, accelerator: 'gmres' } }, /^solver.accelerator = "gmres": .*nonlinear/],
  [{ 'scheme.basis': ['gaussians'], 'solver.subdomains': 2 }, /^scheme.basis = .*each interval/],
  [{ 'equation.electrons': 5 }, /^scheme.basis.count = 10: .*Fewer functions/],
  [
    {
      ...three,
      'equation.symmetry': 'antisymmetric',
      'scheme.basis': { kind: 'gaussians', count: 2 },
    },
    /^scheme.basis.count = 2: a determinant of 3/,
  ],
])('a ground state with %j is refused', async (changes, message) => {
  expect(await refusal(change(helium, changes))).toMatch(message);
});

test.each([
  [{ initial: undefined }, /^initial.* is missing/],
  [{ 'equation.laser.field': [1, 2, 3] }, /^equation.laser.field = \[1,2,3\]: .*each of the 2/],
  [{ 'equation.laser.field': [1, 2], 'equation.symmetry': 'singlet' }, /symmetry none/],
  [{ 'scheme.time': 'backward-euler' }, /^scheme.time = "backward-euler": must be midpoint/],
])('a run in time with %j is refused', async (changes, message) => {
  expect(await refusal(change(shaken, changes))).toMatch(message);
});
