// The operators against the sums of Besse and Xing, written out term by term with mathjs.

import { add, complex, divide, exp, multiply, sqrt, subtract } from 'mathjs';
import { describe, expect, test } from 'vitest';
import { HalfOrder } from '../../transmission/half-order.js';
import { expectClose } from '../support/close.js';
import { toComplexList } from '../support/dense.js';
import { applyOperator, CONTEXT, operatorOf } from '../support/operators.js';
import { randomValues } from '../support/problems.js';

const STEPS = 300;
const traces = randomValues(2 * STEPS, 5);
const v = toComplexList(traces);
const turn = (angle) => exp(complex(0, angle));

// In the units of the paper, where the kinetic coefficient is 1.
const dt = CONTEXT.kinetic * CONTEXT.timeStep;
const V = v.map((_, n) => 40 * Math.cos(n / 30));
const slope = v.map((_, n) => 90 * Math.sin(n / 50 - 1));
const sites = (n) => ({
  potential: { re: CONTEXT.kinetic * V[n], im: 0 },
  slope: { re: CONTEXT.kinetic * slope[n], im: 0 },
});

const alpha = [1, 1];
for (let k = 2; k < STEPS; k++) alpha.push(k % 2 ? alpha[k - 1] : (alpha[k - 2] * (k - 1)) / k);
const convolve = (weight, values) =>
  values.map((_, n) =>
    values
      .slice(0, n + 1)
      .reduce((sum, value, s) => sum.add(value.mul(weight(n - s))), complex(0, 0)),
  );
const halfDerivative = (values) =>
  convolve((k) => Math.sqrt(2 / dt) * (-1) ** k * alpha[k], values);
const halfIntegral = (values) => convolve((k) => Math.sqrt(dt / 2) * alpha[k], values);
const integral = (values) => convolve((k) => (k === 0 ? dt / 2 : dt), values);
const times = (factor, values) => values.map((value, n) => multiply(factor(n), value));

function expectOperator(choice, expected) {
  expectClose(applyOperator(operatorOf(choice), traces, sites), expected, { relative: 1e-12 });
}

test('the potential strategy', () => {
  const second = times(() => turn(-Math.PI / 4), halfDerivative(v));
  const third = add(
    second,
    times((n) => turn(Math.PI / 4).mul(V[n] / 2), halfIntegral(v)),
  );
  const fourth = add(
    third,
    times((n) => complex(0, slope[n] / 4), integral(v)),
  );
  [second, third, fourth].forEach((expected, index) =>
    expectOperator({ kind: 'potential', order: index + 2 }, expected),
  );
});

test('the gauge change', () => {
  const theta = integral(V.map((value) => complex(value, 0))).map(({ re }) => re);
  const r = slope.map((value) => Math.sqrt(Math.abs(value)) / 2);
  const gauged = times((n) => turn(theta[n]), v);
  const second = times((n) => turn(-Math.PI / 4 - theta[n]), halfDerivative(gauged));
  const extra = times(
    (n) => turn(Math.PI / 2 - theta[n]).mul(Math.sign(slope[n]) * r[n]),
    integral(times((n) => r[n], gauged)),
  );
  expectOperator({ kind: 'gauge', order: 2 }, second);
  expectOperator({ kind: 'gauge', order: 4 }, add(second, extra));
});

/** The ratio S v/v that a growing wave vₙ = zⁿ settles to, and the symbol i∂t of the midpoint rule. */
function symbolOf(operator, site, z = turn(-0.3).mul(1.2)) {
  const wave = Array.from({ length: 250 }, (_, n) => z.pow(n));
  const image = applyOperator(
    operator,
    wave.flatMap(({ re, im }) => [re, im]),
    site,
  );
  const omega = multiply(complex(0, 2 / dt), divide(z.sub(1), z.add(1)));
  return { ratio: divide(complex(...image.slice(-2)), wave.at(-1)), omega };
}

describe.each([0, Math.PI / 4, Math.PI / 2])('Padé with the rotation %d', (rotation) => {
  test.each([2, 4])('of order %i tends to the symbol −i√(i∂t − V) − ∂nV/(4(i∂t − V))', (order) => {
    const { ratio, omega } = symbolOf(
      operatorOf({ kind: 'pade', order, terms: 400, rotation }),
      sites(0),
    );
    const shifted = subtract(omega, V[0]);
    const expected = subtract(
      multiply(complex(0, -1), sqrt(shifted)),
      divide(order === 4 ? slope[0] / 4 : 0, shifted),
    );
    expectClose(ratio, expected, { relative: 1e-10 });
  });
});

test('the transparent operator tends to the gauge-free root as the grid is refined', () => {
  const fine = { ...CONTEXT, cellWidth: 1e-7 };
  const { ratio, omega } = symbolOf(
    operatorOf({ kind: 'transparent' }, fine, sites(0).potential),
    sites(0),
  );
  expectClose(ratio, multiply(complex(0, -1), sqrt(subtract(omega, V[0]))), { relative: 1e-10 });
});

test('the gauge stays finite under an absorbing potential', () => {
  const absorbing = { potential: { re: 5, im: -1000 }, slope: { re: 1, im: -9 } };
  expect(
    applyOperator(operatorOf({ kind: 'gauge', order: 4 }), traces, absorbing).every(
      Number.isFinite,
    ),
  ).toBe(true);
});

test('the derivative of order ½ undoes the integral, and two integrals make the trapezoidal rule', () => {
  const apply = (sum, values) => {
    const half = new HalfOrder();
    return values.map((value) => {
      const past = half[sum]().re;
      half.record({ re: value, im: 0 });
      return value + past;
    });
  };
  const impulse = Array.from({ length: 1000 }, (_, step) => Number(step === 0));
  const once = apply('integralPast', impulse);
  expectClose(apply('derivativePast', once), impulse, { absolute: 1e-13 });
  expectClose(
    apply('integralPast', once),
    impulse.map((value) => 2 - value),
    { absolute: 1e-13 },
  );
});
