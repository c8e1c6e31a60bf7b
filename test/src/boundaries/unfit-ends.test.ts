import { expect, test } from 'vitest';
import { solve } from '../../../src/index.js';
import { change } from '../../support/problems.js';
import { refusal } from '../../support/refusal.js';
import { temporaryFolder } from '../../support/shell.js';

const packet = {
  domain: { x: { from: -8, to: 8, step: 0.1 }, boundary: 'transparent' },
  initial: 'exp(-x^2)',
  time: { end: 0.2, step: 0.01 },
  solver: { threads: 1 },
};
const dark = { equation: { kinetic: 0.5, nonlinearity: 'rho' }, 'scheme.time': 'relaxation' };
const summaryOf = async (changes, options) =>
  (await solve(change(packet, changes), options)).summary;

test.each([
  [
    { ...dark, 'domain.boundary': 'relay', initial: 'exp(0.5i*x)' },
    /wavenumber 0.5 at the right end, but relay holds 0/,
  ],
  [
    { ...dark, 'domain.boundary': { kind: 'background', wavenumber: 1 }, initial: 1 },
    /wavenumber 0 at the left end, but background holds 1/,
  ],
  [
    {
      ...dark,
      'domain.boundary': 'relay',
      initial: '0.392*tanh(0.392x) + 0.92i',
      time: { end: 8, step: 0.02 },
    },
    /right end, where relay has timed no soliton/,
  ],
  [{ 'domain.boundary': { kind: 'pml', width: 0.1 } }, /pml at the left end may reflect/],
  [
    { 'domain.boundary': { kind: 'transparent', exterior: 'constant' }, 'equation.potential': 't' },
    /V changes in time at the left end/,
  ],
  [
    {
      equation: { kinetic: 0.5, laser: { field: 1 } },
      'domain.x.step': 0.4,
      time: { end: 4, step: 0.1 },
    },
    /laser drives.*wavenumber 4.0/,
  ],
])('warns of %j', async (changes, warning) => {
  expect((await summaryOf(changes)).warnings).toContainEqual(expect.stringMatching(warning));
});

test.each([
  [{ 'domain.boundary': { kind: 'pml', wavenumber: 1000 } }, /no wavenumber above 31.4/],
  [{ 'domain.boundary': { kind: 'pml', angle: 1e-9 } }, /million cells.*angle/],
  [{ 'domain.x.refine': { from: 0, to: 1, ratio: 1e9 } }, /^domain.x.refine.ratio = /],
  [
    { ...dark, 'domain.boundary': 'relay', 'domain.x.refine': { from: 0, to: 4, ratio: 2 } },
    /one width.*domain.x.refine/,
  ],
])('refuses %j', async (changes, message) => {
  expect(await refusal(change(packet, changes))).toMatch(message);
});

test.each([
  [{ 'domain.boundary': 'pml' }, /pml at the left end may reflect.*resumed/],
  [{ 'scheme.space': 'fourier' }, /left layer keeps the width/],
])('a resumed run warns of the layer that it has outgrown: %j', async (changes, warning) => {
  const options = { out: temporaryFolder(), resume: true };
  expect((await summaryOf(changes, options)).warnings).toEqual([]);
  const { warnings } = await summaryOf({ ...changes, 'time.end': 2 }, options);
  expect(warnings).toContainEqual(expect.stringMatching(warning));
});

test('a later end that changes what transparent stands for is refused in those terms', async () => {
  const options = { out: temporaryFolder(), resume: true };
  const ramp = { 'equation.potential': 'max(t - 0.25, 0)' };
  await summaryOf(ramp, options);
  const later = { ...ramp, 'time.end': 0.4 };
  await expect(summaryOf(later, options)).rejects.toThrow(
    /domain.boundary = "transparent".*stands for.*constant/,
  );
  const named = { ...later, 'domain.boundary': { kind: 'transparent', exterior: 'constant' } };
  expect((await summaryOf(named, options)).resumedAt).toBe(20);
});
