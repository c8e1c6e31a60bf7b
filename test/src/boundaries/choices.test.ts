import { describe, expect, test } from 'vitest';
import { solve } from '../../../src/index.js';
import { change } from '../../support/problems.js';
import { refusal } from '../../support/refusal.js';
import { temporaryFolder, waverelax } from '../../support/shell.js';

const packet = {
  domain: { x: { from: -5, to: 5, cells: 400 }, boundary: 'transparent' },
  initial: 'exp(-x^2 + 5i*x)',
  time: { end: 1, step: 0.01 },
};
const summaryOf = async (changes) =>
  (await solve(change(packet, { 'output.every': 10, ...changes }))).summary;

describe('transparent, with no options,', () => {
  const exact = { kind: 'transparent' };
  const gauged = { kind: 'transparent', exterior: 'gauged' };

  test.each([
    [{}, exact],
    [{ 'equation.potential': 'abs(x) < 1 ? sin(t) : 2' }, exact],
    [{ 'equation.potential': 'x > 0 ? sin(t) : 0' }, { left: exact, right: gauged }],
    [{ 'equation.nonlinearity': '-rho' }, gauged],
    [{ 'scheme.carrier': 5 }, { kind: 'gauge', order: 2 }],
    [{ 'equation.advection': '-u/4' }, { kind: 'advective', strategy: 'linearisation', order: 4 }],
  ])('picks for %j', async (changes, expected) => {
    const { boundary } = (await summaryOf(changes)).settings.domain;
    expect(boundary).toMatchObject(expected.left ? expected : { left: expected, right: expected });
  });

  test('says what it picked', async () => {
    const { stdout } = await waverelax(
      ['run', 'nonlinear-ends', '--set', 'domain.boundary=transparent', '--set', 'time.end=0.01'],
      { cwd: temporaryFolder() },
    );
    expect(stdout).toMatch(/^ends +transparent.*gauged/m);
  });
});

describe('a warning names the assumption that the data break:', () => {
  test.each(['transparent', 'pml', 'potential', 'gauge', 'pade'])(
    'a wave that is already at a %s end',
    async (kind) => {
      const { warnings } = await summaryOf({ 'domain.boundary': kind, initial: 'exp(-(x-3)^2)' });
      expect(warnings).toEqual([
        expect.stringMatching(
          `already at the right end, with 0.02 of its peak, but ${kind} assumes that u starts at 0`,
        ),
      ]);
    },
  );

  test('a slope of V at an end that the wave reaches', async () => {
    const { warnings } = await summaryOf({ 'domain.boundary': 'pml', 'equation.potential': '-3x' });
    expect(warnings).toEqual([
      expect.stringMatching(/right end.*pml assumes that V is constant.*slope 3/),
    ]);
  });

  test('a soliton at an end that only keeps the background', async () => {
    const { warnings } = await summaryOf({
      equation: { kinetic: 0.5, nonlinearity: 'rho' },
      'domain.boundary': 'background',
      initial: '2*tanh(2x) + 2i',
      'time.end': 3,
    });
    expect(warnings).toEqual([expect.stringMatching(/right end.*background.*relay/)]);
  });

  test('and data that break none get none', async () => {
    expect((await summaryOf({})).warnings).toEqual([]);
    expect((await summaryOf({ 'equation.potential': '-3x', 'time.end': 0.1 })).warnings).toEqual(
      [],
    );
  });
});

const cubic = { 'equation.nonlinearity': 'rho' };

test.each([
  [{ 'domain.boundary': { kind: 'pml', angle: 45 } }, /domain.boundary.*45.*radians/],
  [{ 'domain.boundary': { kind: 'pml', width: -1 } }, /domain.boundary.*width = -1/],
  [{ 'domain.boundary': { kind: 'pml', width: 1e9 } }, /domain.boundary.*million cells/],
  [{ 'domain.boundary': { kind: 'pml', tolerance: 1e-15 } }, /domain.boundary.*1e-15.*at least/],
  [
    { 'domain.boundary': { kind: 'pml', reflectionConstant: 1 } },
    /domain.boundary.*one wavenumber/,
  ],
  [{ 'domain.boundary': { kind: 'transparent', exterior: 'flat' } }, /exterior = "flat"/],
  [{ 'domain.boundary': 'relay' }, /domain.boundary = .*"relay".*nonlinearity/],
  [{ ...cubic, 'domain.boundary': { kind: 'relay', timing: 20 } }, /domain.boundary.*cells/],
  [
    { ...cubic, 'domain.boundary': { kind: 'relay', threshold: 2 } },
    /domain.boundary.*less than 1/,
  ],
  [
    { ...cubic, 'domain.boundary': 'relay', 'solver.subdomains': 5 },
    /solver.subdomains = 5.*240 cells/,
  ],
  [{ 'domain.boundary': 'advective' }, /domain.boundary = .*"advective".*advection/],
  [{ 'solver.transmission': 'relay' }, /solver.transmission = "relay"/],
  [{ 'equation.advection': 'sin(u)' }, /equation.advection = "sin\(u\)".*polynomial/],
  [{ 'equation.advection': 'u', 'scheme.time': 'strang' }, /equation.advection = "u".*midpoint/],
  [{ 'scheme.time': 'yoshida' }, /scheme.time = "yoshida".*fourier/],
  [{ 'scheme.carrier': 2, 'domain.boundary': 'periodic' }, /scheme.carrier = 2.*periodic/],
  [{ 'domain.x.refine': { from: 1, to: -1, ratio: 2 } }, /domain.x.refine/],
  [{ 'domain.x.refine': { from: 1, to: 9, ratio: 2 } }, /domain.x.refine.*9/],
  [
    { 'domain.x.refine': { from: 1, to: 2, ratio: 2 }, solver: { method: 'classical', levels: 2 } },
    /solver.levels = 2.*uniform grid/,
  ],
  [{ 'domain.x.refine': { from: 1, to: 2, ratio: 1.5 } }, /domain.x.refine.ratio = 1.5/],
])('refuses %j', async (changes, message) => {
  expect(await refusal(change(packet, changes))).toMatch(message);
});
