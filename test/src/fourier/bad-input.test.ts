import { expect, test } from 'vitest';
import { layer, solveBy } from '../../support/fourier.js';
import { change } from '../../support/problems.js';
import { refusal } from '../../support/refusal.js';

const problem = {
  domain: { x: { from: -8, to: 8, cells: 64 }, boundary: 'transparent' },
  initial: 'exp(-x^2)',
  time: { end: 0.1, step: 0.01 },
  scheme: { space: 'fourier' },
};

test.each(['pml', 'robin', 'gauge', 'relay', 'background'])(
  'the end %s is refused',
  async (right) => {
    expect(await refusal(change(problem, { 'domain.boundary': { right } }))).toMatch(
      new RegExp(`^domain.boundary = "${right}": .*absorbing-potential`),
    );
  },
);

test.each([
  [{ 'scheme.time': 'midpoint' }, /^scheme.time = "midpoint": .*strang, lie, yoshida/],
  [{ 'domain.boundary': layer({ width: 0 }) }, /^domain.boundary.width = 0/],
  [{ 'domain.boundary': layer({ width: 0.5 }) }, /"width":0.5.*a width of 1\./],
  [{ 'domain.boundary': layer({ width: 1e12 }) }, /^domain.boundary = .*memory.*smaller width/],
  [{ 'domain.boundary': { left: layer({ width: 1e300 }), right: layer() } }, /memory/],
  [{ 'domain.boundary': layer({ strength: -1 }) }, /^domain.boundary.strength = -1/],
  [{ 'domain.boundary': layer({ variant: 'real' }) }, /"real": must be complex or imaginary/],
  [{ 'equation.potential': '1/x' }, /^equation.potential = .*not finite at x = 0 \(Infinity\)\.$/],
  [{ 'equation.potential': '1/(x - 9)' }, /not finite at x = 9 .*in an absorbing layer/],
  [
    { 'equation.potential': '-500i', 'scheme.time': 'yoshida' },
    /^scheme.time = "yoshida": .*equation.potential .* -500\. Use strang, or .* 0.0036\./,
  ],
])('%j is refused', async (changes, message) => {
  expect(await refusal(change(problem, changes))).toMatch(message);
});

test('strang takes the loss that yoshida cannot', async () => {
  const { final } = await solveBy('strang', change(problem, { 'equation.potential': '-500i' }));
  expect(Math.abs(final.re.get(32))).toBeLessThan(Math.exp(-50));
});

test.each([
  [{ 'equation.potential': 't > 0.05 ? 1/x : 0' }, /equation.potential .*not finite at x = 0, t/],
  [{ 'equation.nonlinearity': '-500i*rho' }, /backward steps amplify what equation.nonlinearity/],
])('%j ends a run with its reason', async (changes, message) => {
  await expect(solveBy('yoshida', change(problem, changes))).rejects.toThrow(message);
});

test('a wave that starts at a layer gives a warning', async () => {
  const { summary } = await solveBy('strang', { ...problem, initial: 'exp(-(x - 7)^2)' });
  expect(summary.warnings.join()).toMatch(
    /right end.*absorbing-potential assumes that u starts at 0/,
  );
});
