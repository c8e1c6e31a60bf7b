// What is seen of a state on Chebyshev domains. On a background that does not vanish, the mass and the
// energy are infinite. So on each half of the line their densities are taken less their limits there.

import { type Grid, nodeCount, nodePosition } from '../../equations/grid.js';
import { tidy } from '../../equations/input-error.js';
import { Interaction } from '../../equations/local-terms.js';
import { densities } from '../../equations/nonlinear-step.js';
import {
  chebyshevNodes,
  coefficientSize,
  fejerWeights,
  firstDerivative,
  interpolateAt,
} from '../../numerics/chebyshev.js';
import {
  type ComplexArray,
  complexArray,
  largestPart,
  setComplex,
} from '../../numerics/complex.js';
import { applyToAxes, type Matrix } from '../../numerics/dense.js';
import type { State, View } from '../view.js';
import { type Domain, domainsOf } from './domains.js';
import type { SpectralEquation } from './scheme.js';

/** Of the peak of u. The last coefficients of a domain are about its error. */
const LARGEST_TAIL = 1e-6;
const TAIL_LENGTH = 3;

interface Tabulated extends Domain {
  readonly nodes: Float64Array;
  readonly derivative: Matrix;
  /** Of an integral over x. */
  readonly weights: Float64Array;
}

function tabulated(domain: Domain): Tabulated {
  const nodes = chebyshevNodes(domain.degree);
  const weights = fejerWeights(domain.degree).map(
    (weight, node) => weight && weight / Math.abs(domain.metric(nodes[node])),
  );
  return { ...domain, nodes, weights, derivative: firstDerivative(domain.degree) };
}

function valuesIn({ first, degree }: Domain, u: ComplexArray): ComplexArray {
  return u.subarray(2 * first, 2 * (first + degree + 1));
}

export class SpectralView implements View {
  private readonly domains: readonly Tabulated[];
  private readonly interaction: Interaction;

  /** The state is written at the nodes of `grid`. */
  constructor(
    private readonly equation: SpectralEquation,
    private readonly grid: Grid,
  ) {
    this.domains = domainsOf(equation.line).map(tabulated);
    this.interaction = new Interaction(equation.terms);
  }

  components([u]: State): ComplexArray[] {
    const { grid, domains } = this;
    const { cuts } = this.equation.line;
    const values = complexArray(nodeCount(grid));
    for (let node = 0, index = 0; node <= grid.cells; node++) {
      const x = nodePosition(grid, node);
      while (x > cuts[index]) index++;
      const domain = domains[index];
      const { re, im } = interpolateAt(domain.nodes, valuesIn(domain, u), domain.place(x));
      setComplex(values, node, re, im);
    }
    return [values];
  }

  mass([u]: State): number {
    return this.integral(densities(u, new Float64Array(u.length / 2)));
  }

  energy([u]: State, t: number): number {
    const { kinetic, potential } = this.equation;
    const energy = this.interaction.energyDensity([u], t);
    for (const domain of this.domains) {
      const slopes = applyToAxes([domain.derivative], valuesIn(domain, u));
      domain.nodes.forEach((l, node) => {
        const at = domain.first + node;
        const slope = domain.metric(l) * Math.hypot(slopes[2 * node], slopes[2 * node + 1]);
        energy[at] += kinetic * slope ** 2 + potential[2 * at] * this.interaction.density[at];
      });
    }
    return this.integral(energy);
  }

  doubts([u]: State): string[] {
    const tails = this.domains.map((domain) => {
      const orders = Array.from({ length: TAIL_LENGTH }, (_, back) => domain.degree - back);
      return Math.max(...orders.map((order) => coefficientSize(valuesIn(domain, u), order)));
    });
    const worst = tails.indexOf(Math.max(...tails));
    const share = tails[worst] / largestPart(u);
    if (!(share > LARGEST_TAIL)) return [];
    const ends = [-Infinity, ...this.equation.line.cuts, Infinity]
      .slice(worst, worst + 2)
      .map(tidy);
    return [
      `between x = ${ends.join(' and ')} the last Chebyshev coefficients are ${share.toExponential(0)} of the ` +
        `peak of u, and the error may be as large. Raise scheme.space.degrees[${worst}].`,
    ];
  }

  /** The two halves are as long between the outer cuts, so there the mean of the limits is taken off. */
  private integral(density: Float64Array): number {
    const limits = [density[0], density[density.length - 1]];
    const last = this.domains.length - 1;
    let sum = 0;
    this.domains.forEach(({ first, weights }, index) => {
      const limit = index % last === 0 ? limits[index / last] : (limits[0] + limits[1]) / 2;
      weights.forEach((weight, node) => (sum += weight * (density[first + node] - limit)));
    });
    return sum;
  }
}
