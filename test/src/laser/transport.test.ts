// One cycle of A = K sin ωt carries a packet 10 away, out of the domain, and back again.

import { describe, expect, test } from 'vitest';
import { solve } from '../../../src/index.js';
import { expectClose } from '../../support/close.js';
import { change, GAUSSIAN, singleDomain } from '../../support/problems.js';
import { exponential, film, gap, over, polar, root, sampled, times } from '../../support/waves.js';

const KINETIC = 0.5;

function excursion(wavenumber, steps, width) {
  const frequency = (4 * KINETIC * Math.abs(wavenumber)) / 10;
  const end = (2 * Math.PI) / frequency;
  const field = `${-wavenumber * frequency}*cos(${frequency}*t)`;
  return {
    equation: { kinetic: KINETIC, laser: { field, gauge: 'velocity' } },
    domain: { x: { from: -5, to: 5, step: width }, boundary: 'transport' },
    initial: GAUSSIAN,
    time: { end, step: end / steps },
  };
}

test('a packet comes back, having spread only for the half of the time that it was inside', async () => {
  const problem = excursion(20, 4000, 0.1);
  const { final, x, summary } = await solve(problem);
  const { end } = problem.time;
  const spread = [1, KINETIC * end];
  const phase = polar(Math.PI ** -0.25, (-KINETIC * 20 ** 2 * end) / 2);
  const expected = (at) =>
    times(phase, over(exponential(over([(-at * at) / 2, 0], spread)), root(spread)));
  expect(Math.abs(summary.ionisation)).toBeLessThan(1e-2);
  // Had it spread all the time, this would be 0.79.
  expect(summary.survival).toBeCloseTo(1 / Math.hypot(1, (KINETIC * end) / 2), 2);
  expect(gap(final.re.data, sampled(expected, x.data), 0.1)).toBeLessThan(0.2);
});

describe.each([
  ['right', 5],
  ['left', -5],
])('the %s end', (_side, wavenumber) => {
  const steps = 400;
  const problem = excursion(wavenumber, steps, 0.2);

  test('gives back what it took at the same displacement, turned by a∫A²', async () => {
    const { frames, x } = await film(problem);
    const node = wavenumber > 0 ? x.length - 1 : 0;
    const { end, step } = problem.time;
    const frequency = (2 * Math.PI) / end;
    const phaseAt = (t) =>
      KINETIC * wavenumber ** 2 * (t / 2 - Math.sin(2 * frequency * t) / (4 * frequency));
    const envelopeAt = (level) =>
      times(
        frames[level].u.subarray(2 * node, 2 * node + 2),
        polar(1, -x[node] * wavenumber * Math.sin(frequency * level * step)),
      );
    const carriedIn = (index) => {
      const [before, after] = [envelopeAt(index), envelopeAt(index + 1)];
      const sum = [before[0] + after[0], before[1] + after[1]];
      return times(sum, polar(0.5, phaseAt((index + 0.5) * step)));
    };
    const outward = Array.from({ length: steps / 2 }, (_, index) => carriedIn(index)).flat();
    const inward = Array.from({ length: steps / 2 }, (_, index) => carriedIn(steps - 1 - index));
    expect(Math.max(...outward)).toBeGreaterThan(0.3);
    expectClose(inward.flat(), outward, { absolute: 2e-3 });
  });

  test('serves a decomposition as it does a single domain', async () => {
    const coarse = change(problem, { 'time.step': problem.time.end / 100 });
    const expected = await solve(singleDomain(coarse));
    for (const solver of [
      { subdomains: 5 },
      { subdomains: 3, method: 'preconditioned', window: 7 },
    ])
      expectClose((await solve({ ...coarse, solver })).final, expected.final, { absolute: 1e-8 });
  });
});
