// The condition on the inner sides of a box, as `links.ts` states it. Once the other nodes have been
// eliminated, the flux there is F = b̃ − Σ v, with the Schur complement Σ. With a ∮ S j = P j + past,
//
//     (Σ − P) v = b̃ − F* − P v* + past

import { automaticP } from '../../transmission/robin.js';
import {
  addComplex,
  type Complex,
  type ComplexArray,
  complexArray,
  setComplex,
} from '../../numerics/complex.js';
import type { Arena } from '../../numerics/frontal/arena.js';
import { type MergedShape, MergedSystem } from '../../numerics/frontal/merged-system.js';
import type { Sliced } from '../../numerics/sliced.js';
import { memoryless, type OperatorContext } from '../../transmission/boundary-operator.js';
import type { OperatorTable } from '../../transmission/registry.js';
import type { BoxMatrices } from './box-matrices.js';
import type { BoxPlace, Tiling } from './decomposition.js';
import { pinsValues } from './links.js';
import { ModalCondition, pointwiseCondition, type SideCondition } from './side-condition.js';

/** For the sides across this axis. */
export function contextAcross(tiling: Tiling, axis: number, column?: number): OperatorContext {
  const { kinetic, timeStep, massCoupling } = tiling.layout.equation;
  return { kinetic, timeStep, massCoupling, cellWidth: tiling.cellSides(column)[axis] };
}

/** Ports hold p v and about ∂n v, which are of one size. A pinned value stands as it is. */
export function portUnits(tiling: Tiling): { value: number; flux: number } {
  const { layout } = tiling;
  const [width, height] = tiling.cellSides();
  return {
    value: pinsValues(layout) ? 1 : automaticP(contextAcross(tiling, 0)),
    flux: 1 / (layout.equation.kinetic * Math.sqrt(width * height)),
  };
}

export function denseShape(size: number, isSymmetric: boolean): MergedShape {
  return {
    size,
    isSymmetric,
    unknowns: [Int32Array.from({ length: size }, (_, row) => row)],
    tree: 0,
    kept: new Int32Array(0),
  };
}

export interface ClosureParts {
  readonly tiling: Tiling;
  readonly place: BoxPlace;
  readonly matrices: BoxMatrices;
  readonly kept: Int32Array;
  /** V at t = 0. */
  readonly potential: ComplexArray;
  readonly operators: OperatorTable;
  readonly arena: Arena;
}

interface Side {
  readonly condition: SideCondition;
  /** Where its nodes stand among those of all inner sides. */
  readonly places: Int32Array;
  readonly jump: ComplexArray;
  readonly term: ComplexArray;
}

/** The sides are numbered as in a `GridShape`. */
function createSide(
  { tiling, place, matrices, kept, potential, operators }: ClosureParts,
  side: number,
): Side {
  const { nx, ny } = place.shape;
  const across = side >> 1;
  const length = across === 0 ? ny : nx;
  const nodeAt = (step: number): number =>
    across === 0 ? (side % 2) * (nx - 1) * ny + step : step * ny + (side % 2) * (ny - 1);
  const steps = Array.from({ length }, (_, step) => step).filter(
    (step) => !matrices.isWall(nodeAt(step)),
  );
  const column = place.extent[0].first + (across === 0 ? (side % 2) * (nx - 1) : nx >> 1);
  const spacing = tiling.cellSides(column)[1 - across];
  const isArc = across === 0 && tiling.layout.equation.polar !== undefined;
  const line = {
    context: contextAcross(tiling, across, column),
    curvature: isArc ? ((2 * side - 1) * tiling.axes[1].width) / spacing : 0,
    spacing,
    lengths: Float64Array.from(steps, (step) =>
      step % (length - 1) === 0 ? spacing / 2 : spacing,
    ),
    potential: Float64Array.from(steps, (step) => potential[2 * nodeAt(step)]),
  };
  const { transmission, equation } = tiling.layout;
  const create = (value: Complex): ReturnType<OperatorTable[string]['create']> =>
    operators[transmission.kind].create(transmission, line.context, value);
  const sample = equation.isImaginary
    ? memoryless({ re: transmission.p as number, im: 0 })
    : create({ re: 0, im: 0 });
  const placeOf = new Map(Array.from(kept, (node, index) => [node, index]));
  return {
    condition: sample.record ? new ModalCondition(line, create) : pointwiseCondition(line, sample),
    places: Int32Array.from(steps, (step) => placeOf.get(nodeAt(step)) as number),
    jump: complexArray(steps.length),
    term: complexArray(steps.length),
  };
}

