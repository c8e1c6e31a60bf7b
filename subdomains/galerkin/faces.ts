// What crosses the faces of a box. On a face, with the outward normal of the box that receives,
//
//   g = the mean of (∂n + μ) ψ over all other boxes that cover the point,      b = ∮ g v.
//
// Where m of the other coordinates lie in an overlap there are 2^(m+1) − 1 such boxes: those across the
// face, and those alongside (Lorin, N-body paper). On the outer boundary g = 0.
//
// A box sends (∂n + μ) ψ in its own basis, at ports of its own. The receiver reads them there, so that
// the change of basis keeps its tensor form and is shared among the threads.

import { type Complex, type ComplexArray, complexArray } from '../../numerics/complex.js';
import {
  applyAlong,
  countOf,
  entryOf,
  indicesOf,
  type Matrix,
  placeOfIndices,
} from '../../numerics/dense.js';
import { type BoxSite, type GalerkinDecomposition, mirrorOf, without } from './decomposition.js';
import { permuted } from './exchange.js';
import type { Transfer } from './intervals.js';

/** One axis of the tensor of a box. */
interface Cut {
  readonly before: number;
  readonly size: number;
  readonly after: number;
}

interface Trace extends Cut {
  readonly port: number;
  /** (∂n + μ) f for each function of the axis. */
  readonly probe: ComplexArray;
}

interface Source {
  readonly weight: number;
  readonly ports: Int32Array;
}

/** A part of a face, and the one or two boxes of a pair that is split by it. */
interface Patch {
  readonly sources: readonly Source[];
  readonly matrices: readonly Matrix[];
}

interface Face extends Cut {
  readonly values: Float64Array;
  readonly patches: readonly Patch[];
}

function cutAlong(shape: readonly number[], axis: number): Cut {
  const [before, after] = [shape.slice(0, axis), shape.slice(axis + 1)].map(countOf);
  return { before, after, size: shape[axis] };
}

export function robinCoefficient({ stepping }: GalerkinDecomposition): Complex {
  return stepping.isImaginary ? { re: stepping.p, im: 0 } : { re: 0, im: -stepping.p };
}

function tracesOf(decomposition: GalerkinDecomposition, site: BoxSite, axis: number): Trace[] {
  const { values, slopes } = decomposition.intervals[site.cell[axis]].edges;
  const { re, im } = robinCoefficient(decomposition);
  return site.ports[axis].flatMap((port, edge) => {
    const normal = edge < 2 ? -1 : 1;
    const probe = Array.from({ length: values.rows }, (_, row) => [
      normal * entryOf(slopes, row, edge) + re * entryOf(values, row, edge),
      im * entryOf(values, row, edge),
    ]);
    if (port < 0) return [];
    return [{ ...cutAlong(site.shape, axis), port, probe: Float64Array.from(probe.flat()) }];
  });
}

function sourceOf(
  decomposition: GalerkinDecomposition,
  cell: readonly number[],
  [axis, edge]: readonly number[],
  weight: number,
): Source {
  const { site, permutation } = mirrorOf(decomposition, cell);
  const mirrored = permutation.order.indexOf(axis);
  const shape = cell.map((interval, other) =>
    other === axis ? 1 : decomposition.intervals[interval].size,
  );
  const ports = Int32Array.from(
    { length: countOf(shape) },
    (_, place) =>
      site.ports[mirrored][edge] +
      placeOfIndices(permuted(indicesOf(place, shape), permutation), permuted(shape, permutation)),
  );
  return { ports, weight: weight * permutation.sign };
}

function patchOf(
  decomposition: GalerkinDecomposition,
  cell: readonly number[],
  [axis, side]: readonly number[],
  transfers: readonly Transfer[],
): Patch {
  const others = transfers.map(({ source }) => source);
  const weight = 1 / (2 ** (1 + transfers.filter(({ isShared }) => isShared).length) - 1);
  const from = (offset: number, edge: number): Source => {
    const sender = [...others.slice(0, axis), cell[axis] + offset, ...others.slice(axis)];
    return sourceOf(decomposition, sender, [axis, edge], weight);
  };
  const across = from(2 * side - 1, 2 * side + 1);
  const isOwn = without(cell, axis).every((interval, at) => interval === others[at]);
  return {
    sources: isOwn ? [across] : [across, from(0, 2 * side)],
    matrices: transfers.map(({ matrix }) => matrix),
  };
}

