// Tells an unstable run by its mass, where the equation and its ends are meant to add none. Every rank
// sees the same masses, and so decides alike.

import { type LineEquation, splitOf } from '../../equations/line.js';
import { largestPart } from '../../numerics/complex.js';
import { type OperatorChoice, traitsOf } from '../../transmission/registry.js';
import type { Sighting } from '../run/evolution.js';
import type { Failure } from '../run/failure.js';
import type { Measurement } from '../run/result.js';
import { gainsWithin } from './gain.js';
import type { TimePlan } from './plan.js';

/** Of the mass over its first value. The second is for schemes whose mass swings by right. */
const LARGEST_RATIO = { conserving: 1.01, swinging: 1.25 };

/** Of the first mass. A smaller rise is within what an approximate end gets wrong anyway. */
const LARGEST_RETURN = 0.01;

/** A wave may have focused between two snapshots, by so much in |u|². */
const FOCUSING = 32;

const SWINGING_SCHEMES = ['semi-implicit', 'dufort-frankel', 'rk4'];

const STABLE_END = 'Use the domain.boundary transparent, which lets no mass in.';

type Setting = Pick<TimePlan, 'outerEnds' | 'operators' | 'ranks'>;

function isFed({ inflow, advection }: LineEquation, { outerEnds, operators }: Setting): boolean {
  const feeds = outerEnds.some((end) => traitsOf(end, operators.table).feeds);
  return inflow !== undefined || advection !== undefined || feeds;
}

/** The mass of p1 depends on the phase of u, which a carrier or a splitting turns outside the solve. */
function largestRatio(equation: LineEquation): number {
  const { spaceScheme, timeScheme, carrier } = equation;
  const isTurned = spaceScheme === 'p1' && (carrier ?? splitOf(equation)) !== undefined;
  return LARGEST_RATIO[
    isTurned || SWINGING_SCHEMES.includes(timeScheme) ? 'swinging' : 'conserving'
  ];
}

/** The terms beyond order 2 have no sign, so they can let mass in. */
function suspectAmong(ends: readonly OperatorChoice[]): string | undefined {
  const end = ends.find(({ order }) => Number(order) > 2);
  return end && `the end ${end.kind} of order ${String(end.order)}`;
}

const rough = (value: number): number => Number(value.toPrecision(3));

export class MassWatch {
  private isExcused: boolean;
  private readonly suspect?: string;
  private hasWarned = false;
  private firstMass = 0;
  private leastMass = Infinity;
  /** The largest part of u on this rank, at the start. */
  private firstSize = 0;

  constructor(
    private readonly equation: LineEquation,
    private readonly setting: Setting,
  ) {
    this.isExcused = isFed(equation, setting);
    this.suspect = suspectAmong(setting.outerEnds);
  }

  begin({ mass, field }: Sighting): void {
    this.firstMass = mass;
    this.firstSize = largestPart(field);
    this.isExcused ||= !(mass > 0);
  }

  failure(level: number, seen: Sighting): Failure | undefined {
    const ratio = seen.mass / this.firstMass;
    if (!(ratio > largestRatio(this.equation)) || this.mayGain(level, seen)) return undefined;
    const cause = this.suspect
      ? `: ${this.suspect} is unstable here. ${STABLE_END}`
      : '. Tighten any solver.tolerance, or shorten time.step. For an open end, use transparent.';
    const reason = `the mass has grown to ${ratio.toPrecision(3)} times its first value, though the equation adds none${cause}`;
    return { status: 'diverged', reason };
  }

  /** Takes measurements in order of time. `seen` is any state of the run. */
  warnings({ time, mass }: Measurement, seen: Sighting): string[] {
    const { equation, firstMass, suspect } = this;
    const least = Math.min(this.leastMass, mass);
    this.leastMass = least;
    const allowed = LARGEST_RETURN * firstMass + (largestRatio(equation) - 1) * least;
    if (!suspect || this.hasWarned || !(mass - least > allowed)) return [];
    if (this.mayGain(Math.round(time / equation.timeStep), seen)) return [];
    this.hasWarned = true;
    return [
      `by t = ${rough(time)} the mass has risen again, from ${rough(least / firstMass)} to ` +
        `${rough(mass / firstMass)} of its first value: ${suspect} may be unstable here. ${STABLE_END}`,
    ];
  }

  private mayGain(level: number, { field, first }: Sighting): boolean {
    if (this.isExcused) return true;
    const { ranks } = this.setting;
    const nodes = { first, last: first + field.length / 2 - 1 };
    const density = FOCUSING * ranks.largest(Math.max(this.firstSize, largestPart(field))) ** 2;
    const gains = gainsWithin(this.equation, { nodes, level, density });
    this.isExcused = ranks.largest(Number(gains)) > 0;
    return this.isExcused;
  }
}
