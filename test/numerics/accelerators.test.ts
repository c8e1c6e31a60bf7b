import { complex, identity, lusolve, multiply, subtract } from 'mathjs';
import { describe, expect, test } from 'vitest';
import { accelerators } from '../../numerics/accelerators/registry.js';
import { expectClose, flat } from '../support/close.js';
import { toComplexList, zeros } from '../support/dense.js';
import { randomValues } from '../support/problems.js';

const SIZE = 6;
const d = toComplexList(randomValues(2 * SIZE, 77));
const randomMatrix = (size) =>
  d.map((_, row) => multiply(size, toComplexList(randomValues(2 * SIZE, 991 * (row + 1) ** 2))));

/** Iterates on x = L x + d + extra(x), and counts the updates of x. */
async function iterate(name, L, { memory = accelerators[name].memory, extra } = {}) {
  const apply = (x) =>
    Float64Array.from(flat(subtract(toComplexList(x), multiply(L, toComplexList(x)))));
  const residualOf = (x) =>
    apply(x).map((value, at) => flat(d)[at] - value + (extra?.(x, at) ?? 0));
  let iterations = 0;
  const problem = {
    length: 2 * SIZE,
    isAffine: !extra,
    apply: async (x, result) => result.set(apply(x)),
    carryOn: async (estimate) => estimate > 1e-12 && ++iterations < 500,
  };
  const cycle = accelerators[name].start(problem, memory);
  const x = new Float64Array(2 * SIZE);
  for (; Math.hypot(...residualOf(x)) > 1e-11 && iterations < 500; iterations++)
    await cycle(x, residualOf(x));
  return { x, iterations, residual: Math.hypot(...residualOf(x)) };
}

const exact = (L) =>
  lusolve(subtract(identity(SIZE).toArray(), L), d).map(([value]) => complex(value));

describe.each(Object.keys(accelerators))('accelerator: %s', (name) => {
  test('solves a contraction', async () => {
    const L = randomMatrix(0.3);
    expectClose((await iterate(name, L)).x, exact(L), { absolute: 1e-10 });
  });

  test('solves L = 0 in one iteration, with no 0/0', async () => {
    const { x, iterations } = await iterate(name, zeros(SIZE));
    expect(iterations).toBe(1);
    expectClose(x, d, { absolute: 1e-14 });
  });

  test('stays finite if there is no solution', async () => {
    expect((await iterate(name, identity(SIZE).toArray())).x.every(Number.isFinite)).toBe(true);
  });
});

test.each([
  ['gmres', SIZE],
  ['bicgstab', SIZE + 1],
  ['anderson', SIZE + 2],
])('%s ends within %i iterations where the plain iteration diverges', async (name, most) => {
  const L = randomMatrix(1);
  const { x, iterations } = await iterate(name, L);
  expect((await iterate('none', L)).residual).toBeGreaterThan(1);
  expect(iterations).toBeLessThanOrEqual(most);
  expectClose(x, exact(L), { absolute: 1e-9 });
});

test.each(['gmres', 'anderson'])('%s with a short memory still converges', async (name) => {
  const L = randomMatrix(0.3);
  expectClose((await iterate(name, L, { memory: 2 })).x, exact(L), { absolute: 1e-10 });
});

test('Aitken is exact after one plain step if every error shrinks by the same complex factor', async () => {
  const L = multiply(complex(0.6, 0.75), identity(SIZE).toArray());
  expect((await iterate('aitken', L)).iterations).toBe(2);
});

test.each(['anderson', 'aitken'])('%s speeds up a map with no complex derivative', async (name) => {
  const L = multiply(complex(0.8, 0), identity(SIZE).toArray());
  const extra = (x, at) =>
    -0.001 * (x[at] ** 2 + x[at ^ 1] ** 2) * x[at] + (at % 2 ? -0.05 : 0.05) * x[at];
  const [fast, plain] = [await iterate(name, L, { extra }), await iterate('none', L, { extra })];
  expectClose(fast.x, plain.x, { absolute: 1e-9 });
  expect(fast.iterations).toBeLessThan(plain.iterations / 2);
});
