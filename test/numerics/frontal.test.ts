// A solution is chosen and multiplied by the matrix, entry by entry. The condensed system must hold
// for it, and substitution must give it back.

import { expect, test } from 'vitest';
import { Arena } from '../../numerics/frontal/arena.js';
import { GridSystem, gridSystemBytes, keptNodes } from '../../numerics/frontal/grid-system.js';
import {
  MergedSystem,
  mergedSystemBytes,
  MOST_SYSTEM_BYTES,
} from '../../numerics/frontal/merged-system.js';
import { uniformValues } from '../../numerics/random.js';
import { finish } from '../../numerics/sliced.js';
import { randomValues } from '../support/problems.js';

function sidesOf(bits) {
  return [1, 2, 4, 8].map((bit) => (bits & bit) !== 0);
}

function range(length) {
  return Int32Array.from({ length }, (_, index) => index);
}

function addProduct(sums, row, entries, entry, values, column) {
  const re = entries[2 * entry];
  const im = entries[2 * entry + 1];
  sums[2 * row] += re * values[2 * column] - im * values[2 * column + 1];
  sums[2 * row + 1] += re * values[2 * column + 1] + im * values[2 * column];
}

function blocksTimes(unknowns, blocks, values) {
  const sums = new Float64Array(values.length);
  unknowns.forEach((list, block) => {
    list.forEach((row, i) => {
      list.forEach((column, j) =>
        addProduct(sums, row, blocks[block], i * list.length + j, values, column),
      );
    });
  });
  return sums;
}

function visitStencil({ nx, ny }, visit) {
  for (let at = 0; at < 9 * nx * ny; at++) {
    const node = Math.floor(at / 9);
    const x = Math.floor(node / ny) + Math.floor((at % 9) / 3) - 1;
    const y = (node % ny) + (at % 3) - 1;
    if (x >= 0 && x < nx && y >= 0 && y < ny) visit(node, x * ny + y, at);
  }
}

function randomStencil(shape, seed, diagonal = 8) {
  const random = randomValues(18 * shape.nx * shape.ny, seed);
  const stencil = new Float64Array(random.length);
  visitStencil(shape, (row, column, at) => {
    const from = shape.isSymmetric && column < row ? 9 * column + 8 - (at % 9) : at;
    stencil[2 * at] = random[2 * from];
    stencil[2 * at + 1] = random[2 * from + 1] + (row === column ? diagonal : 0);
  });
  return stencil;
}

function randomBlock(rows, isSymmetric, seed) {
  const random = randomValues(2 * rows * rows, seed);
  return random.map((_, at) => {
    const row = Math.floor(at / 2 / rows);
    const column = (at >> 1) % rows;
    const from = isSymmetric && column > row ? 2 * (column * rows + row) + (at & 1) : at;
    return random[from] + (row === column && at & 1 ? 2 + rows : 0);
  });
}

