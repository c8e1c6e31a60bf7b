// What is measured of electrons under a laser: the terms of `equations/laser.ts`, summed over them. A state
// counts as ionised once any electron is beyond the radius. Their repulsion adds nothing to the acceleration.

import { cellWidth } from '../../equations/grid.js';
import type { LaserObservables } from '../../equations/laser.js';
import {
  fieldFunction,
  type ManyBodyEquation,
  oneBodyPotential,
} from '../../equations/many-body.js';
import type { ComplexArray } from '../../numerics/complex.js';
import { dot } from '../../numerics/vectors.js';
import type { Mesh } from './mesh.js';

/** Of a cell, for the difference that gives v′. */
const NUDGE = 1e-4;

/** Σ v′(xᵢ) at every point. */
function totalSlopes(equation: ManyBodyEquation, { grid, positions }: Mesh): Float64Array {
  const nudge = NUDGE * cellWidth(grid);
  return positions.reduce((total, xs) => {
    const [left, right] = [-nudge, nudge].map((shift) =>
      oneBodyPotential(
        equation,
        xs.map((x) => x + shift),
      ),
    );
    return total.map((sum, point) => sum + (right[point] - left[point]) / (2 * nudge));
  }, new Float64Array(positions[0].length));
}

export function laserMeter(
  equation: ManyBodyEquation,
  mesh: Mesh,
  first: ComplexArray,
  radius = Infinity,
): (field: ComplexArray, time: number) => LaserObservables {
  const { positions, weights } = mesh;
  const fields = equation.fields.map(fieldFunction);
  const slopes = totalSlopes(equation, mesh);
  const firstMass = mesh.moment(first);
  const probe = first.map((value, at) => (value * weights[at >> 1]) / firstMass);
  return (field, time) => {
    const mean = (factorAt: (point: number) => number): number =>
      mesh.moment(field, factorAt) / firstMass;
    const overlap = dot(probe, field);
    const pull = fields.reduce((sum, fieldAt) => sum + fieldAt(time), 0);
    return {
      survival: overlap.re ** 2 + overlap.im ** 2,
      ionisation:
        1 - mean((point) => Number(positions.every((xs) => Math.abs(xs[point]) < radius))),
      dipole: mean((point) => positions.reduce((sum, xs) => sum + xs[point], 0)),
      acceleration: -2 * equation.kinetic * mean((point) => slopes[point] + pull),
    };
  };
}
