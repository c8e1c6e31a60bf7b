// The fields of a problem, at the points of its scheme.

import type { LiveField } from '../../equations/field.js';
import { isComplex } from '../../equations/formula/analyse.js';
import { allNodes, type Grid, nodeCount, nodePositions, placeOf } from '../../equations/grid.js';
import { InputError } from '../../equations/input-error.js';
import type { LocalTerms } from '../../equations/local-terms.js';
import { type Points, refuseValues, type Term, termSampler } from '../../equations/points.js';
import type { CheckedField } from '../../equations/schema-kit.js';
import { type ComplexArray, sharedComplexArray } from '../../numerics/complex.js';
import { ScatteredInterpolant } from '../../numerics/scattered.js';
import { finish } from '../../numerics/sliced.js';
import { liveField } from '../plan/equation.js';
import { requireFit, tabulateFile } from '../plan/file-table.js';
import { unsendableField } from '../plan/threads.js';
import { type NodeArray, requireShape } from '../plane/node-array.js';
import type { FileField } from '../problem/data-file.js';
import { dependsOnTime } from '../describe/readings.js';
import type { Profile } from './sections.js';

/** A profile with its key. */
export type Keyed = readonly [key: string, profile: Profile];

/** One for all, or each of a list. */
export function keyed(key: string, given: Profile | readonly Profile[]): Keyed[] {
  return 'length' in given ? given.map((one, index) => [`${key}[${index}]`, one]) : [[key, given]];
}

export function liveOrNone(key: string, field: CheckedField | undefined): LiveField | undefined {
  return field && liveField(key, field);
}

function varying([key, profile]: Keyed): LiveField | undefined {
  return dependsOnTime(profile) ? liveField(key, profile as CheckedField) : undefined;
}

/** Why these keep a run on one thread, if they do. */
export function obstacleIn(
  potentials: readonly Keyed[],
  nonlinearity: LiveField | undefined,
): string | undefined {
  return unsendableField([...potentials.map(varying), nonlinearity]);
}

/** Whether the terms are known to add no mass. */
export function addNoMass({ potentials, nonlinearity }: LocalTerms): boolean {
  return [...potentials, nonlinearity].every((term) => {
    if (term instanceof Float64Array) return term.every((part, at) => at % 2 === 0 || part <= 0);
    return !term || ('expression' in term && !isComplex(term.expression));
  });
}

/** Beyond the domain, a data file is taken to stay as it is at the edge. */
export class Sampling {
  constructor(
    private readonly grids: readonly Grid[],
    readonly points: Points,
  ) {}

  /** At t = 0. */
  values([key, profile]: Keyed): ComplexArray {
    const values = sharedComplexArray(this.points.x.length);
    if ('samples' in profile) this.interpolate(key, profile, values);
    else if ('values' in profile) this.copyNodes(key, profile, values);
    else values.set(termSampler(liveField(key, profile), this.points)(0));
    return values;
  }

  /** The same, but a data file is 0 beyond the domain. */
  start(field: Keyed): ComplexArray {
    const values = this.values(field);
    if (!('samples' in field[1] || 'values' in field[1])) return values;
    this.grids.forEach(({ from, to }, axis) =>
      this.along(axis).forEach((position, point) => {
        if (position < from || position > to) values.fill(0, 2 * point, 2 * point + 2);
      }),
    );
    return values;
  }

  term(field: Keyed): Term {
    const values = this.values(field);
    return varying(field) ?? values;
  }

  /** Nothing, for a plain 0. */
  termOrNone(field: Keyed): Term | undefined {
    return field[1].given === 0 ? undefined : this.term(field);
  }

  realValues(field: Keyed): ComplexArray {
    const [key, profile] = field;
    const values = this.values(field);
    const isImaginary = (part: number, at: number): boolean => at % 2 === 1 && part !== 0;
    refuseValues(
      { key, given: profile.given },
      this.points,
      [values, 0],
      [isImaginary, 'complex, and must be real,'],
    );
    return values;
  }

  realTerm(field: Keyed): Term {
    const values = this.realValues(field);
    const live = varying(field);
    if (live && 'expression' in live && isComplex(live.expression))
      throw new InputError(live.key, live.given, 'must be real.');
    return live ?? values;
  }

  private along(axis: number): Float64Array {
    return (axis === 1 && this.points.y) || this.points.x;
  }

  /** By way of the nodes, so that a file means what it does for any other equation. */
  private interpolate(key: string, file: FileField, values: ComplexArray): void {
    const [grid] = this.grids;
    requireFit(key, file, grid);
    const field = finish(tabulateFile(key, file, grid, [allNodes(grid)]));
    const nodes = nodePositions({ ...grid, periodic: false }, 0, new Float64Array(grid.cells + 1));
    const interpolant = new ScatteredInterpolant(nodes, field.table[0].values, 4);
    this.points.x.forEach((x, point) => interpolant.addTo(values, point, x));
  }

  private copyNodes(key: string, array: NodeArray, values: ComplexArray): void {
    const [x, y] = this.grids;
    requireShape(key, array, [x, y]);
    const nearest = (axis: number, point: number): number => {
      const node = Math.round(placeOf(this.grids[axis], this.along(axis)[point]));
      return Math.min(Math.max(node, 0), nodeCount(this.grids[axis]) - 1);
    };
    for (let point = 0; point < values.length / 2; point++) {
      const from = 2 * (nearest(0, point) * nodeCount(y) + nearest(1, point));
      values.set(array.values.subarray(from, from + 2), 2 * point);
    }
  }
}
