// All eigenpairs of a real symmetric tridiagonal matrix, by QR steps with Wilkinson's shift (Golub and
// Van Loan, Matrix Computations, section 8.3).

export interface Modes {
  readonly values: Float64Array;
  /** Orthonormal, one after another. */
  readonly vectors: Float64Array;
}

function rotateVectors(
  vectors: Float64Array,
  size: number,
  first: number,
  cosine: number,
  sine: number,
): void {
  for (let at = first * size; at < (first + 1) * size; at++) {
    const upper = vectors[at];
    vectors[at] = cosine * upper + sine * vectors[at + size];
    vectors[at + size] = cosine * vectors[at + size] - sine * upper;
  }
}

/** Chases one bulge through the rows from `first` to `last`. */
function shiftedStep(
  { values, vectors }: Modes,
  couplings: Float64Array,
  first: number,
  last: number,
): void {
  const halfGap = (values[last - 1] - values[last]) / 2;
  const root = Math.hypot(halfGap, couplings[last - 1]);
  const shift = values[last] - couplings[last - 1] ** 2 / (halfGap + (halfGap < 0 ? -root : root));
  let lead = values[first] - shift;
  let bulge = couplings[first];
  for (let row = first; row < last; row++) {
    const length = Math.hypot(lead, bulge);
    const cosine = lead / length;
    const sine = bulge / length;
    if (row > first) couplings[row - 1] = length;
    const gap = values[row + 1] - values[row];
    const moved = sine * (sine * gap + 2 * cosine * couplings[row]);
    values[row] += moved;
    values[row + 1] -= moved;
    lead = couplings[row] = cosine * sine * gap + (cosine * cosine - sine * sine) * couplings[row];
    if (row + 1 < last) {
      bulge = sine * couplings[row + 1];
      couplings[row + 1] *= cosine;
    }
    rotateVectors(vectors, values.length, row, cosine, sine);
  }
}

export function symmetricModes(diagonal: Float64Array, offDiagonal: Float64Array): Modes {
  const size = diagonal.length;
  const modes = { values: diagonal.slice(), vectors: new Float64Array(size * size) };
  const couplings = offDiagonal.slice();
  const isCoupled = (row: number): boolean =>
    Math.abs(couplings[row]) >
    Number.EPSILON * (Math.abs(modes.values[row]) + Math.abs(modes.values[row + 1]));
  for (let row = 0; row < size; row++) modes.vectors[row * size + row] = 1;
  for (let last = size - 1; last > 0;) {
    let first = last;
    while (first > 0 && isCoupled(first - 1)) first--;
    if (first === last) last--;
    else shiftedStep(modes, couplings, first, last);
  }
  return modes;
}
