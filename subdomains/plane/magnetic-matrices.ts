// The matrices of a box with the factors of `equations/vector-potential.ts`.
//
// Across a cell the factor is the mean of those of the two ways around it. M is then (Mx My + My Mx)/2,
// which is positive definite under any flux. A layer has the A of its side along it, and none across it,
// so there is no field in it.

import type { LiveField } from '../../equations/field.js';
import { wrapNode } from '../../equations/grid.js';
import { type Pair, pairOf } from '../../equations/plane.js';
import { edgeIntegrals } from '../../equations/vector-potential.js';
import {
  type Complex,
  type ComplexArray,
  complexArray,
  complexAt,
  multiply,
  ONE,
  setComplex,
} from '../../numerics/complex.js';
import { lengthOf } from '../../numerics/portion.js';
import { BoxMatrices, CENTRE, ENTRIES, type Rows } from './box-matrices.js';
import type { BoxPlace, Tiling } from './decomposition.js';
import type { Probe } from './links.js';
import { applyStencil } from './stencil-product.js';

/** For the edge that leads from each node of the box along the axis. */
function integralsAlong(
  { axes, layout }: Tiling,
  { extent, shape }: BoxPlace,
  component: LiveField,
  axis: number,
): Float64Array {
  const { grids } = layout.equation;
  const places = pairOf((one) =>
    Int32Array.from({ length: lengthOf(extent[one]) }, (_, index) => extent[one].first + index),
  );
  const isInDomain = (cell: number): boolean =>
    grids[axis].periodic || (cell >= 0 && cell < grids[axis].cells);
  const cellFor = (cell: number): number => (isInDomain(cell) ? wrapNode(grids[axis], cell) : 0);
  const nodes = pairOf((one) =>
    places[one].map((place) => (one === axis ? cellFor(place) : axes[one].domainNode(place))),
  );
  return edgeIntegrals(component, axis, grids, nodes).map((integral, node) => {
    const index = axis === 0 ? Math.floor(node / shape.ny) : node % shape.ny;
    return isInDomain(places[axis][index]) ? integral : 0;
  });
}

/** Nine for each node. Those that lead out of the box are 0. */
function bondFactors(tiling: Tiling, place: BoxPlace, potential: Pair<LiveField>): ComplexArray {
  const { nx, ny } = place.shape;
  const [right, up] = pairOf((axis) => integralsAlong(tiling, place, potential[axis], axis));
  const factors = complexArray(ENTRIES * nx * ny);
  function join(node: number, step: number, rise: number, oneWay: number, otherWay = oneWay): void {
    const re = (Math.cos(oneWay) + Math.cos(otherWay)) / 2;
    const im = (Math.sin(oneWay) + Math.sin(otherWay)) / 2;
    const entry = 3 * step + rise;
    setComplex(factors, ENTRIES * node + CENTRE + entry, re, -im);
    setComplex(factors, ENTRIES * (node + step * ny + rise) + CENTRE - entry, re, im);
  }
  for (let node = 0; node < nx * ny; node++) {
    const hasAbove = node % ny < ny - 1;
    join(node, 0, 0, 0);
    if (hasAbove) join(node, 0, 1, up[node]);
    if (node + ny >= nx * ny) continue;
    join(node, 1, 0, right[node]);
    if (!hasAbove) continue;
    join(node, 1, 1, right[node] + up[node + ny], up[node] + right[node + 1]);
    join(node + 1, 1, -1, right[node + 1] - up[node + ny], right[node] - up[node]);
  }
  return factors;
}

function multiplyEach(entries: ComplexArray, factors: ComplexArray): ComplexArray {
  for (let at = 0; at < factors.length; at += 2) {
    const re = entries[at] * factors[at] - entries[at + 1] * factors[at + 1];
    entries[at + 1] = entries[at] * factors[at + 1] + entries[at + 1] * factors[at];
    entries[at] = re;
  }
  return entries;
}

function tensorProduct(x: ComplexArray, y: ComplexArray): ComplexArray {
  const ny = y.length / 6;
  const stencil = complexArray((x.length / 2) * (y.length / 2));
  for (let at = 0; at < stencil.length / 2; at++) {
    const node = Math.floor(at / ENTRIES);
    const { re, im } = multiply(
      complexAt(x, 3 * Math.floor(node / ny) + Math.floor((at % ENTRIES) / 3)),
      complexAt(y, 3 * (node % ny) + (at % 3)),
    );
    setComplex(stencil, at, re, im);
  }
  return stencil;
}

export class MagneticMatrices extends BoxMatrices {
  readonly factors: ComplexArray;
  private readonly mass: ComplexArray;

  constructor(tiling: Tiling, place: BoxPlace, potential: Pair<LiveField>) {
    super(tiling, place);
    this.factors = bondFactors(tiling, place, potential);
    this.mass = multiplyEach(tensorProduct(this.axes[0].mass, this.axes[1].mass), this.factors);
  }

  override applyMass(values: ComplexArray, target: ComplexArray, factor = ONE): ComplexArray {
    return applyStencil(this.mass, this.offsets, values, target, factor);
  }

  override fillStencil(
    rate: Complex,
    potential: ComplexArray,
    stencil: ComplexArray,
  ): ComplexArray {
    return multiplyEach(super.fillStencil(rate, potential, stencil), this.factors);
  }

  /** The row must have been 0. */
  override addRow(probe: Probe, row: Rows): void {
    const factors = this.factors.subarray(2 * ENTRIES * probe.node, 2 * ENTRIES * (probe.node + 1));
    super.addRow(probe, row);
    multiplyEach(row.mass, factors);
    multiplyEach(row.stiffness, factors);
  }
}

export function createMatrices(tiling: Tiling, place: BoxPlace): BoxMatrices {
  const { vectorPotential } = tiling.layout.equation;
  return vectorPotential
    ? new MagneticMatrices(tiling, place, vectorPotential)
    : new BoxMatrices(tiling, place);
}
