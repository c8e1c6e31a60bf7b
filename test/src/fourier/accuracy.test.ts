import { describe, expect, test } from 'vitest';
import { expectClose } from '../../support/close.js';
import { measureBy, solveBy } from '../../support/fourier.js';
import { finalError, polar, times } from '../../support/waves.js';

describe.each([
  ['periodic', 'exp(6i*pi*x)', 6 * Math.PI, (angle) => polar(1, angle)],
  ['dirichlet', 'sin(3*pi*x)', 3 * Math.PI, (angle) => polar(Math.sin(angle), 0)],
  ['neumann', 'cos(3*pi*x)', 3 * Math.PI, (angle) => polar(Math.cos(angle), 0)],
  [{ right: 'neumann' }, 'sin(2.5*pi*x)', 2.5 * Math.PI, (angle) => polar(Math.sin(angle), 0)],
  [{ left: 'neumann' }, 'cos(2.5*pi*x)', 2.5 * Math.PI, (angle) => polar(Math.cos(angle), 0)],
])('a mode between the ends %j', (boundary, initial, k, shape) => {
  test.each([8, 21, 67])('is exact on %i cells, and so are its mass and energy', async (cells) => {
    const result = await solveBy('strang', {
      equation: { kinetic: 0.7, potential: 3 },
      domain: { x: { from: 0, to: 1, cells }, boundary },
      initial,
      time: { end: 0.1, step: 0.05 },
    });
    const frequency = 0.7 * k * k + 3;
    const exact = (x, t) => times(shape(k * x), polar(1, -frequency * t));
    const mass = boundary === 'periodic' ? 1 : 0.5;
    expect(result.x.length).toBe(boundary === 'periodic' ? cells : cells + 1);
    expect(finalError(result, exact)).toBeLessThan(1e-13);
    expectClose(result.summary.mass, mass, { relative: 1e-13 });
    expectClose(result.summary.energy, mass * frequency, { relative: 1e-13 });
  });
});

test('a soliton has its mass and energy to rounding, and keeps the mass', async () => {
  const seen = await measureBy('strang', {
    equation: { nonlinearity: '-2*rho' },
    domain: { x: { from: -32, to: 32, cells: 480 }, boundary: 'periodic' },
    initial: 'sech(x) * exp(2i*x)',
    time: { end: 1, step: 0.01 },
  });
  expectClose(seen[0].energy, 8 - 2 / 3, { relative: 1e-13 });
  for (const { mass } of seen) expectClose(mass, 2, { relative: 1e-13 });
});

// u = A(t) exp(−x²/2 + i sin(t) x) solves i u_t = −u_xx + W u if W = REAL + FLOW + LOSS. Each case
// shares W out between V and f in its own way, with ρ = A² exp(−x²).
const REAL = 'x^2 - 1 - sin(t)^2 - cos(t)*x';
const FLOW = '-2i*sin(t)*x';
const driven = (x) => polar(Math.exp(-0.3 - (x * x) / 2), Math.sin(1) * x);
const LOSS = '-0.3i';
const RHO = 'exp(-0.6*t - x^2)';

// u = sech(x − 2t²) exp(iθ) is a soliton in the uniform field V = −2x.
const falling = (x) => polar(1 / Math.cosh(x - 2), 2 * x + 1 - 4 / 3);

/** ρ′ = −2ρ² and θ′ = −ρ, where u does not depend on x. */
const uniform = () => polar(3 ** -0.5, -Math.log(3) / 2);

const GAUSSIAN = 'exp(-x^2/2)';
const CASES = [
  ['a steady V', { potential: 'x^2' }, GAUSSIAN, (x) => polar(Math.exp((-x * x) / 2), -1)],
  ['a real V and f', { potential: '-2*x', nonlinearity: '-2*rho' }, 'sech(x)', falling],
  ['a complex V(t)', { potential: `${REAL} + ${FLOW} + ${LOSS}` }, GAUSSIAN, driven],
  [
    'a complex V(t) with a real f(t)',
    { potential: `${REAL} + ${FLOW} + ${LOSS} - (1+t)*${RHO}`, nonlinearity: '(1+t)*rho' },
    GAUSSIAN,
    driven,
  ],
  [
    'a complex f(t)',
    { potential: REAL, nonlinearity: `${FLOW} + ${LOSS} + (1 - 0.5i)*(rho - ${RHO})` },
    GAUSSIAN,
    driven,
  ],
  [
    'a steady absorbing V with a real f',
    { potential: 'x^2 - 0.3i', nonlinearity: `rho - ${RHO}` },
    GAUSSIAN,
    (x) => polar(Math.exp(-0.3 - (x * x) / 2), -1),
  ],
];

describe.each([
  ['lie', 1],
  ['strang', 2],
  ['yoshida', 4],
])('%s', (scheme, order) => {
  async function measuredOrder(equation, initial, exact, x) {
    const errorAt = async (step) => {
      const domain = { x, boundary: 'periodic' };
      const time = { end: 1, step };
      return finalError(await solveBy(scheme, { equation, domain, initial, time }), exact);
    };
    return Math.log2((await errorAt(1 / 100)) / (await errorAt(1 / 200)));
  }

  test.each(CASES)(`has the order ${order} for %s`, async (_, equation, initial, exact) => {
    const x =
      initial === GAUSSIAN ? { from: -9, to: 9, cells: 64 } : { from: -24, to: 28, cells: 320 };
    expectClose(await measuredOrder(equation, initial, exact, x), order, { absolute: 0.1 });
  });

  test('has at least that order for a nonlinear loss', async () => {
    const equation = { nonlinearity: (rho) => ({ re: rho, im: -rho }) };
    const measured = await measuredOrder(equation, 1, uniform, { from: 0, to: 1, cells: 1 });
    expect(measured).toBeGreaterThan(order - 0.1);
  });

  test('asks for V only within the run, and takes a switch between two steps exactly', async () => {
    const result = await solveBy(scheme, {
      equation: { potential: (x, t) => (t < 0 || t > 1 ? NaN : t < 0.5 ? 1 : 3) },
      domain: { x: { from: 0, to: 1, cells: 4 }, boundary: 'neumann' },
      initial: 1,
      time: { end: 1, step: 0.25 },
    });
    expect(finalError(result, () => polar(1, -2))).toBeLessThan(1e-14);
  });
});
