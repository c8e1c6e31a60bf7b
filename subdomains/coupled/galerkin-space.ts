// The conservative local discontinuous Galerkin method of Liang's dissertation (2015).
// It takes the further term of u_t = … − (g(ρ) u)_x, as
//
//     F = −i Π(N u) − D(g u; ĝ),     ĝ = (the mean of g from ρ⁻ to ρ⁺) · (u⁺ + u⁻)/2
//
// where Π projects, and D is that of `legendre.ts`. With this flux, space changes no mass.

import type { LiveField } from '../../equations/field.js';
import { energyRule } from '../../equations/energy-rule.js';
import { Interaction, type LocalTerms, termsWithin } from '../../equations/local-terms.js';
import { type TermSampler, termSampler } from '../../equations/points.js';
import {
  addComplex,
  type ComplexArray,
  complexArray,
  MINUS_I,
  scale,
} from '../../numerics/complex.js';
import { multiplyAll } from '../../numerics/pointwise.js';
import type { QuadraturePoint } from '../../numerics/quadrature.js';
import { identityRows, sumOfRows } from '../../numerics/rows.js';
import type { Sliced } from '../../numerics/sliced.js';
import { complexArrays } from '../../numerics/tensor-lines.js';
import { addScaled } from '../../numerics/vectors.js';
import type { Span, StagedLayout } from '../staged/layout.js';
import type { LocalSystem } from '../staged/port-system.js';
import { stripSystem } from '../staged/strips.js';
import type { State } from '../view.js';
import { alternating, inCells, type LegendreCells } from './legendre.js';
import type { Shift } from './riesz.js';
import type { Space } from './space.js';

/** The cells are taken as a ring. In a subdomain that spoils the halos only, which take no right side. */
class Steepening {
  private readonly inCells: TermSampler;
  private readonly atEdges: TermSampler;
  private readonly rule: readonly QuadraturePoint[];
  private readonly traces: State;
  private readonly rho: Float64Array;
  private readonly means: ComplexArray;
  private readonly work: ComplexArray;

  constructor(
    g: LiveField,
    private readonly cells: LegendreCells,
    count: number,
    components: number,
  ) {
    this.inCells = termSampler(g, { x: new Float64Array(count * cells.rule.length) });
    this.atEdges = termSampler(g, { x: new Float64Array(count) });
    this.rule = energyRule(g);
    this.traces = complexArrays(components, 2 * count);
    this.rho = new Float64Array(count);
    this.means = complexArray(count);
    this.work = complexArray(count * cells.size);
  }

  /** `values` are u at the points, with the density given. They are overwritten. */
  addTo(result: State, u: State, values: State, density: Float64Array): void {
    const g = this.inCells(0, density);
    u.forEach((factors, one) => inCells(this.cells.traces, factors, this.traces[one]));
    this.average();
    result.forEach((force, one) => {
      multiplyAll(values[one], g);
      addScaled(force, 1, inCells(this.cells.weakSlope, values[one], this.work));
      this.addFluxes(force, this.traces[one]);
    });
  }

  /** Edge j is the left one of cell j. Its two traces are the numbers 2j − 1 and 2j. */
  private average(): void {
    const { rho, means, traces } = this;
    const count = 2 * rho.length;
    const densityAt = (trace: number): number =>
      traces.reduce((sum, values) => sum + values[2 * trace] ** 2 + values[2 * trace + 1] ** 2, 0);
    means.fill(0);
    for (const { point, weight } of this.rule) {
      for (let edge = 0; edge < rho.length; edge++)
        rho[edge] =
          (1 - point) * densityAt((2 * edge + count - 1) % count) + point * densityAt(2 * edge);
      addScaled(means, weight, this.atEdges(0, rho));
    }
  }

  private addFluxes(force: ComplexArray, traces: ComplexArray): void {
    const { size, width } = this.cells;
    const count = this.rho.length;
    for (let edge = 0; edge < count; edge++) {
      const before = (edge + count - 1) % count;
      const factor = this.means[2 * edge] / (2 * width);
      const re = factor * (traces[4 * before + 2] + traces[4 * edge]);
      const im = factor * (traces[4 * before + 3] + traces[4 * edge + 1]);
      for (let order = 0; order < size; order++) {
        const unit = 2 * order + 1;
        addComplex(force, size * before + order, -unit * re, -unit * im);
        addComplex(
          force,
          size * edge + order,
          alternating(order) * unit * re,
          alternating(order) * unit * im,
        );
      }
    }
  }
}

export class GalerkinSpace implements Space {
  private readonly interaction: Interaction;
  private readonly steepening?: Steepening;
  private readonly values: State;
  private readonly forces: State;

  constructor(
    private readonly cells: LegendreCells,
    { terms, steepening }: { readonly terms: LocalTerms; readonly steepening?: LiveField },
    private readonly layout: StagedLayout,
    private readonly span: Span,
  ) {
    const [first, points] = [span.first, span.size].map(
      (unknowns) => (unknowns / cells.size) * cells.rule.length,
    );
    const components = terms.potentials.length;
    this.interaction = new Interaction(termsWithin(terms, first, points));
    this.steepening =
      steepening && new Steepening(steepening, cells, span.size / cells.size, components);
    this.values = complexArrays(components, points);
    this.forces = complexArrays(components, points);
  }

  system({ factor, pole }: Shift): Sliced<LocalSystem> {
    const rows = sumOfRows([factor, this.cells.stiffness()], [scale(-1, pole), identityRows]);
    return stripSystem(rows, this.layout, this.span);
  }

  force(u: State, t: number, result: State): void {
    const { cells, values, forces, interaction } = this;
    u.forEach((factors, one) => inCells(cells.evaluation, factors, values[one]));
    interaction.apply(values, t, MINUS_I, forces);
    forces.forEach((force, one) => inCells(cells.projection, force, result[one]));
    this.steepening?.addTo(result, u, values, interaction.density);
  }

  applyMass(values: ComplexArray, result: ComplexArray): void {
    result.set(values);
  }
}
