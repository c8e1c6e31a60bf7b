import { expect, test } from 'vitest';
import { fitCostModel, fitRankModel, PHASES } from '../../../src/studies/cost-model.js';
import { expectClose } from '../../support/close.js';

const IDLE = { setup: 0, local: 0, interface: 0, waiting: 0, output: 0 };

/** The formulas of docs/studies.md, with known coefficients. */
function phasesAt({ threads: p, subdomains, load: n }, { growth, workers }) {
  const work = n * p ** growth;
  const once = p > 1 ? workers : 0;
  const local = work * (0.4 + 9 / p) + once / 2;
  const busiest = Math.ceil(subdomains / p);
  return {
    setup: n * (0.2 + 0.7 / p) + once,
    local,
    interface: work * 0.05,
    waiting: local * (busiest / (subdomains / p) - 1) + (work * 0.3 * Math.log2(p)) / p,
    output: n * (0.03 + 0.1 / p) + once / 10,
    sweeps: 12 * p ** growth,
  };
}

const strong = (threads) => ({ threads, subdomains: 50, load: 1 });
const weak = (threads) => ({ threads, subdomains: 3 * threads, load: threads });
const valuesOf = (phases) => PHASES.map((phase) => phases[phase]);

test.each([
  ['strong scaling on 1 and 2', strong, [1, 2], { growth: 0, workers: 0 }],
  ['strong scaling on 2, 3 and 8', strong, [2, 3, 8], { growth: 0, workers: 0 }],
  ['strong scaling with a price for workers', strong, [1, 2, 3, 4], { growth: 0, workers: 0.08 }],
  ['weak scaling on 1 and 2', weak, [1, 2], { growth: 0, workers: 0 }],
  ['weak scaling with growing sweeps', weak, [1, 2, 4], { growth: 0.6, workers: 0.08 }],
])('it recovers the phases of %s', (_, scaleOf, counts, known) => {
  const samples = counts.map(scaleOf).map((scale) => ({ ...scale, ...phasesAt(scale, known) }));
  const model = fitCostModel(samples);
  for (const scale of [7, 16, 48].map(scaleOf))
    expectClose(valuesOf(model(scale)), valuesOf(phasesAt(scale, known)), { relative: 1e-12 });
});

function fitPhase(phase, scaleOf, secondsByThreads) {
  const samples = Object.entries(secondsByThreads).map(([threads, seconds]) => ({
    ...scaleOf(Number(threads)),
    ...IDLE,
    sweeps: 1,
    [phase]: seconds,
  }));
  return (threads) => fitCostModel(samples)(scaleOf(threads))[phase];
}

test('the start of the workers is paid once, whatever the threads and the load', () => {
  const seconds = { 1: 0.01, 2: 0.09 };
  expect(fitPhase('setup', strong, seconds)(16)).toBeCloseTo(0.09, 12);
  expect(fitPhase('setup', weak, seconds)(16)).toBeCloseTo(16 * 0.01 + 0.07, 12);
});

test('a gain beyond the threads does not lead to a negative time', () => {
  // With a = 0, b = Σ(y/p) / Σ(1/p²).
  expect(fitPhase('local', strong, { 1: 10, 2: 4 })(50)).toBeCloseTo(12 / 1.25 / 50, 12);
});

test('noise is averaged', () => {
  expect(fitPhase('interface', strong, { 1: 1, 2: 3, 4: 2 })(8)).toBeCloseTo(2, 12);
});

test('phases that take no time are predicted to take none', () => {
  const samples = [1, 2].map((threads) => ({ ...strong(threads), ...IDLE, sweeps: 0 }));
  expect(fitCostModel(samples)(strong(8))).toEqual(IDLE);
});

test.each([
  ['strong', (ranks) => ({ ranks, threads: ranks, subdomains: 1400, load: 1 })],
  ['weak', (ranks) => ({ ranks, threads: ranks, subdomains: 100 * ranks, load: ranks })],
])('the model over ranks finds the coefficients of %s scaling', (_name, scaleOf) => {
  const local = ({ ranks, load }) => (8 * load) / ranks;
  const imbalance = ({ ranks, subdomains }) =>
    Math.ceil(subdomains / ranks) / (subdomains / ranks) - 1;
  const secondsAt = (scale) => ({
    setup: 0.1 + (0.6 * scale.load) / scale.ranks,
    local: local(scale),
    interface: 0.2 * scale.load * (2 / scale.ranks + scale.ranks / scale.subdomains),
    waiting: local(scale) * (imbalance(scale) + 0.01 * Math.log2(scale.ranks)),
    output: 0.05,
  });
  const model = fitRankModel(
    [1, 2, 4].map(scaleOf).map((scale) => ({ ...scale, ...secondsAt(scale), sweeps: 50 })),
  );
  const expected = secondsAt(scaleOf(256));
  expected.waiting += 50 * 4 * 8 * 5e-6;
  expectClose(valuesOf(model(scaleOf(256))), valuesOf(expected), { relative: 1e-10 });
});
