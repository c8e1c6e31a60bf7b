// One step of a box, whose basis is orthonormal. With K = H + a μ ∮ v v′ and b = a ∮ g v,
//
//   real time, Crank–Nicolson:       (1 + i Δt/2 K) c̄ = cⁿ + i Δt/2 b,    cⁿ⁺¹ = 2 c̄ − cⁿ
//   imaginary time, backward Euler:  (1 + Δt K) cⁿ⁺¹ = cⁿ + Δt b
//
// The neighbours get the traces of what was solved for. A laser turns the phase by Δt/2 Σ xᵢ Eᵢ before
// and after, with E at the middle of the step, so that one factorisation serves every step.

import { fieldFunction } from '../../equations/many-body.js';
import {
  type Complex,
  type ComplexArray,
  complexArray,
  multiply,
  scale,
} from '../../numerics/complex.js';
import { identity, indicesOf, rowProducts, weighted } from '../../numerics/dense.js';
import type { Arena } from '../../numerics/frontal/arena.js';
import { MergedSystem } from '../../numerics/frontal/merged-system.js';
import type { Sliced } from '../../numerics/sliced.js';
import type { Passage } from '../local-solver.js';
import { waveformIndex } from '../ports.js';
import { assemble, energyFactors, oneBodyFactors } from './assembly.js';
import type { BoxSite, GalerkinDecomposition } from './decomposition.js';
import { AdaptedBasis } from './exchange.js';
import { Faces, robinCoefficient } from './faces.js';
import type { Interval } from './intervals.js';

/** Picks its own two out of `Interval.edges`. */
const OWN_ENDS = Float64Array.of(1, 0, 1, 0);

function turn(coefficients: ComplexArray, phases: ComplexArray): void {
  for (let at = 0; at < phases.length; at += 2) {
    const re = coefficients[at];
    coefficients[at] = re * phases[at] - coefficients[at + 1] * phases[at + 1];
    coefficients[at + 1] = re * phases[at + 1] + coefficients[at + 1] * phases[at];
  }
}

export class BoxStepper {
  readonly basis: AdaptedBasis;
  readonly sides: readonly Interval[];
  private readonly faces: Faces;
  private readonly system: MergedSystem;
  private readonly tensor: ComplexArray;
  /** The factor of K, and that of ∮ g v. */
  private readonly weight: Complex;
  private readonly loadWeight: Complex;
  /** Under a laser: E for each electron, its x in each function, and the phases of a step. */
  private readonly fields: readonly ((t: number) => number)[];
  private readonly positions: readonly Float64Array[];
  private readonly phases: ComplexArray;

  constructor(
    private readonly decomposition: GalerkinDecomposition,
    site: BoxSite,
    arena: Arena,
  ) {
    const { equation, intervals, stepping } = decomposition;
    const { step, isImaginary } = stepping;
    const size = site.unknowns;
    const unknowns = [Int32Array.from(Array(size).keys())];
    const kept = new Int32Array(0);
    this.basis = new AdaptedBasis(site.cell, site.shape, equation.parity);
    this.sides = site.cell.map((interval) => intervals[interval]);
    this.faces = new Faces(decomposition, site);
    this.system = new MergedSystem({ size, unknowns, kept, isSymmetric: true, tree: 0 }, arena);
    this.tensor = complexArray(this.basis.owners.length);
    this.weight = isImaginary ? { re: step, im: 0 } : { re: 0, im: step / 2 };
    this.loadWeight = scale(equation.kinetic, this.weight);
    this.fields = equation.fields.map(fieldFunction);
    this.positions = this.fields.map((_, axis) =>
      Float64Array.from(
        this.basis.leaders,
        (leader) => this.sides[axis].positions[indicesOf(leader, site.shape)[axis]],
      ),
    );
    this.phases = complexArray(this.fields.length > 0 ? size : 0);
  }

  *factor(): Sliced {
    const { decomposition, basis, sides, weight } = this;
    const masses = sides.map(({ size }) => identity(size));
    const ends = sides.map(({ edges }) =>
      rowProducts(weighted(edges.values, OWN_ENDS), edges.values),
    );
    const energy = assemble(basis, masses, energyFactors(decomposition.equation, sides, 'whole'));
    const boundary = assemble(basis, masses, oneBodyFactors(ends));
    const robin = multiply(this.loadWeight, robinCoefficient(decomposition));
    const block = complexArray(basis.size ** 2);
    energy.entries.forEach((entry, at) => {
      block[2 * at] = weight.re * entry + robin.re * boundary.entries[at];
      block[2 * at + 1] = weight.im * entry + robin.im * boundary.entries[at];
    });
    for (let row = 0; row < basis.size; row++) block[2 * row * (basis.size + 1)] += 1;
    yield* this.system.factor([block], complexArray(0));
  }

  advance(coefficients: ComplexArray, passage: Passage, step: number): void {
    const { system, tensor, phases } = this;
    const { values } = system;
    if (phases.length > 0) this.setPhases(step);
    turn(coefficients, phases);
    values.set(coefficients);
    if (passage.incoming) {
      this.faces.receive(passage.incoming, this.rowOf(passage, step), this.loadWeight, tensor);
      this.basis.addProjection(tensor, values);
    }
    system.reduce();
    system.substitute();
    this.send(values, passage, step);
    if (this.decomposition.stepping.isImaginary) return coefficients.set(values);
    for (let at = 0; at < values.length; at++) coefficients[at] = 2 * values[at] - coefficients[at];
    turn(coefficients, phases);
  }

  send(coefficients: ComplexArray, passage: Passage, step: number): void {
    this.basis.expand(coefficients, this.tensor);
    this.faces.send(this.tensor, passage.outgoing, this.rowOf(passage, step));
  }

  private rowOf({ start }: Passage, step: number): number {
    return waveformIndex(this.decomposition.outline.ports, step - start, 0);
  }

  private setPhases(step: number): void {
    const { positions, phases } = this;
    const length = this.decomposition.stepping.step;
    const impulses = this.fields.map((field) => (length / 2) * field((step + 0.5) * length));
    for (let row = 0; row < phases.length / 2; row++) {
      let angle = 0;
      for (let axis = 0; axis < impulses.length; axis++)
        angle -= impulses[axis] * positions[axis][row];
      phases[2 * row] = Math.cos(angle);
      phases[2 * row + 1] = Math.sin(angle);
    }
  }
}
