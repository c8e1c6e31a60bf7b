// The factors of `banded.ts` with their zeros left out, for a matrix that serves many solves. A band is as
// wide as its widest row, so a few wide rows would otherwise slow all the others. `kernels/packed.ts` solves.

import {
  type BandedFactors,
  BandedSolver,
  chainOrdering,
  type Entries,
  type LinearSolver,
} from './banded.js';
import { COMPLEX_BYTES, type ComplexArray, complexArray, setComplex } from './complex.js';
import { ResidentStore } from './resident-store.js';

/** For each place on the diagonal, the entries up to the last that is not 0. `step` leads to the next. */
function runLengths(
  { band, pivotRows: { length: size }, at }: BandedFactors,
  longest: number,
  step: number,
): Int32Array {
  return new Int32Array(size).map((_, index) => {
    let length = Math.min(longest, size - 1 - index);
    for (
      let place = 2 * (at(index, index) + step * length);
      length > 0;
      length--, place -= 2 * step
    ) {
      if (band[place] !== 0 || band[place + 1] !== 0) break;
    }
    return length;
  });
}

function roomFor(lengths: Int32Array): ComplexArray {
  return complexArray(lengths.reduce((sum, length) => sum + length));
}

function columnsOfL({ band, at }: BandedFactors, lengths: Int32Array): ComplexArray {
  const entries = roomFor(lengths);
  for (let column = 0, to = 0; column < lengths.length; column++) {
    for (let row = column + 1; row <= column + lengths[column]; row++) {
      const from = 2 * at(row, column);
      setComplex(entries, to++, band[from], band[from + 1]);
    }
  }
  return entries;
}

/** Each over its pivot, in the order of the kernel. */
function rowsOfU({ band, at }: BandedFactors, lengths: Int32Array): ComplexArray {
  const entries = roomFor(lengths);
  for (let row = lengths.length - 1, to = 0; row >= 0; row--) {
    const pivot = 2 * at(row, row);
    const re = band[pivot];
    const im = band[pivot + 1];
    for (let from = pivot + 2 * lengths[row]; from > pivot; from -= 2)
      setComplex(
        entries,
        to++,
        re * band[from] - im * band[from + 1],
        re * band[from + 1] + im * band[from],
      );
  }
  return entries;
}

/** The entries are gone through three times, and working them out costs far more than reading them. */
function recorded(entries: Entries): Entries {
  let list = new Float64Array(4096);
  let length = 0;
  entries((row, column, re, im) => {
    if (length === list.length) {
      const longer = new Float64Array(2 * length);
      longer.set(list);
      list = longer;
    }
    list[length++] = row;
    list[length++] = column;
    list[length++] = re;
    list[length++] = im;
  });
  return (add) => {
    for (let at = 0; at < length; at += 4)
      add(list[at] | 0, list[at + 1] | 0, list[at + 2], list[at + 3]);
  };
}

/** A boundary condition may be a million times smaller than the rows beside it, and still the best pivot. */
function factorsOf(size: number, given: Entries): BandedFactors {
  const entries = recorded(given);
  const rowSizes = new Float64Array(size);
  entries((row, _column, re, im) => (rowSizes[row] += Math.abs(re) + Math.abs(im)));
  return new BandedSolver(size, entries, chainOrdering, rowSizes).factors;
}

function isChain({ pivotRows }: BandedFactors, runs: readonly Int32Array[]): boolean {
  return runs.every((lengths) =>
    lengths.every((length, index) => length <= 1 && pivotRows[index] === index),
  );
}

/** It stands apart from the constructor, so that it does not keep the band alive. */
function solverIn(
  store: ResidentStore,
  work: ComplexArray,
  addresses: readonly number[],
): () => void {
  const [lower, inversePivots, upper, ...indices] = addresses;
  const [pivotRows, lowerLengths, upperLengths] = indices;
  const size = work.length / 2;
  const x = work.byteOffset;
  if (indices.length === 0)
    return () => store.kernel.solveChain(size, lower, inversePivots, upper, x);
  return () => {
    store.kernel.solveLower(size, pivotRows, lowerLengths, lower, x);
    store.kernel.solveUpper(size, inversePivots, upperLengths, upper, x);
  };
}

export class PackedFactors implements LinearSolver {
  private readonly work: ComplexArray;
  private readonly solveWork: () => void;

  constructor(size: number, entries: Entries) {
    const factors = factorsOf(size, entries);
    const { band, lower, upper, pivotRows, at } = factors;
    const runs = [runLengths(factors, lower, lower + upper), runLengths(factors, upper, 1)];
    const isTridiagonal = lower > 0 && upper > 0 && isChain(factors, runs);
    if (isTridiagonal) for (const lengths of runs) lengths.fill(1, 0, -1);
    const inversePivots = complexArray(size).map(
      (_, part) => band[2 * at(part >> 1, part >> 1) + (part % 2)],
    );
    const values = [columnsOfL(factors, runs[0]), inversePivots, rowsOfU(factors, runs[1])];
    const arrays = isTridiagonal ? values : [...values, pivotRows, ...runs];
    const store = ResidentStore.withRoomFor([
      COMPLEX_BYTES * size,
      ...arrays.map(({ byteLength }) => byteLength),
    ]);
    this.work = store.workVector(size);
    this.solveWork = solverIn(
      store,
      this.work,
      arrays.map((array) => store.keep(array)),
    );
  }

  solve(values: ComplexArray): void {
    this.work.set(values);
    this.solveWork();
    values.set(this.work);
  }
}