/** What the sides remember. */
export type Histories = readonly (readonly unknown[])[];

export class Closure {
  readonly atRest: Histories;
  private readonly sides: readonly Side[];
  private readonly walls: readonly number[];
  private readonly system: MergedSystem;
  private readonly units: ReturnType<typeof portUnits>;
  /** v* and F*. */
  private readonly target: ComplexArray;
  private readonly given: ComplexArray;

  constructor(parts: ClosureParts) {
    const {
      tiling,
      place: { shape },
      kept,
      arena,
    } = parts;
    this.sides = shape.keptSides.flatMap((isKept, side) => (isKept ? createSide(parts, side) : []));
    this.system = new MergedSystem(denseShape(kept.length, shape.isSymmetric), arena);
    this.walls = [...kept.keys()].filter((place) => parts.matrices.isWall(kept[place]));
    this.units = portUnits(tiling);
    this.target = complexArray(kept.length);
    this.given = complexArray(kept.length);
    this.atRest = structuredClone(this.save());
  }

  /** It overwrites the complement. */
  factor(complement: ComplexArray): Sliced {
    const size = this.target.length / 2;
    for (const { condition, places } of this.sides) {
      for (let row = 0; row < places.length; row++) {
        for (let column = 0; column < places.length; column++) {
          const { re, im } = condition.present(row, column);
          addComplex(complement, places[row] * size + places[column], -re, -im);
        }
      }
    }
    return this.system.factor([complement], complexArray(0));
  }

  /** From b̃, and what has arrived at the box's ports. The result is good until the next call. */
  solve(condensed: ComplexArray, arrived: ComplexArray): ComplexArray {
    const { target, given, units, system } = this;
    for (let at = 0; at < target.length; at++) {
      const port = 2 * at - (at % 2);
      target[at] = arrived[port] / units.value;
      given[at] = arrived[port + 2] / units.flux;
      system.values[at] = condensed[at] - given[at];
    }
    this.addTerms(undefined, 1, system.values);
    system.reduce();
    system.substitute();
    return system.values;
  }

  /** v and F of the last solve. Both are 0 at a wall, whatever has arrived there. */
  report(values: ComplexArray, fluxes: ComplexArray): void {
    values.set(this.system.values);
    fluxes.set(this.given);
    this.addTerms(this.system.values, -1, fluxes);
    for (const place of this.walls) {
      setComplex(values, place, 0, 0);
      setComplex(fluxes, place, 0, 0);
    }
  }

  /** Ends the step of the last solve. */
  record(): void {
    for (const side of this.sides) side.condition.record(this.jumpOn(side, this.system.values));
  }

  save(): Histories {
    return this.sides.map(({ condition }) => condition.save());
  }

  restore(histories: Histories): void {
    this.sides.forEach(({ condition }, side) => condition.restore(histories[side]));
  }

  private jumpOn({ places, jump }: Side, v: ComplexArray | undefined): ComplexArray {
    for (let at = 0; at < jump.length; at++) {
      const from = 2 * places[at >> 1] + (at % 2);
      jump[at] = (v ? v[from] : 0) - this.target[from];
    }
    return jump;
  }

  private addTerms(v: ComplexArray | undefined, sign: number, result: ComplexArray): void {
    for (const side of this.sides) {
      const { condition, places, term } = side;
      condition.apply(this.jumpOn(side, v), term);
      for (let at = 0; at < term.length; at++)
        result[2 * places[at >> 1] + (at % 2)] += sign * term[at];
    }
  }
}
