// Up to four tridiagonal systems whose matrices change at every solve. Each is a sum over cells. With
// Z = 1 + iτW at the nodes, a cell has
//
//     the coupling   μ (Z₀ + Z₁)/2 − iκ
//     the row sums   (½ − μ) Z₀ + μ Z₁   and   (½ − μ) Z₁ + μ Z₀
//     the right side (½ − μ) u₀ + μ u₁   and   (½ − μ) u₁ + μ u₀
//
// in the form of `tridiagonal.ts`. Each end row also takes an entry on its diagonal, and a load.
// There is no pivoting. Lanes come longest first, and the kernel is stopped where each one ends.

import { add, type Complex, multiply, type Parts, reciprocal, ZERO } from './complex.js';
import { IMAGINARY, type LaneBlock, placeOf } from './lane-memory.js';

export type CellBlock = LaneBlock<'multipliers' | 'solution'>;

export interface CellConstants {
  readonly tau: number;
  readonly mu: number;
  readonly kappa: number;
}

/** Arrays in the memory of the block. W is the sum of two terms. */
export interface CellData {
  readonly u: Float64Array;
  readonly first: Parts;
  readonly second: Parts;
}

/** One value for each lane's left end, then its right. */
export type EndValues = readonly Complex[];

/** See `kernels/cells.ts`. */
export interface CellKernel {
  eliminate(
    u: number,
    firstRe: number,
    firstIm: number,
    secondRe: number,
    secondIm: number,
    m: number,
    p: number,
    from: number,
    to: number,
    tau: number,
    mu: number,
    kappa: number,
    condense: boolean,
    reachFloor: number,
  ): void;
  compare(
    firstRe: number,
    firstIm: number,
    secondRe: number,
    secondIm: number,
    weights: number,
    from: number,
    to: number,
  ): void;
  substitute(m: number, p: number, from: number, to: number): void;
  reflect(values: number, middle: number, bytes: number): void;
  square(values: number, squares: number, bytes: number, least: number): void;
}

/** The doubles that a pair of lanes carries, and where each of its values begins. */
const CARRIED = { length: 32, sum: 0, side: 4, reach: 8, first: 12, echo: 16, worst: 20 };
const COMPARED = { gap: 0, weight: 4, total: 8 };

/** A multiplier of this size costs as many digits as it has. */
const LARGEST_MULTIPLIER = 1e4;

/** A lane with all nodes but its last eliminated. */
export interface Condensed {
  /** 1/s and y of the last row. */
  readonly inverse: Complex;
  readonly side: Complex;
  /** v₀ = first + echo · (left load) + reach · v_last, and the last row gains reach · (left load). */
  readonly reach: Complex;
  readonly first: Complex;
  readonly echo: Complex;
  /** False if a pivot was too small, too large or not finite. */
  readonly isSound: boolean;
}

/** v at the two ends, from a lane that was condensed with no loads. */
export function endValues(lane: Condensed, [left, right]: EndValues, hasData: boolean): Complex[] {
  const side = add(add(hasData ? lane.side : ZERO, right), multiply(lane.reach, left));
  const last = multiply(lane.inverse, side);
  const own = add(hasData ? lane.first : ZERO, multiply(lane.echo, left));
  return [add(own, multiply(lane.reach, last)), last];
}

export class CellLanes {
  readonly kernel: CellKernel;

  constructor(
    private readonly block: CellBlock,
    /** Of each lane. */
    private readonly cells: readonly number[],
    private readonly constants: CellConstants,
  ) {
    this.kernel = block.kernel as CellKernel;
  }

  /** Leaves v in `solution`, with zeros for padding, and returns the lanes that were not sound. */
  solve(data: CellData, diagonals: EndValues, loads: EndValues): number[] {
    const { block, cells } = this;
    const { multipliers, solution } = block.arrays;
    const lanes = this.eliminate(data, diagonals, loads);
    solution.fill(0, placeOf(block, 0, cells[0]));
    lanes.forEach(({ inverse, side }, lane) => {
      this.set(lane, cells[lane], multiply(inverse, add(side, loads[2 * lane + 1])));
      const from = cells.at(lane + 1) ?? 0;
      this.kernel.substitute(multipliers.byteOffset, solution.byteOffset, from, cells[lane]);
    });
    cells.forEach((last, lane) => {
      for (let node = last + 1; node < cells[0]; node++) this.set(lane, node, ZERO);
    });
    return lanes.flatMap(({ isSound }, lane) => (isSound ? [] : [lane]));
  }

