// u as a trigonometric series on a ring of N nodes and length L:
//
//     u(x) = Σ û_l e^(i k_l x),     k_l = 2π l/L,     −N/2 ≤ l < N/2
//
// Between walls the ring holds u and its mirror images, odd in a Dirichlet wall and even in a Neumann
// one. The series is then one of sines or of cosines (Bao, Tang and Xu, J. Comput. Phys. 235, 2013).

import { cellWidth } from '../../equations/grid.js';
import { type ComplexArray, complexArray, setComplex } from '../../numerics/complex.js';
import { createFft, type Fft, filter } from '../../numerics/fft.js';
import { phases } from '../../numerics/pointwise.js';
import { type Layout, ringLength } from './layout.js';

/** Its methods take u at all nodes of the layout. */
export class Series {
  readonly length: number;
  private readonly cells: number;
  private readonly fft: Fft;
  private readonly ring: ComplexArray;
  private readonly work: ComplexArray;

  constructor(private readonly layout: Layout) {
    this.length = ringLength(layout);
    this.cells = layout.nodes.last - layout.nodes.first;
    this.fft = createFft(this.length);
    this.ring = complexArray(this.length);
    this.work = complexArray(this.length);
  }

  /** The index in u of the value that a node of the ring holds, or mirrors. */
  sourceOf(node: number): number {
    const folded = node % (2 * this.cells);
    return Math.min(folded, 2 * this.cells - folded);
  }

  /** The factors of the free flow u_t = i u_xx over a time. */
  freeFlow(duration: number): ComplexArray {
    const angleAt = (mode: number): number => -duration * this.wavenumberOf(mode) ** 2;
    return phases(this.length, angleAt, 1 / this.length);
  }

  /** The factors of ∂x. */
  derivative(): ComplexArray {
    const factors = complexArray(this.length);
    for (let mode = 0; mode < this.length; mode++)
      setComplex(factors, mode, 0, this.wavenumberOf(mode) / this.length);
    return factors;
  }

  /** The values all round the ring, with each mode times its factor. They are good until the next call. */
  filtered(u: ComplexArray, factors: ComplexArray): ComplexArray {
    this.unfold(u);
    filter(this.fft, this.ring, factors, this.work);
    return this.ring;
  }

  /** Multiplies each mode of u by its factor. */
  apply(u: ComplexArray, factors: ComplexArray): void {
    u.set(this.filtered(u, factors).subarray(0, u.length));
    this.closeEnds(u);
  }

  /** Joined ends get the same value, and a Dirichlet wall gets 0. */
  closeEnds(u: ComplexArray): void {
    const { parities } = this.layout;
    if (!parities) setComplex(u, this.cells, u[0], u[1]);
    if (parities?.[0] === -1) setComplex(u, 0, 0, 0);
    if (parities?.[1] === -1) setComplex(u, this.cells, 0, 0);
  }

  /**
   * Weights at the nodes of the ring that integrate a series over the domain alone. Unlike the
   * trapezoidal rule, they keep their accuracy while a wave is crossing into a layer.
   */
  domainWeights(): Float64Array {
    const { length, ring, work } = this;
    const { grid, nodes, layers } = this.layout;
    const width = cellWidth(grid);
    const weights = new Float64Array(length);
    if (layers.length === 0) return weights.fill((width * grid.cells) / length);
    setComplex(ring, 0, width * grid.cells, 0);
    for (let mode = 1; mode < length; mode++) {
      const k = this.wavenumberOf(mode);
      const size = (2 * Math.sin((k * width * grid.cells) / 2)) / k;
      const angle = k * width * (grid.cells / 2 - nodes.first);
      setComplex(ring, mode, size * Math.cos(angle), size * Math.sin(angle));
    }
    this.fft(ring, work);
    return weights.map((_, node) => work[2 * node] / length);
  }

  private wavenumberOf(mode: number): number {
    const { length } = this;
    const signed = 2 * mode < length ? mode : mode - length;
    return (2 * Math.PI * signed) / (length * cellWidth(this.layout.grid));
  }

  private unfold(u: ComplexArray): void {
    const { ring, cells } = this;
    const { parities } = this.layout;
    ring.set(u.subarray(0, ring.length));
    if (!parities) return;
    const [left, right] = parities;
    const pair = 4 * cells;
    for (let at = u.length; at < pair; at += 2) {
      ring[at] = right * u[pair - at];
      ring[at + 1] = right * u[pair - at + 1];
    }
    if (left === right) return;
    for (let at = 0; at < pair; at++) ring[pair + at] = -ring[at];
  }
}
