// Warnings of a wave that does not fit an end which keeps a background.

import { cellWidth, gridAt } from '../../equations/grid.js';
import type { LineEquation } from '../../equations/line.js';
import {
  type ComplexArray,
  complexAt,
  conjugate,
  multiply,
  polar,
} from '../../numerics/complex.js';
import { traitsOf } from '../../transmission/registry.js';
import { relay } from '../../transmission/relay.js';
import type { Evolution } from '../run/evolution.js';
import type { TimePlan } from './plan.js';
import { Walls } from './walls.js';

type Setting = Pick<TimePlan, 'outerEnds' | 'operators' | 'ranks'>;

const SIDES = ['left', 'right'] as const;

/** Of the error in k, times √(aT). It changes u at the end by about this share. */
const LARGEST_MISMATCH = 0.01;

/** Of the peak of |u|. Below it the end has no background, and its phase means nothing. */
const FAINTEST = 0.01;

const UNSEEN =
  'relay has timed no soliton, and so assumes that |u| keeps its value. Widen domain.x, or for a ' +
  'shallow soliton raise the threshold or give its speed.';

/** By how much the wavenumber of the cell at an end is above the given one. */
function excessAt(field: ComplexArray, side: number, wavenumber: number, width: number): number {
  const node = side * (field.length / 2 - 2);
  const turn = multiply(complexAt(field, node + 1), conjugate(complexAt(field, node)));
  const { re, im } = multiply(turn, polar(1, -wavenumber * width));
  return Math.atan2(im, re) / width;
}

/** `edges` are |u| at the two ends, over its peak. */
export function mismatchedEnds(
  { grid, kinetic, time }: LineEquation,
  setting: Setting,
  { field, edges }: { readonly field: ComplexArray; readonly edges: readonly number[] },
): string[] {
  const { outerEnds, ranks } = setting;
  return outerEnds.flatMap((end, side) => {
    if (!traitsOf(end, setting.operators.table).holdsBackground || !(edges[side] > FAINTEST))
      return [];
    const wavenumber = Number(end.wavenumber ?? 0);
    const width = cellWidth(gridAt(grid, side * (grid.cells - 1)));
    const excess = ranks.share(excessAt(field, side, wavenumber, width))[side * (ranks.count - 1)];
    if (!(Math.abs(excess) * Math.sqrt(kinetic * time.end) > LARGEST_MISMATCH)) return [];
    return (
      `the initial state has the wavenumber ${Number((wavenumber + excess).toPrecision(4))} at the ` +
      `${SIDES[side]} end, but ${end.kind} holds ${wavenumber}. Give it that wavenumber, or widen domain.x.`
    );
  });
}

/** A soliton's tail may arrive before it has been timed, so this speaks only when the run is over. */
export class RelayWatch {
  private readonly relays: { side: string; walls: Walls; warnings: string[] }[];

  constructor(
    private readonly equation: LineEquation,
    setting: Setting,
    private readonly evolution: Pick<Evolution, 'findings'>,
  ) {
    this.relays = setting.outerEnds.flatMap((end, index) => {
      if (traitsOf(end, setting.operators.table) !== relay || end.speed !== undefined) return [];
      const side = SIDES[index];
      return {
        side,
        walls: new Walls([{ side, text: UNSEEN, hasBackground: true }]),
        warnings: [],
      };
    });
  }

  get isWatching(): boolean {
    return this.relays.length > 0;
  }

  warnings(time: number, peaks: Float64Array): string[] {
    for (const { walls, warnings } of this.relays) warnings.push(...walls.warnings(time, peaks));
    if (time < this.equation.time.end - this.equation.timeStep / 2) return [];
    const solitons = this.evolution.findings?.solitons ?? [];
    return this.relays
      .filter(({ side }) => !solitons.some((soliton) => soliton.side === side))
      .flatMap(({ warnings }) => warnings);
  }
}