function largest(values) {
  return values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

function pick(values, unknowns) {
  return Float64Array.from([...unknowns].flatMap((at) => [values[2 * at], values[2 * at + 1]]));
}

function expectNear(actual, expected, scale) {
  expect(largest(actual.map((value, at) => value - expected[at]))).toBeLessThanOrEqual(
    1e-12 * scale,
  );
}

function expectSolved(system, matrix, kept, times, amplitude = 1) {
  const schur = new Float64Array(new SharedArrayBuffer(16 * kept.length ** 2)).fill(NaN);
  finish(system.factor(matrix, schur));
  const solution = randomValues(system.values.length, 77).map((value) => amplitude * value);
  const right = times(solution);
  system.values.set(right);
  system.reduce();
  const condensed = blocksTimes([kept], [schur], solution);
  expectNear(pick(system.values, kept), pick(condensed, kept), largest(right));
  for (const at of kept) system.values.set(solution.subarray(2 * at, 2 * at + 2), 2 * at);
  const before = system.values.slice();
  system.substitute();
  const first = system.values.slice();
  expectNear(first, solution, amplitude);
  system.values.set(before);
  system.substitute();
  expectNear(system.values, first, 0);
}

function expectGridSolved(system, shape, stencil, amplitude = 1) {
  const times = (values) => {
    const sums = new Float64Array(values.length);
    visitStencil(shape, (row, column, at) => addProduct(sums, row, stencil, at, values, column));
    return sums;
  };
  expectSolved(system, stencil, keptNodes(shape), times, amplitude);
}

function expectMergedSolved(system, { unknowns, isSymmetric, kept }, seed) {
  const blocks = unknowns.map((list, block) => randomBlock(list.length, isSymmetric, seed + block));
  expectSolved(system, blocks, kept, (values) => blocksTimes(unknowns, blocks, values));
}

function randomMergedShape(seed, isSymmetric) {
  const draw = uniformValues(seed);
  const below = (end) => Math.floor(end * draw());
  const size = 1 + below(50);
  const lists = Array.from({ length: 1 + below(7) }, () =>
    Array.from({ length: below(14) }, () => below(size)),
  );
  for (const unknown of range(size)) lists[below(lists.length)].push(unknown);
  lists.push([]);
  const trees = [...range(lists.length)];
  while (trees.length > 1) {
    const at = below(trees.length);
    trees.push(trees.splice(at, 1 + below(3)));
  }
  const kept = range(size)
    .filter(() => draw() < (seed % 3) / 4)
    .reverse();
  return {
    size,
    isSymmetric,
    unknowns: lists.map((list) => Int32Array.from(list)),
    tree: trees[0],
    kept,
  };
}

test.each([true, false])('grids with any kept sides are solved (symmetric: %s)', (isSymmetric) => {
  const arena = new Arena();
  const draw = uniformValues(1);
  const side = () => 2 + Math.floor(20 * draw());
  for (let bits = 0; bits < 16; bits++) {
    for (const [nx, ny] of [
      [2, 2],
      [2, side()],
      [side(), 2],
      [3, side()],
      [side(), side()],
    ]) {
      const shape = { nx, ny, isSymmetric, keptSides: sidesOf(bits) };
      expectGridSolved(new GridSystem(shape, arena), shape, randomStencil(shape, bits));
    }
  }
});

test('the kept nodes are those of the kept sides, rising', () => {
  const shape = { nx: 3, ny: 4, isSymmetric: true, keptSides: [true, false, false, true] };
  expect([...keptNodes(shape)]).toEqual([0, 1, 2, 3, 7, 11]);
});

test.each([true, false])('a large grid is refactored in place (symmetric: %s)', (isSymmetric) => {
  const shape = { nx: 75, ny: 70, isSymmetric, keptSides: sidesOf(7) };
  const arena = new Arena();
  const system = new GridSystem(shape, arena);
  expectGridSolved(system, shape, randomStencil(shape, 1));
  const { bytes } = arena;
  expectGridSolved(system, shape, randomStencil(shape, 2));
  expect(arena.bytes).toEqual(bytes);
});

test.each([1e-100, 1e100])('factors that decay fast solve data of amplitude %d', (amplitude) => {
  const shape = { nx: 30, ny: 30, isSymmetric: true, keptSides: sidesOf(1) };
  expectGridSolved(
    new GridSystem(shape, new Arena()),
    shape,
    randomStencil(shape, 3, 1e12),
    amplitude,
  );
});

test('tails end in zeros and not in subnormal numbers, and NaN is not lost', () => {
  const shape = { nx: 60, ny: 9, isSymmetric: true, keptSides: sidesOf(0) };
  const system = new GridSystem(shape, new Arena());
  finish(system.factor(randomStencil(shape, 4, 1e8), new Float64Array(0)));
  const solve = (first) => {
    system.values.fill(0)[0] = first;
    system.reduce();
    system.substitute();
    return system.values;
  };
  expect(largest(solve(0))).toBe(0);
  expect(solve(1).filter((value) => value !== 0 && Math.abs(value) < 1e-200)).toHaveLength(0);
  expect(solve(NaN)[0]).toBeNaN();
});

test.each([true, false])('random sums of blocks are solved (symmetric: %s)', (isSymmetric) => {
  const arena = new Arena();
  for (let seed = 0; seed < 30; seed++) {
    const shape = randomMergedShape(seed, isSymmetric);
    const system = new MergedSystem(shape, arena);
    expectMergedSolved(system, shape, seed);
    expectMergedSolved(system, shape, 100 + seed);
  }
});

test.each([0, 1, 65, 203])('one block of %d rows is a dense factorisation', (size) => {
  for (const isSymmetric of [true, false]) {
    const shape = { size, isSymmetric, unknowns: [range(size)], tree: 0, kept: range(0) };
    expectMergedSolved(new MergedSystem(shape, new Arena()), shape, 5);
  }
});

test('a system may have no blocks', () => {
  const shape = { size: 0, isSymmetric: true, unknowns: [], tree: [], kept: range(0) };
  expectMergedSolved(new MergedSystem(shape, new Arena()), shape, 1);
});

test('what else an arena holds changes no bit and detaches no view', () => {
  const shape = { nx: 19, ny: 23, isSymmetric: false, keptSides: sidesOf(9) };
  const other = { nx: 50, ny: 50, isSymmetric: true, keptSides: sidesOf(15) };
  const crowded = new Arena();
  const systems = [new GridSystem(shape, new Arena())];
  for (let count = 0; count < 1000; count++) systems.push(new GridSystem(shape, crowded));
  expectGridSolved(new GridSystem(other, crowded), other, randomStencil(other, 6));
  for (const at of [0, 1, 1000]) {
    expectGridSolved(systems[at], shape, randomStencil(shape, 7));
    expect(systems[at].values).toEqual(systems[0].values);
    if (at === 1) crowded.releaseWorkspace();
  }
});

test.each([true, false])('the estimates are what is allocated (symmetric: %s)', (isSymmetric) => {
  const grid = { nx: 40, ny: 31, isSymmetric, keptSides: sidesOf(6) };
  const merged = randomMergedShape(4, isSymmetric);
  const arenas = [new Arena(), new Arena()];
  expectGridSolved(new GridSystem(grid, arenas[0]), grid, randomStencil(grid, 8));
  expectMergedSolved(new MergedSystem(merged, arenas[1]), merged, 9);
  [gridSystemBytes(grid), mergedSystemBytes(merged)].forEach(({ own, shared }, at) => {
    const { stored, workspace } = arenas[at].bytes;
    expect(stored).toBe(own);
    expect(workspace).toBeLessThanOrEqual(shared);
    expect(workspace).toBeGreaterThan(0.7 * shared);
  });
});

test('a factorisation that was overtaken refuses to go on', () => {
  const shape = { nx: 70, ny: 70, isSymmetric: false, keptSides: sidesOf(0) };
  const arena = new Arena();
  const stencil = randomStencil(shape, 1);
  const start = () => new GridSystem(shape, arena).factor(stencil, new Float64Array(0));
  const paused = start();
  paused.next();
  start().next();
  expect(() => paused.next()).toThrow('another had begun');
});

test('unsound shapes are refused', () => {
  const huge = { nx: 3000, ny: 3000, isSymmetric: true, keptSides: sidesOf(0) };
  expect(gridSystemBytes(huge).own).toBeGreaterThan(MOST_SYSTEM_BYTES);
  expect(() => new GridSystem(huge, new Arena())).toThrow('one may take');
  const shape = { size: 2, isSymmetric: true, unknowns: [range(2)], tree: 0, kept: range(0) };
  expect(() => mergedSystemBytes({ ...shape, size: 1 })).toThrow('from 0 to 0');
  expect(() => mergedSystemBytes({ ...shape, tree: [0, 0] })).toThrow('blocks once');
  expect(() => mergedSystemBytes({ ...shape, kept: Int32Array.of(1, 1) })).toThrow('kept twice');
});
