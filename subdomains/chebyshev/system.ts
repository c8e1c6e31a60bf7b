// The matrix I + iθ(−a ∂x² + V) on some neighbouring domains. At a cut between two of them, two rows say
// that u and u_x are continuous. At a cut to another subdomain the row is
//
//     (∂n u + κ u)/|κ| = g,     κ = 1/√(iθa)
//
// and the neighbour sends the same expression. κ is exact for a free half-line.

import type { Entries } from '../../numerics/banded.js';
import { chebyshevNodes, firstDerivative, secondDerivative } from '../../numerics/chebyshev.js';
import {
  addComplex,
  type Complex,
  type ComplexArray,
  complexArray,
  complexAt,
  magnitude,
  multiply,
  reciprocal,
  scale,
  squareRoot,
} from '../../numerics/complex.js';
import { entryOf, type Matrix, matrixOf, rowOf } from '../../numerics/dense.js';
import { PackedFactors } from '../../numerics/packed-factors.js';
import type { Span } from '../staged/layout.js';
import type { LocalSystem, Port } from '../staged/port-system.js';
import type { Domain } from './domains.js';

/** A domain within its subdomain. */
interface Block {
  readonly first: number;
  readonly last: number;
  readonly curvature: Matrix;
  /** ∂x at its two ends. */
  readonly slopes: readonly Float64Array[];
}

function blockOf(domain: Domain, span: Span): Block {
  const { degree } = domain;
  const nodes = chebyshevNodes(degree);
  const once = firstDerivative(degree);
  const twice = secondDerivative(once);
  const metrics = nodes.map((l) => domain.metric(l));
  const curvature = matrixOf(degree + 1, degree + 1, (row, column) => {
    const bend = domain.metricSlope(nodes[row]) * entryOf(once, row, column);
    return metrics[row] * (metrics[row] * entryOf(twice, row, column) + bend);
  });
  const slopes = [0, degree].map((end) => rowOf(once, end).map((entry) => metrics[end] * entry));
  const first = domain.first - span.first;
  return { first, last: first + degree, curvature, slopes };
}

type Add = Parameters<Entries>[0];

export class SpectralOperator {
  /** Their right sides are 0. */
  readonly matchingRows: readonly number[];
  private readonly blocks: readonly Block[];

  constructor(
    domains: readonly Domain[],
    private readonly span: Span,
    private readonly kinetic: number,
    private readonly potential: ComplexArray,
  ) {
    this.blocks = domains
      .filter(({ first }) => first >= span.first && first < span.first + span.size)
      .map((domain) => blockOf(domain, span));
    this.matchingRows = this.blocks.slice(1).flatMap(({ first }) => [first - 1, first]);
  }

  system(theta: Complex): LocalSystem {
    const rate = { re: -theta.im, im: theta.re };
    const kappa = reciprocal(squareRoot(scale(this.kinetic, rate)));
    const sides = [0, 1].filter((side) => this.span.isOpen[side]);
    const ports = sides.map((side) => this.portAt(side, kappa));
    const replaced = new Set([...this.matchingRows, ...ports.map(({ row }) => row)]);
    const solver = new PackedFactors(this.span.size, (add) => {
      for (const block of this.blocks) {
        for (let row = block.first; row <= block.last; row++)
          if (!replaced.has(row)) this.addEquation(add, block, row, rate);
      }
      this.addMatching(add);
      ports.forEach(({ row, probe }, index) => {
        const factors = this.robin(sides[index], kappa, 1);
        for (let at = 0; at < factors.length; at += 2)
          add(row, probe.first + at / 2, factors[at], factors[at + 1]);
      });
    });
    return { solver, ports };
  }

  private addEquation(add: Add, { first, curvature }: Block, row: number, rate: Complex): void {
    const { re, im } = multiply(rate, complexAt(this.potential, row));
    const factor = scale(-this.kinetic, rate);
    add(row, row, 1 + re, im);
    rowOf(curvature, row - first).forEach((entry, column) =>
      add(row, first + column, factor.re * entry, factor.im * entry),
    );
  }

  private addMatching(add: Add): void {
    this.blocks.slice(1).forEach((right, index) => {
      const left = this.blocks[index];
      add(left.last, left.last, 1, 0);
      add(left.last, right.first, -1, 0);
      left.slopes[1].forEach((entry, node) => add(right.first, left.first + node, entry, 0));
      right.slopes[0].forEach((entry, node) => add(right.first, right.first + node, -entry, 0));
    });
  }

  private endBlock(side: number): Block {
    return this.blocks[side * (this.blocks.length - 1)];
  }

  /** (sign · ∂n + κ)/|κ| over the block at that side. */
  private robin(side: number, kappa: Complex, sign: number): ComplexArray {
    const slopes = this.endBlock(side).slopes[side];
    const unit = 1 / magnitude(kappa);
    const factors = complexArray(slopes.length);
    slopes.forEach((entry, node) => (factors[2 * node] = sign * (2 * side - 1) * unit * entry));
    addComplex(factors, side * (slopes.length - 1), unit * kappa.re, unit * kappa.im);
    return factors;
  }

  private portAt(side: number, kappa: Complex): Port {
    const { first, last } = this.endBlock(side);
    const probe = { first, factors: this.robin(side, kappa, -1) };
    return { row: side === 0 ? first : last, probe };
  }
}
