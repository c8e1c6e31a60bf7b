// Absorbing sides for stationary states: the linearised condition of Klein, Antoine, Besse and Ehrhardt
// (Commun. Comput. Phys. 10, 2011), with W and μ counted from the least V and s along the side,
//
//     ∂nφ + √(W/a) φ − (√a/(2√W)) ∂s²φ − μ φ/(2√(aW)) = 0
//
// The paper's eq. (52) has the last term with the other sign. In weak form, without terms at the corners,
// H gains  ∮ √(aW) φψ + a b ∂sφ ∂sψ  and M gains  B = ∮ b φψ,  with b = √a/(2√W). Both are lumped.

import { nodePosition } from '../../../equations/grid.js';
import { InputError, tidy } from '../../../equations/input-error.js';
import type { Patch } from './patch.js';

/** Under attraction an iterate may not be in the tail yet. W is kept above this share of V. */
const LEAST_GAP = 0.25;

/** A node on an absorbing side. A corner may be two. */
interface Site {
  readonly node: number;
  /** The axis along its side, and the length of side that it stands for. */
  readonly along: number;
  readonly length: number;
}

export class Tails {
  /** The terms of H u and B u at each site, and W there. */
  private readonly ofH: Float64Array;
  private readonly ofMass: Float64Array;
  private readonly gaps: Float64Array;
  private readonly sites: readonly Site[];
  private readonly absorbs: boolean;

  constructor(
    private readonly patch: Patch,
    private readonly potential: Float64Array,
  ) {
    const sides = patch.sidesOfKind('sabc');
    this.absorbs = sides.length > 0;
    this.sites = sides.flatMap((side) => {
      const along = 1 - (side >> 1);
      return patch.nodesOn(side).map((node) => ({
        ...{ node, along },
        length: patch.widths[along] * patch.weights[along][this.placeOf(node)[along]],
      }));
    });
    [this.ofH, this.ofMass, this.gaps] = [0, 1, 2].map(() => new Float64Array(this.sites.length));
  }

  /** The least W of the last reading. */
  get leastGap(): number {
    return this.patch.ranks.least(this.gaps.reduce((one, other) => Math.min(one, other), Infinity));
  }

  requireBarrier(): void {
    const site = this.sites.find(({ node }) => !(this.potential[node] > 0));
    if (!site) return;
    const [x, y] = this.placeOf(site.node).map((node, axis) =>
      tidy(nodePosition(this.patch.grids[axis], node)),
    );
    const reason =
      `it needs a potential above its least value, which at x = ${x}, y = ${y} it is not. ` +
      `Give that side another condition.`;
    throw new InputError('domain.boundary', 'sabc', reason);
  }

  /** Returns what the sides add to uᵀHu and to uᵀMu. */
  read(u: Float64Array, total: Float64Array): readonly number[] {
    if (!this.absorbs) return [0, 0];
    const { kinetic } = this.patch.layout.equation;
    for (const { node } of this.sites) total[node] = this.gapAt(node, total);
    const [valuesBeside, gapsBeside] = [u, total].map((values) => this.neighboursIn(values));
    const sums = [0, 0];
    this.sites.forEach((site, index) => {
      const { node, along, length } = site;
      const gap = (this.gaps[index] = total[node]);
      const beside = gapsBeside(site);
      const bending = valuesBeside(site).reduce(
        (sum, value, end) =>
          sum + (u[node] - value) * Math.sqrt(kinetic / (2 * (gap + beside[end]))),
        0,
      );
      this.ofH[index] =
        length * Math.sqrt(kinetic * gap) * u[node] +
        (kinetic * bending) / this.patch.widths[along];
      this.ofMass[index] = length * Math.sqrt(kinetic / (4 * gap)) * u[node];
      sums[0] += this.ofH[index] * u[node];
      sums[1] += this.ofMass[index] * u[node];
    });
    return this.patch.ranks.sums(sums);
  }

  /** For the state of the last reading. */
  addTo(residual: Float64Array, mu: number): void {
    this.sites.forEach(
      ({ node }, index) => (residual[node] += this.ofH[index] - mu * this.ofMass[index]),
    );
  }

  private gapAt(node: number, total: Float64Array): number {
    return Math.max(total[node], LEAST_GAP * this.potential[node]);
  }

  private placeOf(node: number): number[] {
    const { columns, rows } = this.patch;
    return [columns.first + Math.floor(node / rows), node % rows];
  }

  /** The two along the side. At a corner one is the node itself. */
  private neighboursIn(values: Float64Array): (site: Site) => number[] {
    const { rows, grids } = this.patch;
    const columns = this.patch.columnsOf(values);
    const rowAt = (row: number): number =>
      grids[1].periodic ? (row + rows) % rows : Math.min(Math.max(row, 0), rows - 1);
    return ({ node, along }) => {
      const [column, row] = [Math.floor(node / rows), node % rows];
      return [-1, 1].map((step) =>
        along === 0 ? columns(column + step)[row] : columns(column)[rowAt(row + step)],
      );
    };
  }
}
