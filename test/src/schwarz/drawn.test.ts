import fc from 'fast-check';
import { test } from 'vitest';
import { solve } from '../../../src/index.js';
import { expectClose } from '../../support/close.js';
import { operatorChoices } from '../../support/operators.js';
import { change, equationKinds, singleDomain } from '../../support/problems.js';

const draws = fc.record({
  kind: fc.constantFrom(...Object.keys(equationKinds)),
  space: fc.constantFrom('p1', 'fd2'),
  boundary: fc.constantFrom('dirichlet', 'neumann', 'periodic', 'robin', 'gauge'),
  lengths: fc.array(fc.integer({ min: 2, max: 40 }), { minLength: 2, maxLength: 9 }),
  overlap: fc.nat(5),
  transmission: fc.constantFrom(...operatorChoices.filter(({ order }) => order !== 4)),
  // On an equation that varies, a window makes auto iterate.
  window: fc.option(fc.integer({ min: 2, max: 9 }), { nil: undefined, freq: 2 }),
});

test('drawn equations, ends, cuts, overlaps, conditions and windows give the single-domain result', async () => {
  const property = fc.asyncProperty(
    draws,
    async ({ kind, space, boundary, lengths, transmission, window, ...drawn }) => {
      const cells = lengths.reduce((sum, length) => sum + length);
      let node = 0;
      const cuts = lengths.slice(0, -1).map((length) => -2 + (5 * (node += length)) / cells);
      const overlap = Math.max(
        Math.min(drawn.overlap, Math.min(...lengths) - 1),
        Number(transmission.kind === 'dirichlet'),
      );
      const problem = change(equationKinds[kind], {
        'domain.x.cells': cells,
        'domain.boundary': boundary,
        'scheme.space': space,
        'time.end': 0.1,
        solver: { subdomains: { cuts }, overlap, transmission, window },
      });
      expectClose((await solve(problem)).final, (await solve(singleDomain(problem))).final, {
        absolute: 1e-8,
      });
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 200 });
});
