// Power series Σ Aⁿ zⁿ whose coefficients are square matrices. Newton's iteration
//
//     X ← X + X (I − A X)
//
// doubles the known terms of X = A⁻¹, so N terms of order K cost O(K³ N + K² N log N).

import { BandedSolver, chainOrdering, type Entries } from './banded.js';
import { type ComplexArray, complexArray } from './complex.js';
import type { Sliced } from './sliced.js';
import { addProduct, spectrumOf, transformOfSize } from './transforms.js';
import { setScaled } from './vectors.js';

/** By row and column, the terms of each entry. */
export type MatrixSeries = readonly (readonly ComplexArray[])[];

function mapEntries(
  series: MatrixSeries,
  of: (terms: ComplexArray, row: number, column: number) => ComplexArray,
): MatrixSeries {
  return series.map((entries, row) => entries.map((terms, column) => of(terms, row, column)));
}

/** The first `count` terms of left · right. */
function* product(left: MatrixSeries, right: MatrixSeries, count: number): Sliced<MatrixSeries> {
  const transform = transformOfSize(2 ** Math.ceil(Math.log2(2 * count)));
  const spectrum = (terms: ComplexArray): ComplexArray =>
    spectrumOf(transform, terms.subarray(0, 2 * count)).slice();
  const rightSpectra = mapEntries(right, spectrum);
  const rows: ComplexArray[][] = [];
  for (const entries of left) {
    const spectra = entries.map(spectrum);
    const entryAt = (column: number): ComplexArray => {
      transform.input.fill(0);
      spectra.forEach((one, inner) =>
        addProduct(transform.input, one, rightSpectra[inner][column]),
      );
      transform.fft.inverseTransform(transform.output, transform.input);
      return transform.output.slice(0, 2 * count);
    };
    rows.push(entries.map((_, column) => entryAt(column)));
    yield;
  }
  return rows;
}

function inverseOfFirstTerm(series: MatrixSeries): MatrixSeries {
  const entries: Entries = (add) =>
    series.forEach((ofRow, row) => ofRow.forEach(([re, im], column) => add(row, column, re, im)));
  const solver = new BandedSolver(series.length, entries, chainOrdering);
  const columns = series.map((_, column) => {
    const values = complexArray(series.length);
    values[2 * column] = 1;
    solver.solve(values);
    return values;
  });
  return mapEntries(series, (_, row, column) => columns[column].slice(2 * row, 2 * row + 2));
}

function* inverse(series: MatrixSeries, count: number): Sliced<MatrixSeries> {
  if (count === 1) return inverseOfFirstTerm(series);
  const known = Math.ceil(count / 2);
  const head = yield* inverse(series, known);
  const excess = mapEntries(yield* product(series, head, count), (terms) =>
    terms.subarray(2 * known),
  );
  return mapEntries(yield* product(head, excess, count - known), (tail, row, column) => {
    const terms = complexArray(count);
    terms.set(head[row][column]);
    setScaled(terms.subarray(2 * known), -1, tail);
    return terms;
  });
}

/** dividend · divisor⁻¹, to as many terms as the dividend has. */
export function* divideSeries(dividend: MatrixSeries, divisor: MatrixSeries): Sliced<MatrixSeries> {
  const count = dividend[0][0].length / 2;
  return yield* product(dividend, yield* inverse(divisor, count), count);
}
