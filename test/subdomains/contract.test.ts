import { describe, expect, test } from 'vitest';
import { finish } from '../../numerics/sliced.js';
import { buildLocalSolvers } from '../../subdomains/line/batches.js';
import { LineSolver } from '../../subdomains/line/line-solver.js';
import { Pieces } from '../../subdomains/line/pieces.js';
import { PivotedStepper } from '../../subdomains/line/pivoted-stepper.js';
import { createOperator } from '../../transmission/registry.js';
import { distance, expectClose, expectSameBits } from '../support/close.js';
import { denseSolution } from '../support/dense.js';
import { change, decompositionOf, lively, randomValues } from '../support/problems.js';
import { rememberingOperator } from '../support/remembering-operator.js';

const STEPS = 6;
const problem = change(lively, {
  'domain.x.cells': 20,
  'domain.boundary': { left: 'dirichlet', right: 'neumann' },
  'time.end': STEPS * lively.time.step,
});
const decomposition = decompositionOf(problem, [0, 5, 11, 15, 20]);
const STEP_LENGTH = 2 * 8;
const waveforms = (steps = STEPS) => new Float64Array(STEP_LENGTH * steps);
const each = [0, 1, 2, 3];

function pivoted(source, subdomain) {
  const { piece, system, initial } = source.assemble(subdomain);
  return new LineSolver(
    source,
    [piece],
    new PivotedStepper(system, initial, decomposition.equation),
  );
}

const builders = {
  'four lanes': (source) => finish(buildLocalSolvers(source, { from: 0, to: 4 })),
  'two lanes': (source) =>
    each.flatMap((from) => finish(buildLocalSolvers(source, { from, to: from + 1 }))),
  pivoted: (source) => each.map((subdomain) => pivoted(source, subdomain)),
};

const operators = {
  robin: createOperator,
  'a memory': (choice, context) =>
    choice.kind === 'robin' ? rememberingOperator() : createOperator(choice, context),
};

function open(builder, operator) {
  const solvers = builders[builder](new Pieces(decomposition, operators[operator]));
  for (const solver of solvers) solver.begin({ amplitude: 1, hasGain: false });
  const pass = (work) => {
    const outgoing = waveforms();
    for (const solver of solvers) finish(work(solver, outgoing));
    return outgoing;
  };
  return {
    sweep: (g, origin = 'committed', steps = STEPS) =>
      pass((solver, out) => solver.sweep(g, out, steps, origin)),
    commit: (g, from = 0, to = STEPS) => pass((solver, out) => solver.commit(g, out, { from, to })),
    field() {
      const buffers = { field: new Float64Array(42), shares: new Float64Array(8) };
      for (const solver of solvers) solver.observe(buffers);
      return buffers.field;
    },
  };
}

const pairs = Object.keys(builders).flatMap((builder) =>
  Object.keys(operators).map((operator) => [builder, operator]),
);

describe.each(pairs)('local solver: %s with %s', (builder, operator) => {
  const g = randomValues(STEP_LENGTH * STEPS, 1);

  test('a sweep can be repeated, and changes no state', () => {
    const local = open(builder, operator);
    local.commit(g);
    const before = local.field();
    const first = local.sweep(g);
    local.sweep(randomValues(g.length, 2), 'rest');
    expectSameBits(local.sweep(g), first);
    expectSameBits(local.field(), before);
  });

  test('R(g) = L g + d, also in a later window', () => {
    const local = open(builder, operator);
    local.commit(g);
    const response = local.sweep(g, 'rest');
    const sum = local.sweep(undefined).map((value, at) => value + response[at]);
    expectClose(local.sweep(g), sum, { relative: 1e-14 });
  });

  test('a commit sends what a sweep sends, and may be made in parts', () => {
    const [whole, parted] = [open(builder, operator), open(builder, operator)];
    const sent = whole.sweep(g);
    expectSameBits(whole.commit(g), sent);
    parted.commit(g, 0, 2);
    parted.sweep(g, 'rest');
    expectSameBits(
      parted.commit(g, 2, STEPS).subarray(2 * STEP_LENGTH),
      sent.subarray(2 * STEP_LENGTH),
    );
    expectSameBits(parted.field(), whole.field());
  });

  test('the fixed point of the sweep gives the single-domain solution', () => {
    const local = open(builder, operator);
    for (let window = 0; window < 2; window++) {
      let data = waveforms();
      for (let sweep = 0; sweep < 300; sweep++) data = local.sweep(data, 'committed', STEPS / 2);
      expect(distance(local.commit(data, 0, STEPS / 2), data)).toBeLessThan(1e-12);
    }
    expectClose(local.field(), denseSolution(problem).state, { absolute: 1e-13 });
  });
});

test('a subdomain has the same bits in two lanes and in four', () => {
  const g = randomValues(STEP_LENGTH * STEPS, 3);
  expectSameBits(open('two lanes', 'robin').sweep(g), open('four lanes', 'robin').sweep(g));
});

test('the far tail of a packet holds no subnormal numbers', () => {
  const tail = decompositionOf(
    change(lively, { 'domain.x': { from: 0, to: 400, cells: 4000 }, initial: 'exp(-x^2)' }),
    1,
  );
  const [solver] = finish(buildLocalSolvers(new Pieces(tail), { from: 0, to: 1 }));
  const buffers = { field: new Float64Array(8002), shares: new Float64Array(2) };
  solver.begin(solver.survey);
  finish(solver.commit(waveforms(40), waveforms(40), { from: 0, to: 40 }));
  solver.observe(buffers);
  expect(buffers.field.subarray(2).filter((value) => Math.abs(value) < 1e-150)).toHaveLength(0);
});