function facesOf(decomposition: GalerkinDecomposition, site: BoxSite, axis: number): Face[] {
  const { intervals } = decomposition;
  const { values } = intervals[site.cell[axis]].edges;
  const parts = without(site.cell, axis).reduce<Transfer[][]>(
    (lists, interval) =>
      lists.flatMap((list) => intervals[interval].transfers.map((part) => [...list, part])),
    [[]],
  );
  return [0, 1]
    .filter((side) => site.ports[axis][2 * side] >= 0)
    .map((side) => ({
      ...cutAlong(site.shape, axis),
      values: Float64Array.from({ length: values.rows }, (_, row) =>
        entryOf(values, row, 2 * side),
      ),
      patches: parts.map((part) => patchOf(decomposition, site.cell, [axis, side], part)),
    }));
}

function sendTrace(trace: Trace, tensor: ComplexArray, outgoing: ComplexArray, row: number): void {
  const { before, size, after, probe } = trace;
  let to = row + 2 * trace.port;
  for (let slab = 0; slab < before; slab++) {
    for (let inner = 0; inner < after; inner++) {
      let re = 0;
      let im = 0;
      let from = 2 * (slab * size * after + inner);
      for (let at = 0; at < 2 * size; at += 2, from += 2 * after) {
        re += probe[at] * tensor[from] - probe[at + 1] * tensor[from + 1];
        im += probe[at] * tensor[from + 1] + probe[at + 1] * tensor[from];
      }
      outgoing[to++] = re;
      outgoing[to++] = im;
    }
  }
}

function gather(
  { sources }: Patch,
  incoming: ComplexArray,
  row: number,
  values: ComplexArray,
): void {
  for (let index = 0; index < sources.length; index++) {
    const { ports, weight } = sources[index];
    for (let at = 0; at < ports.length; at++) {
      const from = row + 2 * ports[at];
      values[2 * at] = (index ? values[2 * at] : 0) + weight * incoming[from];
      values[2 * at + 1] = (index ? values[2 * at + 1] : 0) + weight * incoming[from + 1];
    }
  }
}

function addLoad(face: Face, factor: Complex, data: ComplexArray, load: ComplexArray): void {
  const { before, size, after, values } = face;
  for (let slab = 0, from = 0; slab < before; slab++) {
    for (let inner = 0; inner < after; inner++, from += 2) {
      const re = factor.re * data[from] - factor.im * data[from + 1];
      const im = factor.re * data[from + 1] + factor.im * data[from];
      for (let at = 0, to = 2 * (slab * size * after + inner); at < size; at++, to += 2 * after) {
        load[to] += values[at] * re;
        load[to + 1] += values[at] * im;
      }
    }
  }
}

/** `row` is where a step begins in the waveforms. */
export class Faces {
  private readonly traces: readonly Trace[];
  private readonly faces: readonly Face[];
  private readonly data: ComplexArray;
  private readonly scratch: readonly ComplexArray[];

  constructor(decomposition: GalerkinDecomposition, site: BoxSite) {
    const largest = Math.max(...decomposition.intervals.map(({ size }) => size));
    const room = largest ** (site.cell.length - 1);
    this.traces = site.cell.flatMap((_, axis) => tracesOf(decomposition, site, axis));
    this.faces = site.cell.flatMap((_, axis) => facesOf(decomposition, site, axis));
    this.data = complexArray(room);
    this.scratch = [complexArray(room), complexArray(room)];
  }

  send(tensor: ComplexArray, outgoing: ComplexArray, row: number): void {
    for (const trace of this.traces) sendTrace(trace, tensor, outgoing, row);
  }

  /** load = factor · b. */
  receive(incoming: ComplexArray, row: number, factor: Complex, load: ComplexArray): void {
    const { data } = this;
    load.fill(0);
    for (const face of this.faces) {
      data.fill(0);
      for (const patch of face.patches) {
        const part = this.transfer(patch, incoming, row);
        for (let at = 0; at < 2 * face.before * face.after; at++) data[at] += part[at];
      }
      addLoad(face, factor, data, load);
    }
  }

  private transfer(patch: Patch, incoming: ComplexArray, row: number): ComplexArray {
    const { scratch } = this;
    const { matrices } = patch;
    let before = 1;
    let after = patch.sources[0].ports.length;
    gather(patch, incoming, row, scratch[0]);
    for (let axis = 0; axis < matrices.length; axis++) {
      after /= matrices[axis].columns;
      applyAlong(matrices[axis], before, after, scratch[axis % 2], scratch[1 - (axis % 2)]);
      before *= matrices[axis].rows;
    }
    return scratch[matrices.length % 2];
  }
}
