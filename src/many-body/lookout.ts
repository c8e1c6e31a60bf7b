// Signs that a many-body run is not of the problem that was meant.

import { InputError } from '../../equations/input-error.js';
import { sampleTerm } from '../../equations/many-body.js';
import type { ComplexArray } from '../../numerics/complex.js';
import { addScaled } from '../../numerics/vectors.js';
import { symmetrisedStart } from '../../subdomains/galerkin/start.js';
import type { Sighting } from '../run/evolution.js';
import type { Lookout } from '../run/plan.js';
import { Mesh } from './mesh.js';
import type { Blueprint } from './blueprint.js';

/** Of the mass of the start. Less than the first is rounding, and so is a loss of less than the second. */
const VANISHED = 1e-24;
const UNCHANGED = 1e-9;

/** Of the norm of the start, which the bases may miss. */
const LARGEST_MISFIT = 0.03;

/** Of the largest |ψ|², at the ends of the line. */
const LARGEST_TAIL = 1e-4;

/** Of the mass over its first value, in real time. Beyond the second a run has failed. */
const GROWTH = { doubtful: 1.01, fatal: 1.25 };

const LARGER_BASIS = 'Raise scheme.basis.count or solver.subdomains.';

export interface Inspection {
  readonly mesh: Mesh;
  /** With its symmetry. */
  readonly start: ComplexArray;
  readonly warnings: string[];
}

export function inspectStart({ equation, grid, settings }: Blueprint): Inspection {
  const mesh = new Mesh(grid, equation.electrons);
  const { initial } = equation;
  const { symmetry } = settings.equation;
  const whole = mesh.moment(sampleTerm(initial, mesh.positions));
  const start = symmetrisedStart(equation, mesh.positions);
  const share = mesh.moment(start) / whole;
  if (!(share > VANISHED)) {
    const reason = whole > 0 ? `it has no ${symmetry} part.` : 'it is 0 at every node of domain.x.';
    throw new InputError(
      initial.key,
      initial.given,
      whole < Infinity ? reason : 'it is too large.',
    );
  }
  const isCut = share < 1 - UNCHANGED && 'time' in settings;
  const warning = `initial is not ${symmetry}: the run starts from its ${symmetry} part, with ${share.toPrecision(3)} of its mass.`;
  return { mesh, start, warnings: isCut ? [warning] : [] };
}

function misfit({ mesh, start }: Inspection, { field }: Sighting): string[] {
  const share = Math.sqrt(mesh.moment(addScaled(field.slice(), -1, start)) / mesh.moment(start));
  if (share <= LARGEST_MISFIT) return [];
  return [
    `the bases hold initial only to within ${share.toPrecision(2)} of its norm. ${LARGER_BASIS}`,
  ];
}

export function tails(mesh: Mesh, { field }: Pick<Sighting, 'field'>): string[] {
  let peak = 0;
  let tail = 0;
  for (let point = 0; point < field.length / 2; point++) {
    const density = field[2 * point] ** 2 + field[2 * point + 1] ** 2;
    peak = Math.max(peak, density);
    if (density > tail && mesh.positions.some((xs) => mesh.isEnd(xs[point]))) tail = density;
  }
  if (tail <= LARGEST_TAIL * peak) return [];
  return [
    `|psi|^2 at the ends of domain.x is ${(tail / peak).toExponential(0)} of its peak, so the condition there counts. Widen the domain.`,
  ];
}

/** For a run in time. Boxes whose bases differ conserve the mass only as well as they agree. */
export function manyBodyLookout(inspection: Inspection, isImaginary: boolean): Lookout {
  let firstMass = NaN;
  const growth = ({ mass }: Pick<Sighting, 'mass'>): number => (isImaginary ? 1 : mass / firstMass);
  const describe = (ratio: number): string =>
    `the mass has grown to ${ratio.toFixed(2)} times its first value, since the boxes do not agree where they overlap. ${LARGER_BASIS}`;
  return {
    firstState(seen) {
      firstMass = seen.mass;
      return misfit(inspection, seen);
    },
    frame: () => [],
    snapshot: (_time, seen) => tails(inspection.mesh, seen),
    measured: (seen) => (growth(seen) > GROWTH.doubtful ? [describe(growth(seen))] : []),
    failure: (_level, seen) =>
      growth(seen) > GROWTH.fatal
        ? { status: 'diverged', reason: describe(growth(seen)) }
        : undefined,
  };
}
