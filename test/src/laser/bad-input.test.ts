import { expect, test } from 'vitest';
import { change, lively } from '../../support/problems.js';
import { refusal } from '../../support/refusal.js';
import { trapped } from '../../support/stationary.js';

const driven = change(lively, { 'equation.laser.field': 'sin(t)' });
const refine = { from: -1, to: 1, ratio: 2 };

test.each([
  [{ 'equation.laser': {} }, /^equation.laser.field/],
  [{ 'equation.laser.field': 'x*t' }, /^equation.laser.field = "x\*t": /],
  [{ 'equation.laser.field': 'exp(i*t)' }, /^equation.laser.field = "exp\(i\*t\)": must be real/],
  [{ 'equation.laser.field': '1/t' }, /^equation.laser.field = "1\/t": .*not finite at t = 0/],
  [{ 'equation.laser.field': () => 1 }, /^equation.laser.field = .*not a function/],
  [{ 'equation.laser.gauge': 'Coulomb' }, /^equation.laser.gauge = "Coulomb": .*velocity/],
  [{ 'equation.laser.ionisationRadius': -2 }, /^equation.laser.ionisationRadius = -2: /],
  [{ 'equation.potential': (x) => x }, /^equation.laser.gauge = "length": .*use velocity/],
  [{ 'domain.boundary': 'periodic' }, /^equation.laser.field = "sin\(t\)": .*not periodic/],
  [{ 'domain.boundary': 'transport' }, /^domain.boundary = "transport": .*velocity gauge/],
  [{ 'solver.transmission': 'transport' }, /^solver.transmission.* = "transport": /],
  [
    { 'equation.laser.gauge': 'velocity', 'scheme.space': 'fourier' },
    /^equation.laser.gauge = "velocity": .*fourier/,
  ],
  [{ 'domain.x.refine': { ...refine, to: 9 } }, /^domain.x.refine.to = 9: /],
  [{ 'domain.x.refine': { ...refine, to: -1 } }, /^domain.x.refine.to = -1: /],
  [{ 'domain.x.refine': { ...refine, ratio: 1.5 } }, /^domain.x.refine.ratio = 1.5: /],
  [{ 'domain.x.refine': refine, 'solver.levels': 2 }, /^solver.levels = 2: .*uniform/],
])('%j is refused', async (changes, message) => {
  expect(await refusal(change(driven, changes))).toMatch(message);
});

test.each([
  [{ 'equation.laser': { field: 1 } }, /^equation.laser = /],
  [
    { solver: { method: 'classical', guess: 'constant' } },
    /^solver.guess = "constant": .*real time/,
  ],
])('a stationary problem with %j is refused', async (changes, message) => {
  expect(await refusal(change(trapped, changes))).toMatch(message);
});
