// Whether the grid and the step resolve the initial wave. Its wavenumber k is told from
//
//     Σ |u_{j+1} − u_j|² / Σ |u_j|² = 4 sin²(kh/2)
//
// Under Crank–Nicolson such a wave travels at 1/(1 + (a k² Δt/2)²) of its true speed.

import type { Field } from '../../equations/field.js';
import { compileField } from '../../equations/field.js';
import { cellWidth, type Grid, nodePosition } from '../../equations/grid.js';
import type { LineEquation } from '../../equations/line.js';
import {
  type ComplexArray,
  complexArray,
  interleaved,
  largestPart,
} from '../../numerics/complex.js';
import type { Ranks } from '../../workers/ranks.js';

/** With fewer, the grid alone puts the speed of a wave off by more than 6%. */
export const FEWEST_NODES_IN_WAVELENGTH = 10;

/** a k² Δt. Above this, the step takes more than a fifth off the speed. */
export const MOST_RADIANS_IN_STEP = 1;

/** Places in a cell at which no wave that aliases to a smooth one looks smooth too. */
const BETWEEN_NODES = [0, 1, 0.381966, 0.707107];

const FAINT_BESIDE_INFLOW = 1e-16;

const rough = (value: number): number => Number(value.toPrecision(2));

const ABOUT_GRID = 'the grid does not resolve the initial wave:';

/** kh, from the two sums. */
export function radiansInCell(rises: number, squares: number): number {
  return 2 * Math.asin(Math.min(1, Math.sqrt(rises / squares) / 2));
}

export function coarseGrid(radians: number, axis: string): string | undefined {
  const nodes = (2 * Math.PI) / radians;
  if (!(nodes < FEWEST_NODES_IN_WAVELENGTH)) return undefined;
  return `${ABOUT_GRID} it has about ${rough(nodes)} nodes in a wavelength. Use more domain.${axis}.cells, for 20 or more.`;
}

/** The frequency is a k². */
export function longStep(frequency: number, timeStep: number): string[] {
  if (!(frequency * timeStep > MOST_RADIANS_IN_STEP)) return [];
  return [
    `the time step does not resolve the initial wave: it turns by about ` +
      `${rough(frequency * timeStep)} radians in a step. Use a time.step below ${rough(0.2 / frequency)}.`,
  ];
}

/** Takes the initial state in pieces, in order. */
export class Resolution {
  private rises = 0;
  private squares = 0;
  private peak = { density: 0, node: 0 };
  private last?: ComplexArray;
  /** |u| at the first node and at the last. */
  private sizes: number[] = [];

  /** It begins with this node. */
  constructor(private nodes = 0) {}

  add(values: ComplexArray): void {
    let [beforeRe, beforeIm] = this.last ?? values;
    let { rises, squares } = this;
    let { density: largest, node } = this.peak;
    for (let at = 0; at < values.length; at += 2) {
      const re = values[at];
      const im = values[at + 1];
      const density = re * re + im * im;
      rises += (re - beforeRe) * (re - beforeRe) + (im - beforeIm) * (im - beforeIm);
      squares += density;
      beforeRe = re;
      beforeIm = im;
      if (density <= largest) continue;
      largest = density;
      node = this.nodes + at / 2;
    }
    this.rises = rises;
    this.squares = squares;
    this.peak = { density: largest, node };
    this.nodes += values.length / 2;
    this.last = values.slice(-2);
    this.sizes = [
      this.sizes.at(0) ?? Math.hypot(values[0], values[1]),
      Math.hypot(beforeRe, beforeIm),
    ];
  }

  /** |u| at the two ends, over its peak. */
  get edges(): number[] {
    return this.sizes.map((size) => size / Math.sqrt(this.peak.density));
  }

  /** Whether it is nothing beside an inflow. Subdomains that start empty then hold a faint floor. */
  isSwamped({ inflow }: LineEquation): boolean {
    return Math.sqrt(this.peak.density) < FAINT_BESIDE_INFLOW * (inflow?.amplitude ?? 0);
  }

  /** Takes in what the other ranks have seen. The rises between two ranks are too few to count. */
  join(ranks: Ranks): void {
    [this.rises, this.squares] = ranks.sums([this.rises, this.squares]);
    const all = ranks.share(this.sizes);
    this.sizes = [all[0][0], all[all.length - 1][1]];
    this.peak = ranks
      .share(this.peak)
      .reduce((one, other) => (other.density > one.density ? other : one));
  }

  warnings({ grid, kinetic, timeStep, initial, carrier }: LineEquation): string[] {
    // It is the envelope that has to be resolved, and its wavenumber is not measured.
    if (!(this.squares > 0) || carrier?.wavenumber) return [];
    const radians = radiansInCell(this.rises, this.squares);
    const coarse = coarseGrid(radians, 'x');
    if (coarse) return [coarse];
    if (isAliased(initial, grid, this.peak.node)) {
      const x = rough(nodePosition(grid, this.peak.node));
      return [
        `${ABOUT_GRID} near x = ${x} it swings between one node and the next. Use more domain.x.cells.`,
      ];
    }
    return longStep(kinetic * (radians / cellWidth(grid)) ** 2, timeStep);
  }
}

/** A wave of about one cell in length, or less, looks smooth at the nodes. */
function isAliased(initial: Field, grid: Grid, node: number): boolean {
  if (!('expression' in initial)) return false;
  const left = nodePosition(grid, Math.min(node, grid.cells - 1));
  const points = Float64Array.from(BETWEEN_NODES, (part) => left + part * cellWidth(grid));
  const values = complexArray(points.length);
  compileField(initial)(points, { t: 0 }, interleaved(values));
  const size = largestPart(values.subarray(0, 4));
  const offLine = values.map((value, at) => {
    const part = BETWEEN_NODES[at >> 1];
    return value - ((1 - part) * values[at % 2] + part * values[2 + (at % 2)]);
  });
  return largestPart(offLine) > size / 4;
}
