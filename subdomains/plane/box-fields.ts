// The fields of the equation at the nodes of one box. Each method fills the array that it is given.

import { energyRule } from '../../equations/energy-rule.js';
import type { Field } from '../../equations/field.js';
import { densities } from '../../equations/nonlinear-step.js';
import { pairOf, type PlaneEquation } from '../../equations/plane.js';
import { createPlaneSampler, type PlaneSampler } from '../../equations/plane-sampler.js';
import { timeAt } from '../../equations/time-grid.js';
import type { ComplexArray } from '../../numerics/complex.js';
import type { Scratch } from '../../numerics/scratch.js';
import { addScaled } from '../../numerics/vectors.js';
import type { BoxPlace, Tiling } from './decomposition.js';

/** The boxes of a thread take turns with these. */
export type Bench = Readonly<
  Record<
    'densities' | 'sample' | 'product' | 'weighted' | 'source' | 'stencil' | 'complement',
    Scratch
  >
>;

export class BoxFields {
  private readonly equation: PlaneEquation;
  private readonly samplerOf: (field: Field) => PlaneSampler;
  private readonly ofPotential: PlaneSampler;
  private readonly ofNonlinearity?: PlaneSampler;

  constructor(
    private readonly tiling: Tiling,
    private readonly place: BoxPlace,
    private readonly bench: Bench,
  ) {
    const { grids, potential, nonlinearity } = (this.equation = tiling.layout.equation);
    const nodes = pairOf((axis) => {
      const { first, last } = place.extent[axis];
      return Int32Array.from({ length: last - first + 1 }, (_, index) =>
        tiling.axes[axis].domainNode(first + index),
      );
    });
    this.samplerOf = (field) => createPlaneSampler(field, grids, nodes);
    this.ofPotential = this.samplerOf(potential);
    this.ofNonlinearity = nonlinearity && this.samplerOf(nonlinearity);
  }

  /** It is 0 in the layers. */
  initial(u: ComplexArray): ComplexArray {
    const {
      extent,
      shape: { nx, ny },
    } = this.place;
    const [x, y] = this.tiling.axes;
    this.samplerOf(this.equation.initial)(u);
    for (let column = 0, at = 0; column < nx; column++) {
      const isOutside = x.isInLayer(extent[0].first + column);
      for (let row = 0; row < ny; row++, at += 2) {
        if (isOutside || y.isInLayer(extent[1].first + row)) u[at] = u[at + 1] = 0;
      }
    }
    return u;
  }

  potential(level: number, values: ComplexArray): ComplexArray {
    return this.ofPotential(values, { t: timeAt(this.equation.time, level) });
  }

  meanPotential(step: number, values: ComplexArray): ComplexArray {
    const later = this.potential(step + 1, this.bench.sample.borrow(values.length));
    this.potential(step, values);
    for (let at = 0; at < values.length; at++) values[at] = (values[at] + later[at]) / 2;
    return values;
  }

  /** f(scale · |u|²), for an equation that has an f. */
  nonlinearTerm(u: ComplexArray, level: number, values: ComplexArray, scale = 1): ComplexArray {
    const rho = densities(u, this.bench.densities.borrow(u.length / 2), scale);
    return (this.ofNonlinearity as PlaneSampler)(values, {
      t: timeAt(this.equation.time, level),
      rho,
    });
  }

  /** V + G, with the G of `equations/energy-rule.ts`. */
  energyPotential(u: ComplexArray, level: number, values: ComplexArray): ComplexArray {
    const { nonlinearity } = this.equation;
    this.potential(level, values);
    for (const { point, weight } of nonlinearity ? energyRule(nonlinearity) : [])
      addScaled(
        values,
        weight,
        this.nonlinearTerm(u, level, this.bench.sample.borrow(u.length), point),
      );
    return values;
  }
}
