import { describe, expect, test } from 'vitest';
import { createOperator, endOperators, resolveOperator } from '../../transmission/registry.js';
import { expectClose } from '../support/close.js';
import { randomValues } from '../support/problems.js';
import { rememberingOperator } from '../support/remembering-operator.js';

const context = { kinetic: 0.5, timeStep: 0.01 };

const operators = [
  ...Object.keys(endOperators).map((kind) => [kind, () => createOperator({ kind }, context)]),
  ['an operator with memory', rememberingOperator],
];

/** S v for a sequence of traces. */
function apply(operator, traces) {
  const { present } = operator;
  const result = [];
  for (let at = 0; at < traces.length; at += 2) {
    const [re, im] = traces.subarray(at);
    const past = operator.past();
    result.push(
      present.re * re - present.im * im + past.re,
      present.re * im + present.im * re + past.im,
    );
    operator.record(re, im);
  }
  return result;
}

describe.each(operators)('boundary operator: %s', (_name, create) => {
  const traces = randomValues(20, 1);

  test('a saved memory can be restored many times', () => {
    const operator = create();
    apply(operator, randomValues(8, 2));
    const memory = operator.save();
    const first = apply(operator, traces);
    for (let repeat = 0; repeat < 2; repeat++) {
      operator.restore(memory);
      expect(apply(operator, traces)).toEqual(first);
    }
  });

  test('does not change in time, as the interface matrix needs', () => {
    const delayed = apply(create(), Float64Array.of(0, 0, 0, 0, ...traces));
    expectClose(delayed, [0, 0, 0, 0, ...apply(create(), traces)], { absolute: 0 });
  });

  test('lets no mass in: Σ Im(v̄ S v) ≤ 0', () => {
    const image = apply(create(), traces);
    let inflow = 0;
    for (let at = 0; at < traces.length; at += 2)
      inflow += traces[at] * image[at + 1] - traces[at + 1] * image[at];
    expect(inflow).toBeLessThanOrEqual(0);
  });
});

test('the automatic Robin parameter is √(2/(aΔt))', () => {
  expect(resolveOperator({ kind: 'robin' }, context)).toEqual({ kind: 'robin', p: 20 });
});
