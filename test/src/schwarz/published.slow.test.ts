// Iteration counts against those of an independent NumPy and LAPACK model of the two papers, on the
// model's grids, and against the papers themselves.

import { describe, expect, test } from 'vitest';
import { solve } from '../../../src/index.js';
import { publishedTables, reproduceRow } from '../../../src/studies/reproduce.js';
import { distance } from '../../support/close.js';
import { singleDomain } from '../../support/problems.js';

const rowOf = (table, label) => publishedTables[table].rows.find((row) => row.label === label);

async function iterationsOf(row) {
  const { status, iterations } = await reproduceRow(row);
  expect(status).toBe('converged');
  return iterations;
}

test.each([
  ['operators', 'V = x^2, Robin p = 44, fixed point, 2 subdomains', 1110],
  ['operators', 'V = x^2, Pade 2, m = 20, fixed point, 2 subdomains', 187],
  ['operators', 'V = x^2, Pade 2, m = 50, fixed point, 2 subdomains', 76],
  ['operators', 'V = x^2, Pade 2, m = 100, fixed point, 2 subdomains', 39],
  ['operators', 'V = x^2, potential 2, fixed point, 2 subdomains', 9],
  ['classical', 'V = x^2, classical, 10 subdomains', 64],
  ['classical', 'V = x^2, classical, 100 subdomains', 80],
  ['classical', 'V = x^2, classical, 500 subdomains', 336],
  ['classical', 'V = -5tx, classical, 10 subdomains', 17],
  ['classical', 'V = -5tx, classical, 100 subdomains', 72],
  ['preconditioned', 'f = -rho, preconditioned, 2 subdomains', 7],
  ['preconditioned', 'f = -rho, preconditioned, 10 subdomains', 11],
  ['preconditioned', 'f = -rho, preconditioned, 100 subdomains', 22],
])('%s: %s takes about %i', { timeout: 600_000 }, async (table, label, model) => {
  expect(Math.abs((await iterationsOf(rowOf(table, label))) - model)).toBeLessThanOrEqual(
    Math.max(2, 0.05 * model),
  );
});

describe('per step', () => {
  test('the tables have every p, for every case of the paper', () => {
    expect(
      ['per-step', 'per-step-preconditioned'].map((name) => publishedTables[name].rows.length),
    ).toEqual([60, 40]);
  });

  test.each(publishedTables['per-step'].rows)('$label is within 20% of the paper', async (row) => {
    const [least, most = least] = row.paper.split('-').map(Number);
    const iterations = await iterationsOf(row);
    expect(iterations).toBeGreaterThanOrEqual(0.8 * least);
    expect(iterations).toBeLessThanOrEqual(1.2 * most);
  });

  test.each(publishedTables['per-step-preconditioned'].rows)(
    '$label is within 1 of the model',
    async (row) => {
      const [few, many] = row.label.includes('rho') ? [4, 6] : [3, 4];
      const model = row.label.endsWith(' 2 subdomains') ? few : many;
      expect(Math.abs((await iterationsOf(row)) - model)).toBeLessThanOrEqual(1);
    },
  );
});

test.each(['robin', { kind: 'potential', order: 2 }])(
  "the direct method with %j solves the 1000 subdomains on which the paper's fixed point failed",
  async (transmission) => {
    const problem = rowOf('classical', 'V = x^2, classical, 1000 subdomains').problem(21000);
    const { final, summary } = await solve({
      ...problem,
      solver: { method: 'direct', subdomains: 1000, window: 500, transmission },
    });
    // Two impulses, d, and the commit.
    expect(summary).toMatchObject({ status: 'converged', iterations: 0, sweeps: 4 });
    expect(distance(final, (await solve(singleDomain(problem))).final)).toBeLessThan(1e-10);
  },
);
