import { expect, test } from 'vitest';
import { solve } from '../../../src/index.js';
import { change } from '../../support/problems.js';
import { temporaryFolder } from '../../support/shell.js';

const axis = { from: -6, to: 6, cells: 96 };
const calm = {
  domain: { x: axis, y: { ...axis, cells: 80 } },
  initial: 'exp(-x^2 - y^2)',
  time: { end: 0.1, step: 0.02 },
};
const disc = { domain: { r: { from: 0, to: 6, cells: 48 }, theta: { cells: 16 } } };

test.each([
  [{}, []],
  [disc, []],
  [{ initial: 'exp(-x^2 - y^2 + 6i*y)' }, [/about 6.\d nodes in a wavelength.*domain.y.cells/]],
  [{ ...disc, initial: 'r^4 exp(-r^2 + 4i*theta)' }, [/about 4.?\d? nodes.*domain.theta.cells/]],
  [
    { initial: 'exp(-x^2 - y^2 + 3i*x + 3i*y)', 'time.step': 0.1 },
    [/it turns by about 2 radians in a step/],
  ],
  [
    { initial: 'exp(-x^2 - (y - 3)^2 + 3i*y)', 'time.end': 0.3 },
    [/reached the top side, where dirichlet reflects it.*domain.y/],
  ],
  [{ initial: 'exp(-x^2 - (y - 5)^2)' }, []],
  [{ ...disc, 'time.end': 1 }, [/reached the rim, where dirichlet reflects it.*domain.r/]],
])('%j gets the warnings %s, from frames or from snapshots', async (changes, warnings) => {
  for (const options of [{}, { out: temporaryFolder() }]) {
    const { summary } = await solve(change(calm, changes), options);
    expect(summary.warnings).toEqual(warnings.map((warning) => expect.stringMatching(warning)));
  }
});