  /** One pass that stores nothing. `floor` keeps `reach` from decaying into subnormal numbers. */
  condense(data: CellData, diagonals: EndValues, floor: number): Condensed[] {
    return this.eliminate(data, diagonals, undefined, floor);
  }

  /** For each lane, the largest |first − second|² · weight, or NaN if any is, and the largest weight. */
  compare(first: Parts, second: Parts, weights: Float64Array): { gap: number; weight: number }[] {
    const { cells } = this;
    const lanes = new Array<{ gap: number; weight: number }>(cells.length);
    this.block.carried.fill(0);
    for (let lane = cells.length - 1; lane >= 0; lane--) {
      const from = (cells.at(lane + 1) ?? -1) + 1;
      this.kernel.compare(
        first.re.byteOffset,
        first.im.byteOffset,
        second.re.byteOffset,
        second.im.byteOffset,
        weights.byteOffset,
        from,
        cells[lane] + 1,
      );
      const hasNaN = Number.isNaN(this.carried(lane, COMPARED.total).re);
      const gap = hasNaN ? NaN : this.carried(lane, COMPARED.gap).re;
      lanes[lane] = { gap, weight: this.carried(lane, COMPARED.weight).re };
    }
    return lanes;
  }

  /** Overwrites one value of the solution. */
  set(lane: number, node: number, { re, im }: Complex): void {
    const at = placeOf(this.block, lane, node);
    this.block.arrays.solution[at] = re;
    this.block.arrays.solution[at + IMAGINARY] = im;
  }

  private eliminate(
    data: CellData,
    diagonals: EndValues,
    loads?: EndValues,
    floor = 0,
  ): Condensed[] {
    const { cells } = this;
    const lanes = new Array<Condensed>(cells.length);
    this.block.carried.fill(0);
    for (let lane = 0; lane < cells.length; lane++) {
      this.carry(lane, CARRIED.sum, diagonals[2 * lane]);
      this.carry(lane, CARRIED.side, loads?.[2 * lane] ?? ZERO);
      this.carry(lane, CARRIED.reach, { re: 1, im: 0 });
    }
    for (let lane = cells.length - 1; lane >= 0; lane--) {
      this.runKernel(data, cells.at(lane + 1) ?? 0, cells[lane], loads === undefined, floor);
      lanes[lane] = this.condensed(lane, diagonals[2 * lane + 1]);
    }
    return lanes;
  }

  private runKernel(
    { u, first, second }: CellData,
    from: number,
    to: number,
    condense: boolean,
    floor: number,
  ): void {
    const { multipliers, solution } = this.block.arrays;
    const { tau, mu, kappa } = this.constants;
    if (from === to) return;
    this.kernel.eliminate(
      u.byteOffset,
      first.re.byteOffset,
      first.im.byteOffset,
      second.re.byteOffset,
      second.im.byteOffset,
      multipliers.byteOffset,
      solution.byteOffset,
      from,
      to,
      tau,
      mu,
      kappa,
      condense,
      floor,
    );
  }

  private condensed(lane: number, diagonal: Complex): Condensed {
    const inverse = reciprocal(add(this.carried(lane, CARRIED.sum), diagonal));
    const worst = this.carried(lane, CARRIED.worst).re;
    return {
      inverse,
      side: this.carried(lane, CARRIED.side),
      reach: this.carried(lane, CARRIED.reach),
      first: this.carried(lane, CARRIED.first),
      echo: this.carried(lane, CARRIED.echo),
      isSound: worst <= LARGEST_MULTIPLIER && Number.isFinite(inverse.re + inverse.im),
    };
  }

  private carry(lane: number, offset: number, { re, im }: Complex): void {
    const at = CARRIED.length * (lane >> 1) + (lane & 1) + offset;
    this.block.carried[at] = re;
    this.block.carried[at + IMAGINARY] = im;
  }

  private carried(lane: number, offset: number): Complex {
    const at = CARRIED.length * (lane >> 1) + (lane & 1) + offset;
    return { re: this.block.carried[at], im: this.block.carried[at + IMAGINARY] };
  }
}
