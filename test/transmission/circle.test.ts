import { expect, test } from 'vitest';
import { operatorOnMode } from '../../transmission/circle.js';
import { applyOperator, operatorOf } from '../support/operators.js';
import { over, polar, times, within } from '../support/waves.js';

const [RADIUS, MODE, WAVENUMBER] = [10, 3, 2];
const [STEP, STEPS] = [0.1, 800];

/** −k H′(kR)/H(kR), by Hankel's series, whose least term at kR = 20 is far below rounding. */
function hankelSymbol() {
  const z = WAVENUMBER * RADIUS;
  const [sum, slope] = [
    [1, 0],
    [0, 0],
  ];
  let term = [1, 0];
  for (let power = 1; power < 25; power++) {
    term = times(term, [0, (4 * MODE ** 2 - (2 * power - 1) ** 2) / (8 * power * z)]);
    for (const part of [0, 1]) {
      sum[part] += term[part];
      slope[part] -= (power * term[part]) / z;
    }
  }
  const [re, im] = over(slope, sum);
  return [-WAVENUMBER * (re - 1 / (2 * z)), -WAVENUMBER * (im + 1)];
}

/** S v / v for a wave that was switched on slowly, and has the frequency k² under the midpoint rule. */
function symbolOf(order, curvature) {
  const context = { kinetic: 1, timeStep: STEP, cellWidth: 0.01, massCoupling: 0 };
  const { operator, site } = operatorOnMode(
    { kinetic: 1, curvature, potential: 0, tangential: (MODE / RADIUS) ** 2 },
    (potential) => operatorOf({ kind: 'potential', order }, context, potential),
  );
  const turn = 2 * Math.atan((WAVENUMBER ** 2 * STEP) / 2);
  const traces = Array.from({ length: STEPS }, (_, step) =>
    polar(1 + Math.tanh((step - STEPS / 2) / 30), -turn * step),
  );
  return over(applyOperator(operator, traces.flat(), site).slice(-2), traces.at(-1));
}

test.each([
  ['D½', 2, 0, 5.6e-2],
  ['κ/2', 2, 1 / RADIUS, 2.2e-2],
  ['I½', 3, 1 / RADIUS, 1.1e-3],
  ['I', 4, 1 / RADIUS, 3.9e-5],
])(
  'the terms up to %s come this near to the symbol of a circle',
  (_term, order, curvature, error) => {
    const [[re, im], exact] = [symbolOf(order, curvature), hankelSymbol()];
    expect(Math.hypot(re - exact[0], im - exact[1])).toEqual(within(0.05, error));
  },
);
