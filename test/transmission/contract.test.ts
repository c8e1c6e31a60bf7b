import { describe, expect, test } from 'vitest';
import { endOperators } from '../../transmission/registry.js';
import { expectClose, expectSameBits } from '../support/close.js';
import { applyOperator, CONTEXT, operatorChoices, operatorOf } from '../support/operators.js';
import { randomValues } from '../support/problems.js';
import { rememberingOperator } from '../support/remembering-operator.js';

const site = { potential: { re: 3, im: -0.5 }, slope: { re: 2, im: 0 } };
const free = { potential: { re: 0, im: 0 }, slope: { re: 0, im: 0 } };

const others = [
  { kind: 'neumann' },
  { kind: 'background', wavenumber: 2 },
  { kind: 'transparent', exterior: 'rebuilt' },
];

/** They read the wave or the clock, so only runs can test them: see `test/src/boundaries/`. */
const BOUND_TO_A_RUN = ['relay', 'advective', 'transport'];

const operators = [
  ...[...operatorChoices, ...others].map((choice) => [
    JSON.stringify(choice),
    () => operatorOf(choice),
  ]),
  ['an operator with memory', rememberingOperator],
];

test('every operator is in this contract', () => {
  const kinds = [...operatorChoices, ...others].map(({ kind }) => kind);
  expect(new Set([...kinds, ...BOUND_TO_A_RUN])).toEqual(new Set(Object.keys(endOperators)));
});

describe.each(operators)('boundary operator: %s', (_name, create) => {
  // Long enough for several levels of transforms.
  const traces = randomValues(2 * 700, 1);

  test('a saved memory can be restored many times, whatever was tried in between', () => {
    const [operator, untried] = [create(), create()];
    for (const one of [operator, untried]) applyOperator(one, randomValues(2 * 201, 2), site);
    const memory = operator.save?.();
    for (const seed of [3, 4]) {
      applyOperator(operator, randomValues(2 * 900, seed), free);
      operator.restore?.(memory);
    }
    expectSameBits(applyOperator(operator, traces, site), applyOperator(untried, traces, site));
  });

  test('a memory is plain data, which another operator can take up', () => {
    const [operator, other] = [create(), create()];
    applyOperator(operator, randomValues(2 * 301, 2), site);
    other.restore?.(structuredClone(operator.save()));
    expectSameBits(applyOperator(other, traces, site), applyOperator(operator, traces, site));
  });

  test('asking for terms changes nothing', () => {
    const [asked, other] = [create(), create()];
    for (const one of [asked, other]) applyOperator(one, traces, site);
    asked.terms(free);
    expect(asked.terms(site)).toEqual(other.terms(site));
  });

  test('does not change in time, as the interface matrix needs', () => {
    const delayed = applyOperator(create(), Float64Array.of(0, 0, 0, 0, 0, 0, ...traces), site);
    expectClose(delayed.slice(6), applyOperator(create(), traces, site), { relative: 1e-13 });
  });

  test('lets no mass in from free space: Σ Im(v̄ S v) ≤ 0', () => {
    const image = applyOperator(create(), traces, free);
    let inflow = 0;
    for (let at = 0; at < traces.length; at += 2)
      inflow += traces[at] * image[at + 1] - traces[at + 1] * image[at];
    expect(inflow).toBeLessThanOrEqual(0);
  });
});

test('the automatic Robin parameter is √(2/(aΔt))', () => {
  expect(endOperators.robin.resolve({}, CONTEXT)).toEqual({ p: 20 });
});
