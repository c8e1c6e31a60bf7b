// The invariant on the grid of the main job.

import { beforeAll, describe, expect, test } from 'vitest';
import { readProblem, solve } from '../../../src/index.js';
import { expectClose } from '../../support/close.js';
import { change, singleDomain } from '../../support/problems.js';

const longDomain = await readProblem('long-domain');

describe.each([
  ['neumann', longDomain.initial],
  // The example's packet never reaches an end, so these start a second one that runs into it.
  ...['dirichlet', 'neumann', 'periodic', { left: 'neumann', right: 'dirichlet' }].map(
    (boundary) => [
      boundary,
      `${longDomain.initial} + exp(-(x-17)^2 + 25i*x) + exp(-(x+18)^2 - 30i*x)`,
    ],
  ),
])('on the grid of long-domain, with %j ends and u₀ = %s', (boundary, initial) => {
  const problem = change(longDomain, { 'domain.boundary': boundary, initial });
  let reference;
  beforeAll(async () => {
    reference = await solve(singleDomain(problem));
  });

  const cases = [2, 7, 100, 1000].flatMap((subdomains) =>
    [1, 37, 500].map((window) => [subdomains, window]),
  );
  test.each(cases)(
    '%i subdomains in windows of %i agree to 1e-10, and conserve',
    async (subdomains, window) => {
      const snapshots = [];
      const onSnapshot = ({ mass, energy }) => snapshots.push({ mass, energy });
      const settings = {
        solver: { method: 'direct', subdomains, window, threads: 1 },
        'output.every': 100,
      };
      const { final, summary } = await solve(change(problem, settings), { onSnapshot });
      expectClose(final, reference.final, { absolute: 1e-10 });
      expect(summary).toMatchObject({
        status: 'converged',
        iterations: 0,
        sweeps: 2 + 2 * Math.ceil(500 / window),
      });
      expect(snapshots).toHaveLength(6);
      for (const { mass, energy } of snapshots) {
        expectClose(mass, snapshots[0].mass, { relative: 1e-11 });
        expectClose(energy, snapshots[0].energy, { relative: 1e-11 });
      }
    },
  );
});
