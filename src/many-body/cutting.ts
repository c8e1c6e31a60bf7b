// How the line is cut, and whether the boxes that this makes will fit.

import { type Grid, nodeCount } from '../../equations/grid.js';
import { InputError } from '../../equations/input-error.js';
import type { ManyBodyEquation } from '../../equations/many-body.js';
import { COMPLEX_BYTES } from '../../numerics/complex.js';
import type { BasisChoice } from '../../subdomains/galerkin/basis.js';
import { type Boxes, layOutBoxes } from '../../subdomains/galerkin/decomposition.js';
import type { Cutting } from '../../subdomains/galerkin/intervals.js';
import { POINTS_IN_PANEL } from '../../subdomains/galerkin/rule.js';
import { gridError } from '../plan/axes.js';
import { type Demand, requireMemory, THREAD_BYTES } from '../plan/memory.js';
import type { CheckedManyBody } from './schema.js';

const USUAL_INTERVALS = 5;

/** In an interval. The time to set a box up grows with the N-th power of both. */
const MOST_POINTS = 2000;
const MOST_FUNCTIONS = 200;

/** The objects of a box, and its tables of the data that reach it. */
const BOX_BYTES = 20e3;

/** For each pair of a box's functions: its factors and its energy, and while it is built. */
const PAIR_BYTES = { kept: 16, passing: 56 };

/** For each product of functions: the map to its unknown, and two tensors. */
const PRODUCT_BYTES = 44;

/** The field, its copy in a snapshot, the start, and a coordinate for each electron. */
function fieldBytes(grid: Grid, electrons: number): number {
  return (4 * COMPLEX_BYTES + 8 * electrons) * nodeCount(grid) ** electrons;
}

function sizeOf(choice: BasisChoice): number {
  return choice.count + (choice.kind === 'orbitals' && choice.augmented ? 2 : 0);
}

function basesOf({ scheme: { basis }, solver, equation }: CheckedManyBody): BasisChoice[] {
  const { subdomains } = solver;
  if (Array.isArray(subdomains) && subdomains.length !== equation.electrons) {
    const reason = `must be one count, or the same for each of the ${equation.electrons} electrons.`;
    throw new InputError('solver.subdomains', subdomains, reason);
  }
  const count =
    [subdomains ?? []].flat().at(0) ?? (Array.isArray(basis) ? basis.length : USUAL_INTERVALS);
  requireMemory([boxDemand(count, BOX_BYTES * count ** equation.electrons)]);
  if (!Array.isArray(basis)) return new Array<BasisChoice>(count).fill(basis);
  if (basis.length === count && count > 0) return basis;
  const reason = `a list must have one choice for each interval, and solver.subdomains is ${count}.`;
  throw new InputError('scheme.basis', basis, reason);
}

function boxDemand(intervals: number, bytes: number): Demand {
  return { bytes, blame: (reason) => new InputError('solver.subdomains', intervals, reason) };
}

function basisError(bases: readonly BasisChoice[], reason: string): InputError {
  const count = Math.max(...bases.map((choice) => choice.count));
  const advice = 'Fewer functions in more solver.subdomains need less.';
  return new InputError('scheme.basis.count', count, `${reason} ${advice}`);
}

/** A panel of the quadrature is no wider than anything that it has to resolve. */
function panelOf(equation: ManyBodyEquation, bases: readonly BasisChoice[], width: number): number {
  const { nuclei, repulsion, softening, electrons } = equation;
  const hasCoulomb = nuclei.length > 0 || (repulsion !== 0 && electrons > 1);
  const limits = bases.flatMap((choice): [string, number, number][] => {
    const [name, exponent] =
      choice.kind === 'gaussians' ? ['exponent', choice.exponent] : ['augmented', choice.augmented];
    return exponent ? [[`scheme.basis.${name}`, exponent, 1 / Math.sqrt(exponent)]] : [];
  });
  if (hasCoulomb) limits.push(['equation.softening', softening, softening]);
  for (const [key, value, length] of limits) {
    if ((POINTS_IN_PANEL * width) / length <= MOST_POINTS) continue;
    const reason = `it is too sharp for intervals of width ${Number(width.toPrecision(3))}. Use more solver.subdomains, or a shorter domain.`;
    throw new InputError(key, value, reason);
  }
  const spacing = width / Math.max(...bases.map(sizeOf));
  return Math.min(spacing, ...limits.map(([, , length]) => length));
}

function requireEnoughFunctions(bases: readonly BasisChoice[], equation: ManyBodyEquation): void {
  const sizes = bases.map(sizeOf);
  if (Math.max(...sizes) > MOST_FUNCTIONS)
    throw basisError(bases, `an interval may have up to ${MOST_FUNCTIONS} functions.`);
  if (equation.parity >= 0 || Math.min(...sizes) >= equation.electrons) return;
  const reason = `a determinant of ${equation.electrons} electrons needs as many functions.`;
  throw new InputError('scheme.basis.count', Math.min(...sizes), reason);
}

export function planCutting(
  problem: CheckedManyBody,
  equation: ManyBodyEquation,
  grid: Grid,
): Cutting {
  const bases = basesOf(problem);
  const width = (grid.to - grid.from) / bases.length;
  requireEnoughFunctions(bases, equation);
  return {
    bases,
    domain: { from: grid.from, to: grid.to },
    overlap: problem.solver.overlap * width,
    panel: panelOf(equation, bases, width),
  };
}

/** With every function kept, though some may turn out to depend on the others. */
export function largestBoxes({ bases }: Cutting, equation: ManyBodyEquation): Boxes {
  return layOutBoxes(bases.map(sizeOf), equation);
}

export interface Load {
  readonly threads: number;
  readonly window: number;
  /** The arrays of waveforms that are held. */
  readonly vectors: number;
}

/** Returns the bytes. */
export function requireFit(
  { domain, equation: { electrons } }: CheckedManyBody,
  { grid, cutting: { bases }, boxes }: { grid: Grid; cutting: Cutting; boxes: Boxes },
  { threads, window, vectors }: Load,
): number {
  const pairs = Array.from(boxes.sites.values(), ({ unknowns }) => unknowns ** 2);
  const products = bases.reduce((sum, choice) => sum + sizeOf(choice), 0) ** electrons;
  const ofBases =
    PAIR_BYTES.kept * pairs.reduce((sum, count) => sum + count) +
    PAIR_BYTES.passing * threads * pairs.reduce((most, count) => Math.max(most, count)) +
    PRODUCT_BYTES * products;
  return requireMemory([
    { bytes: ofBases, blame: (reason) => basisError(bases, reason) },
    { bytes: fieldBytes(grid, electrons), blame: (reason) => gridError(domain, reason) },
    boxDemand(bases.length, BOX_BYTES * pairs.length + THREAD_BYTES * threads),
    {
      bytes: COMPLEX_BYTES * boxes.ports * window * vectors,
      blame: (reason) => new InputError('solver.window', window, reason),
    },
  ]);
}
