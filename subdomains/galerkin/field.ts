// ψ at the nodes of a grid: the plain mean of the boxes that cover each. The count of those is a product
// over the axes, so the mean is one matrix along each axis of the tensor of all coefficients.

import { type ComplexArray, complexArray } from '../../numerics/complex.js';
import {
  applyToAxes,
  entryOf,
  indicesOf,
  type Matrix,
  matrixOf,
  placeOfIndices,
} from '../../numerics/dense.js';
import { cellsOf, type GalerkinDecomposition, mirrorOf } from './decomposition.js';
import { AdaptedBasis, permuted } from './exchange.js';
import type { CutLine } from './intervals.js';

/** Of an interval's width. A node on an end belongs to it, whichever way it was rounded. */
const SLACK = 1e-9;

/** A row for each node, and a column for each function of each interval. */
function meanAt({ intervals, functions }: CutLine, nodes: Float64Array): Matrix {
  const covers = intervals.map(({ span: { from, to } }) =>
    nodes.map((x) => Number(Math.max(from - x, x - to) <= SLACK * (to - from))),
  );
  const counts = nodes.map((_, node) => covers.reduce((sum, cover) => sum + cover[node], 0));
  const columns = functions.flatMap((sample, interval) => {
    const { values } = sample(nodes);
    return Array.from({ length: values.rows }, (_, row) =>
      counts.map((count, node) => (covers[interval][node] * entryOf(values, row, node)) / count),
    );
  });
  return matrixOf(nodes.length, columns.length, (node, column) => columns[column][node]);
}

/** For each product of each box, the unknown that it is part of and its weight there. */
function unfold(
  decomposition: GalerkinDecomposition,
  size: number,
): { unknowns: Int32Array; weights: Float64Array } {
  const { intervals, equation } = decomposition;
  const whole = new Array<number>(equation.electrons).fill(size);
  const firsts = intervals.map((_, index) =>
    intervals.slice(0, index).reduce((sum, interval) => sum + interval.size, 0),
  );
  const unknowns = new Int32Array(size ** equation.electrons);
  const weights = new Float64Array(unknowns.length);
  for (const cell of cellsOf(intervals.length, equation.electrons)) {
    const { site, permutation } = mirrorOf(decomposition, cell);
    const basis = new AdaptedBasis(site.cell, site.shape, equation.parity);
    const shape = cell.map((interval) => intervals[interval].size);
    for (let place = 0; place < basis.owners.length; place++) {
      const indices = indicesOf(place, shape);
      const from = placeOfIndices(permuted(indices, permutation), site.shape);
      const to = placeOfIndices(
        indices.map((index, axis) => firsts[cell[axis]] + index),
        whole,
      );
      unknowns[to] = site.firstUnknown + basis.owners[from];
      weights[to] = permutation.sign * basis.weights[from];
    }
  }
  return { unknowns, weights };
}

/** Gives the committed state, times a factor. */
export function fieldReader(
  decomposition: GalerkinDecomposition,
  line: CutLine,
  nodes: Float64Array,
): (factor: number) => ComplexArray {
  const { state, equation } = decomposition;
  const mean = meanAt(line, nodes);
  const { unknowns, weights } = unfold(decomposition, mean.columns);
  const tensor = complexArray(unknowns.length);
  return (factor) => {
    unknowns.forEach((unknown, place) => {
      tensor[2 * place] = factor * weights[place] * state[2 * unknown];
      tensor[2 * place + 1] = factor * weights[place] * state[2 * unknown + 1];
    });
    return applyToAxes(new Array<Matrix>(equation.electrons).fill(mean), tensor);
  };
}
