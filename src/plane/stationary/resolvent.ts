// Has the boxes solve  (M/Δt + a K + M_V) z = r,  by any interface method.
//
// Their step in imaginary time leads from u to 2v − u, where v solves that equation with M u/Δt for r.
// So each solve is a run of one step, which begins as if from a checkpoint that holds u = Δt M⁻¹ r.

import { type ComplexArray, complexArray, largestPart } from '../../../numerics/complex.js';
import { nodeCount } from '../../../equations/grid.js';
import { ownedIn } from '../../../subdomains/outline.js';
import { type PlaneLayout, Tiling } from '../../../subdomains/plane/decomposition.js';
import type { Wiring } from '../../../subdomains/wiring.js';
import { type Failure, isFailure } from '../../run/failure.js';
import type { Kept } from '../../run/keeping.js';
import { Coordinator } from '../../schwarz/coordinator.js';
import type { Witness } from '../../stationary/approach.js';
import type { PlaneMethod, PlaneWorkshop } from '../direct.js';
import { type Columns, Patch } from './patch.js';

/** A box's own time step is twice the flow's. */
function flowStepOf({ equation }: PlaneLayout): number {
  return equation.timeStep / 2;
}

export class Resolvent {
  readonly patch: Patch;
  readonly iterates: boolean;
  /** The z of the last solve. */
  readonly correction: Float64Array;
  private readonly source: Float64Array;
  private readonly tiling: Tiling;
  private readonly coordinator: Coordinator<PlaneWorkshop>;

  constructor(
    private readonly workshop: PlaneWorkshop,
    method: PlaneMethod,
  ) {
    const { decomposition } = workshop.settings;
    const { first, last } = decomposition.outline.field;
    const rows = nodeCount(decomposition.equation.grids[1]);
    const columns = { first: first / rows, last: (last + 1) / rows - 1 };
    this.patch = new Patch(decomposition, columns, workshop.pacer.ranks);
    this.iterates = method.family !== 'direct';
    this.correction = this.patch.create();
    this.source = this.patch.create();
    this.tiling = new Tiling(decomposition);
    this.coordinator = new Coordinator(workshop, { kind: method, options: {} });
  }

  get sweeps(): number {
    return this.workshop.sweeps;
  }

  get step(): number {
    return flowStepOf(this.tiling.layout);
  }

  get rankStarts(): readonly number[] {
    return (this.workshop.outline.wiring as Wiring).rankStarts;
  }

  /** The first box of each column of boxes, and its columns' part of the values. */
  *strips(values: Float64Array): Generator<[box: number, values: Float64Array]> {
    const { tiling, patch } = this;
    const { from, to } = ownedIn(this.workshop.outline);
    const startOf = (box: number): number =>
      box === to
        ? patch.size
        : (tiling.placeOf(box).core[0].first - patch.columns.first) * patch.rows;
    for (let box = from; box < to; box += tiling.counts[1])
      yield [box, values.subarray(startOf(box), startOf(box + tiling.counts[1]))];
  }

  /** Sets `correction`. The window is the number under which the iterations are shown. */
  async solve(
    residual: Float64Array,
    window: number,
    witness: Witness,
  ): Promise<Failure | undefined> {
    const { coordinator, correction, source, step } = this;
    const size = this.setSource(residual);
    await coordinator.restore(this.beginning(window, size));
    const { stop } = await coordinator.advance(1, witness);
    if (isFailure(stop)) return stop;
    const { values } = await this.workshop.sweeper.peek();
    for (let node = 0; node < source.length; node++)
      correction[node] = (step * size * (values[2 * node] + source[node] / size)) / 2;
    return undefined;
  }

  close(): Promise<void> {
    return this.coordinator.close();
  }

  /**
   * M⁻¹ r need not be exact. Along each axis, (w − 2γδ)/h between two 1/w is within a quarter of it.
   * Returns the largest value.
   */
  private setSource(residual: Float64Array): number {
    const { patch, correction: scratch, source } = this;
    const { areas } = patch;
    const [plain, inX, inY, inBoth] = patch.mass;
    for (let node = 0; node < areas.length; node++) scratch[node] = residual[node] / areas[node];
    patch.apply([plain, -2 * inX, -2 * inY, 4 * inBoth], scratch, source);
    for (let node = 0; node < areas.length; node++) source[node] /= areas[node];
    return patch.ranks.largest(largestPart(patch.clearWalls(source))) || 1;
  }

  /**
   * The tolerance goes by the amplitude of v, which a rough u makes far smaller than its own. A direct
   * solve leaves only rounding, which goes by that of u.
   */
  private beginning(window: number, size: number): Kept {
    const { patch, tiling, source, step } = this;
    const columns = patch.columnsOf(source, tiling.layout.overlap + 1);
    const amplitude = this.iterates ? 1 / (1 + 4 * patch.gridEnergy * step) : 1;
    const parts: Record<string, ((box: number) => unknown) | undefined> = {
      coordinator: () => ({ level: 0, window: { from: 0, to: 0 }, windows: window - 1 }),
      workshop: () => ({ amplitude, peak: 0, sweeps: 0 }),
      memories: () => [],
      u: (box) => this.valuesOn(box, columns, 1 / size),
    };
    return { get: (name, box = 0) => parts[name]?.(box) };
  }

  private valuesOn(box: number, columns: Columns, factor: number): ComplexArray {
    const { extent, shape } = this.tiling.placeOf(box);
    const rows = Int32Array.from({ length: shape.ny }, (_, row) =>
      this.tiling.axes[1].domainNode(extent[1].first + row),
    );
    const u = complexArray(shape.nx * shape.ny);
    for (let index = 0, at = 0; index < shape.nx; index++) {
      const column = columns(extent[0].first + index - this.patch.columns.first);
      for (let row = 0; row < rows.length; row++, at += 2) u[at] = factor * column[rows[row]];
    }
    return u;
  }
}
