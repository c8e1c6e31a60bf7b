import { describe, expect, test } from 'vitest';
import { finish } from '../../numerics/sliced.js';
import { buildLocalSolvers, pivotedSolver, plainSolver } from '../../subdomains/line/batches.js';
import { Pieces } from '../../subdomains/line/pieces.js';
import { endOperators } from '../../transmission/registry.js';
import { distance, expectClose, expectSameBits } from '../support/close.js';
import { denseSolution } from '../support/dense.js';
import {
  change,
  decompositionOf,
  equationKinds,
  lively,
  randomValues,
} from '../support/problems.js';
import { rememberingOperator } from '../support/remembering-operator.js';

const STEPS = 6;
const STEP_LENGTH = 2 * 8;
const waveforms = (steps = STEPS) => new Float64Array(STEP_LENGTH * steps);
const each = [0, 1, 2, 3];
const table = { ...endOperators, remembering: { create: rememberingOperator } };

const problemOf = (kind) =>
  change(equationKinds[kind], {
    'domain.x.cells': 20,
    'domain.boundary': { left: 'dirichlet', right: 'neumann' },
    'time.end': STEPS * lively.time.step,
  });
const references = {};

const builders = {
  'four lanes': (source) => finish(buildLocalSolvers(source, [0, 1, 2, 3])),
  'two lanes': (source) => each.flatMap((from) => finish(buildLocalSolvers(source, [from]))),
  pivoted: (source) => each.map((subdomain) => pivotedSolver(source, subdomain)),
  plain: (source) => each.map((subdomain) => plainSolver(source, subdomain)),
};

const joinings = {
  robin: { overlap: 0, joints: [{ own: { kind: 'robin', p: 9 } }] },
  'a memory': { overlap: 0, joints: [{ own: { kind: 'remembering' } }] },
  'a memory and overlap': { overlap: 1, joints: [{ own: { kind: 'remembering' } }] },
  'values and overlap': { overlap: 3, joints: [{ own: { kind: 'dirichlet' } }] },
};

function open(builder, kind, joining) {
  const decomposition = {
    ...decompositionOf(problemOf(kind), [0, 5, 11, 15, 20]),
    ...joinings[joining],
  };
  const solvers = builders[builder](new Pieces(decomposition, table));
  for (const solver of solvers) solver.begin({ amplitude: 1, hasGain: false });
  const pass = (incoming, [start, from, to], work) => {
    const outgoing = waveforms();
    for (const solver of solvers) finish(work(solver, { start, from, to, incoming, outgoing }));
    return outgoing;
  };
  return {
    sweep: (g, origin = 'committed', from = 0, to = STEPS) =>
      pass(g, [from, from, to], (solver, passage) => solver.sweep(passage, origin)),
    commit: (g, from = 0, to = STEPS, start = 0) =>
      pass(g, [start, from, to], (solver, passage) => solver.commit(passage)),
    linearise(step) {
      const map = { source: waveforms(1), responses: [waveforms(1), waveforms(1)] };
      for (const solver of solvers) solver.linearise(step, map);
      return map;
    },
    correct: (step, g) => Math.max(...solvers.map((solver) => solver.correct(step, g))),
    field() {
      const buffers = { field: new Float64Array(42), shares: new Float64Array(8) };
      for (const solver of solvers) solver.observe(buffers, 0, 'state');
      return buffers.field;
    },
  };
}

const cases = Object.keys(builders).flatMap((builder) =>
  Object.keys(equationKinds)
    .filter((kind) => builder !== 'pivoted' || kind.endsWith('V(x)'))
    .flatMap((kind) => Object.keys(joinings).map((joining) => [builder, kind, joining])),
);

const g = randomValues(STEP_LENGTH * STEPS, 1);

describe.each(cases)('local solver: %s, %s, with %s', (builder, kind, joining) => {
  const start = () => open(builder, kind, joining);

  test('a sweep can be repeated, and changes no state', () => {
    const local = start();
    local.commit(g, 0, 2);
    const before = local.field();
    const first = local.sweep(g, 'committed', 2);
    local.sweep(randomValues(g.length, 2), 'rest', 2);
    local.linearise(2);
    expectSameBits(local.sweep(g, 'committed', 2), first);
    expectSameBits(local.field(), before);
  });

  test('the map of one step, once corrected, gives the sweep', () => {
    const local = start();
    local.commit(g, 0, 2);
    // 1 at every left port, and 2 at every right port.
    const data = waveforms(1).map((_, at) => [1, 0, 2, 0][at % 4]);
    const image = local.sweep(data, 'committed', 2, 3).subarray(0, STEP_LENGTH);
    if (kind.endsWith('midpoint')) while (local.correct(2, data) > 1e-15);
    const { source, responses } = local.linearise(2);
    expectClose(
      source.map((value, at) => value + responses[0][at] + 2 * responses[1][at]),
      image,
      { relative: 1e-12 },
    );
  });

  test('a commit sends what a sweep sends, and may be made in parts', () => {
    const [whole, parted] = [start(), start()];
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
    const local = start();
    for (const from of [0, STEPS / 2]) {
      let data = waveforms();
      for (let sweep = 0; sweep < 300; sweep++)
        data = local.sweep(data, 'committed', from, from + STEPS / 2);
      expect(distance(local.commit(data, from, from + STEPS / 2, from), data)).toBeLessThan(1e-12);
    }
    references[kind] ??= denseSolution(problemOf(kind)).state;
    // A nonlinear midpoint step is itself solved to 1e-13.
    expectClose(local.field(), references[kind], {
      absolute: (kind.endsWith('midpoint') ? STEPS : 1) * 1e-13,
    });
  });
});

test.each(cases.filter(([, kind]) => !kind.startsWith('f')))(
  '%s, %s, with %s: R(g) = L g + d, also in a later window',
  (...which) => {
    const local = open(...which);
    local.commit(g, 0, 2);
    const response = local.sweep(g, 'rest', 2);
    const sum = local.sweep(undefined, 'committed', 2).map((value, at) => value + response[at]);
    expectClose(local.sweep(g, 'committed', 2), sum, { relative: 1e-14 });
  },
);

test.each(Object.keys(equationKinds))(
  'with %s, a subdomain has the same bits in two lanes and in four',
  (kind) => {
    expectSameBits(
      open('two lanes', kind, 'robin').sweep(g),
      open('four lanes', kind, 'robin').sweep(g),
    );
  },
);

test.each(['x', 't*x/9 - i'])(
  'with V = %s, the far tail of a packet holds no subnormal numbers',
  (potential) => {
    const changes = {
      'domain.x': { from: 0, to: 400, cells: 4000 },
      initial: 'exp(-x^2)',
      'equation.potential': potential,
    };
    const [solver] = finish(
      buildLocalSolvers(new Pieces(decompositionOf(change(lively, changes), 1), table), [0]),
    );
    const buffers = { field: new Float64Array(8002), shares: new Float64Array(2) };
    solver.begin(solver.survey);
    finish(solver.commit({ start: 0, from: 0, to: 40, outgoing: waveforms(40) }));
    solver.observe(buffers, 40, 'state');
    expect(buffers.field.subarray(2).filter((value) => Math.abs(value) < 1e-150)).toHaveLength(0);
  },
);
