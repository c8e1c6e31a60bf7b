// The two leads of a device at t = 0, and whether the incoming wave can travel in its own.

import type { Coefficients } from '../../equations/coefficients.js';
import { differencesOf, largestEigenvalue } from '../../equations/differences.js';
import { bandWidth, entryNormal, type Inflow, type LeadCells } from '../../equations/inflow.js';
import { InputError, tidy } from '../../equations/input-error.js';
import type { LineEquation } from '../../equations/line.js';
import { type Complex, complexAt } from '../../numerics/complex.js';
import { equationInside } from '../../subdomains/line/condition.js';
import { operatorContext } from '../../transmission/registry.js';
import type { Ranks } from '../../workers/ranks.js';
import { FEWEST_NODES_IN_WAVELENGTH, MOST_RADIANS_IN_STEP } from './resolution.js';

const KEY = 'domain.inflow.energy';

/** Of Im V over E − V, so that the tail of an absorber inside the device does not count. */
const NEGLIGIBLE_LOSS = 1e-8;

export interface LeadAtStart {
  readonly node: number;
  readonly potential: Complex;
  readonly cells: LeadCells;
}

/** The lead from which the wave comes, and the other. */
export type Leads = Readonly<Record<'entry' | 'exit', LeadAtStart>>;

/** Only the rank at an end is sure to have V there. */
function leadAt(coefficients: Coefficients, normal: number, ranks: Ranks): LeadAtStart {
  const node = normal < 0 ? 0 : coefficients.equation.grid.cells;
  const owner = normal < 0 ? 0 : ranks.count - 1;
  const own =
    ranks.rank === owner ? complexAt(coefficients.potential({ first: node, last: node }), 0) : null;
  return {
    node,
    potential: ranks.share(own)[owner] as Complex,
    cells: operatorContext(equationInside(coefficients, { node, normal })),
  };
}

function widthOfBand({ spaceScheme }: LineEquation, cells: LeadCells): number {
  if (spaceScheme === 'p1') return bandWidth(cells);
  return (largestEigenvalue(differencesOf(spaceScheme)) * cells.kinetic) / cells.cellWidth ** 2;
}

function requireTravel(equation: LineEquation, { energy, side }: Inflow, lead: LeadAtStart): void {
  const { potential, cells } = lead;
  if (energy <= potential.re) {
    const reason = `it must be above V = ${tidy(potential.re)} at the ${side} end, or no wave travels there.`;
    throw new InputError(KEY, energy, reason);
  }
  if (Math.abs(potential.im) > NEGLIGIBLE_LOSS * (energy - potential.re)) {
    const reason = `it must be real at the ${side} end, where domain.inflow enters, but has the imaginary part ${potential.im.toPrecision(2)} there.`;
    throw new InputError(equation.potential.key, equation.potential.given, reason);
  }
  const top = potential.re + widthOfBand(equation, cells);
  if (energy < top) return;
  const reason = `the grid carries no wave of ${tidy(top)} or more at the ${side} end. Use more domain.x.cells.`;
  throw new InputError(KEY, energy, reason);
}

export function planLeads(coefficients: Coefficients, inflow: Inflow, ranks: Ranks): Leads {
  const entry = leadAt(coefficients, entryNormal(inflow), ranks);
  const exit = leadAt(coefficients, -entryNormal(inflow), ranks);
  requireTravel(coefficients.equation, inflow, entry);
  return { entry, exit };
}

/** A scattering state is judged as any other start is. */
export function beamWarnings(inflow: Inflow, { entry }: Leads, timeStep: number): string[] {
  if (inflow.isSettled) return [];
  const frequency = inflow.energy - entry.potential.re;
  const { kinetic, cellWidth } = entry.cells;
  const nodes = (2 * Math.PI) / (Math.sqrt(frequency / kinetic) * cellWidth);
  if (nodes < FEWEST_NODES_IN_WAVELENGTH) {
    return [
      `the grid does not resolve domain.inflow: it has about ${nodes.toPrecision(2)} nodes in a wavelength. Use more domain.x.cells, for 20 or more.`,
    ];
  }
  if (frequency * timeStep <= MOST_RADIANS_IN_STEP) return [];
  return [
    `the time step does not resolve domain.inflow. Use a time.step below ${(0.2 / frequency).toPrecision(2)}.`,
  ];
}
