// (−∂x²)^s on a line as B⁻¹H, by fractional centred differences (Liang's dissertation, 2015):
//
//     H_jk = ω_|j−k| / h^{2s},     ω₀ = Γ(2s + 1)/Γ(s + 1)²,     ω_{k+1} = ω_k (k − s)/(k + s + 1)
//     B = I (order 2),   or   B = I + (s/12) δ² (compact, order 4)
//
// For s = 1, H is −δ²/h², and the compact form is Numerov's. Otherwise H is dense, and u is 0 from the two
// ends on.

import type { LinearSolver } from '../../numerics/banded.js';
import {
  addComplex,
  type Complex,
  type ComplexArray,
  complexArray,
  scale,
} from '../../numerics/complex.js';
import { PackedFactors } from '../../numerics/packed-factors.js';
import { entriesOf, multiplyRows, type Rows, sumOfRows } from '../../numerics/rows.js';
import type { Sliced } from '../../numerics/sliced.js';
import { toeplitzProduct, toeplitzSolver } from '../../numerics/toeplitz.js';
import { setMultiple, setScaled, setThreePoint } from '../../numerics/resident.js';

export interface RieszLine {
  readonly nodes: number;
  readonly cellWidth: number;
  readonly power: number;
  readonly isCompact: boolean;
  readonly ends: 'dirichlet' | 'neumann' | 'periodic';
}

/** The matrix factor · H − pole · B. */
export interface Shift {
  readonly factor: Complex;
  readonly pole: Complex;
}

/** From here on, Stirling's series to z⁻⁷ is exact to rounding. */
const STIRLING_FROM = 20;

function gamma(z: number): number {
  if (z < STIRLING_FROM) return gamma(z + 1) / z;
  const series = 1 / (12 * z) - 1 / (360 * z ** 3) + 1 / (1260 * z ** 5) - 1 / (1680 * z ** 7);
  return Math.sqrt((2 * Math.PI) / z) * (z / Math.E) ** z * Math.exp(series);
}

/** The first column of H over the nodes between the ends. */
function denseColumn({ nodes, cellWidth, power }: RieszLine): ComplexArray {
  const column = complexArray(nodes - 2);
  column[0] = gamma(2 * power + 1) / gamma(power + 1) ** 2 / cellWidth ** (2 * power);
  for (let lag = 0; lag < nodes - 3; lag++)
    column[2 * lag + 2] = (column[2 * lag] * (lag - power)) / (lag + power + 1);
  return column;
}

/** The entry of B beside its diagonal. */
function massCoupling({ isCompact, power }: RieszLine): number {
  return isCompact ? power / 12 : 0;
}

function threePoint({ nodes, ends }: RieszLine, centre: number, beside: number): Rows {
  const isEnd = (node: number): boolean => ends !== 'periodic' && node % (nodes - 1) === 0;
  const isPinned = (node: number): boolean => ends === 'dirichlet' && isEnd(node);
  return (row, add) => {
    add(row, centre, 0);
    if (isPinned(row)) return;
    const inward = row === 0 ? 1 : row - 1;
    for (const column of isEnd(row) ? [inward, inward] : [row - 1, row + 1])
      if (!isPinned(column)) add(column, beside, 0);
  };
}

function localRows(line: RieszLine): Rows {
  return threePoint(line, 2 / line.cellWidth ** 2, -1 / line.cellWidth ** 2);
}

/** For the power 1. */
export function shiftedRows(line: RieszLine, { factor, pole }: Shift): Rows {
  const coupling = massCoupling(line);
  const mass = threePoint(line, 1 - 2 * coupling, coupling);
  return sumOfRows([factor, localRows(line)], [scale(-1, pole), mass]);
}

/** For a whole line with two ends. */
export function* shiftedSolver(line: RieszLine, shift: Shift): Sliced<LinearSolver> {
  if (line.power === 1)
    return new PackedFactors(line.nodes, entriesOf(shiftedRows(line, shift), line.nodes));
  const { factor, pole } = shift;
  const dense = denseColumn(line);
  const column = setMultiple(dense, factor, dense);
  const coupling = massCoupling(line);
  [1 - 2 * coupling, coupling].forEach((entry, lag) =>
    addComplex(column, lag, -entry * pole.re, -entry * pole.im),
  );
  const inner = yield* toeplitzSolver(column);
  return { solve: (values) => inner.solve(values.subarray(2, -2)) };
}

/** Returns what replaces u by H u, for a u that meets the conditions at the ends. */
export function rieszProduct(line: RieszLine): (values: ComplexArray) => void {
  if (line.power === 1) {
    const work = complexArray(line.nodes);
    return (values) => values.set(multiplyRows(localRows(line), values, work));
  }
  const product = toeplitzProduct(denseColumn(line));
  return (values) => product(values.subarray(2, -2));
}

/**
 * result = (I + sign · (B − I)) values, so that a sign of −1 gives B⁻¹ to fourth order. They are two
 * arrays. Those of a subdomain are treated as a whole line, since its halos take no right side.
 */
export function applyMass(
  line: RieszLine,
  values: ComplexArray,
  result: ComplexArray,
  sign = 1,
): void {
  const beside = sign * massCoupling(line);
  const centre = 1 - 2 * beside;
  const last = values.length - 2;
  if (beside === 0) return void setScaled(result, 1, values);
  setThreePoint(result, centre, beside, values);
  const [before, after] = line.ends === 'periodic' ? [last, 0] : [2, last - 2];
  const free = Number(line.ends !== 'dirichlet');
  for (const part of [0, 1]) {
    result[part] =
      free * (centre * values[part] + beside * (values[before + part] + values[2 + part]));
    result[last + part] =
      free *
      (centre * values[last + part] + beside * (values[last - 2 + part] + values[after + part]));
  }
}
