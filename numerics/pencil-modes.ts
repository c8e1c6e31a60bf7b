// All solutions of  H x = λ M x,  for real symmetric tridiagonal matrices of which M is positive definite.
// With M = L Lᵀ, reflections bring L⁻¹ H L⁻ᵀ back to three diagonals (Golub and Van Loan, Matrix
// Computations, sections 8.3 and 8.7).

import type { Sliced } from './sliced.js';
import { symmetricModes } from './symmetric-modes.js';

/** Of a symmetric tridiagonal matrix, or of a lower bidiagonal one. */
export interface Bands {
  readonly diagonal: Float64Array;
  readonly beside: Float64Array;
}

export interface PencilMode {
  readonly value: number;
  /** With xᵀ M x = 1. */
  readonly vector: Float64Array;
}

export function applyBands({ diagonal, beside }: Bands, x: Float64Array): Float64Array {
  return x.map(
    (value, row) =>
      diagonal[row] * value +
      (row > 0 ? beside[row - 1] * x[row - 1] : 0) +
      (row < beside.length ? beside[row] * x[row + 1] : 0),
  );
}

function cholesky(mass: Bands): Bands {
  const diagonal = mass.diagonal.slice();
  const beside = mass.beside.slice();
  for (let row = 0; row < diagonal.length; row++) {
    diagonal[row] = Math.sqrt(diagonal[row] - (row > 0 ? beside[row - 1] ** 2 : 0));
    if (row < beside.length) beside[row] /= diagonal[row];
  }
  return { diagonal, beside };
}

function solveLower({ diagonal, beside }: Bands, x: Float64Array): Float64Array {
  for (let row = 0; row < x.length; row++)
    x[row] = (x[row] - (row > 0 ? beside[row - 1] * x[row - 1] : 0)) / diagonal[row];
  return x;
}

function solveUpper({ diagonal, beside }: Bands, x: Float64Array): Float64Array {
  for (let row = x.length - 1; row >= 0; row--)
    x[row] = (x[row] - (row < beside.length ? beside[row] * x[row + 1] : 0)) / diagonal[row];
  return x;
}

function innerProduct(left: Float64Array, right: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < left.length; at++) sum += left[at] * right[at];
  return sum;
}

function subtractMultiple(target: Float64Array, factor: number, x: Float64Array): void {
  for (let at = 0; at < x.length; at++) target[at] -= factor * x[at];
}

/** The w of the reflection I − w wᵀ that clears a row beyond its third diagonal, unless it is clear. */
function mirrorFor(row: Float64Array, index: number): Float64Array | undefined {
  const mirror = row.slice().fill(0, 0, index + 1);
  const rest = mirror.subarray(index + 2);
  if (innerProduct(rest, rest) === 0) return undefined;
  const length = Math.sqrt(innerProduct(mirror, mirror));
  mirror[index + 1] += mirror[index + 1] < 0 ? -length : length;
  const size = Math.sqrt(innerProduct(mirror, mirror) / 2);
  return mirror.map((value) => value / size);
}

/** In place. It returns the reflections, the last one first. */
function* tridiagonalise(rows: readonly Float64Array[]): Sliced<Float64Array[]> {
  const mirrors: Float64Array[] = [];
  for (let index = 0; index + 2 < rows.length; index++) {
    const mirror = mirrorFor(rows[index], index);
    if (!mirror) continue;
    const image = Float64Array.from(rows, (row) => innerProduct(row, mirror));
    subtractMultiple(image, innerProduct(image, mirror) / 2, mirror);
    for (let row = index; row < rows.length; row++) {
      subtractMultiple(rows[row], mirror[row], image);
      subtractMultiple(rows[row], image[row], mirror);
    }
    mirrors.unshift(mirror);
    yield;
  }
  return mirrors;
}

/** In rising order. */
export function* pencilModes(operator: Bands, mass: Bands): Sliced<PencilMode[]> {
  const size = mass.diagonal.length;
  const lower = cholesky(mass);
  const halves = Array.from({ length: size }, (_, column) =>
    solveLower(lower, applyBands(operator, new Float64Array(size).fill(1, column, column + 1))),
  );
  const rows = halves.map((_, row) =>
    solveLower(
      lower,
      Float64Array.from(halves, (half) => half[row]),
    ),
  );
  const mirrors = yield* tridiagonalise(rows);
  const { values, vectors } = symmetricModes(
    Float64Array.from(rows, (row, index) => row[index]),
    Float64Array.from(rows.slice(0, -1), (row, index) => row[index + 1]),
  );
  const modes: PencilMode[] = [];
  for (const [index, value] of values.entries()) {
    const vector = vectors.subarray(index * size, (index + 1) * size);
    for (const mirror of mirrors) subtractMultiple(vector, innerProduct(mirror, vector), mirror);
    modes.push({ value, vector: solveUpper(lower, vector) });
    yield;
  }
  return modes.sort((one, other) => one.value - other.value);
}
