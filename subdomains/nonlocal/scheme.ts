// Crank–Nicolson for i ψ_t = Lψ + Vψ, with the L of `bonds.ts`:
//
//     (I + iΔt (L + V)/2) v = ψ,     ψ ← 2v − ψ
//
// At an exact end the K ghosts are unknowns too, with the rows q − W⁰p = the past term. The convolution is
// taken of v, so it holds even if ψ does not start at 0 on p. At a wall, ψ is 0 from the end node on.

import { timeStep } from '../../equations/time-grid.js';
import { type ComplexArray, ONE } from '../../numerics/complex.js';
import type { MatrixSeries } from '../../numerics/matrix-series.js';
import { identityRows, type Rows, sumOfRows } from '../../numerics/rows.js';
import { addScaled, setScaled } from '../../numerics/resident.js';
import type { Span, StagedDecomposition, Staging } from '../staged/layout.js';
import type { StagedScheme } from '../staged/scheme.js';
import { type StagedBuilder, stagedBuilder } from '../staged/solver.js';
import { stripSystem } from '../staged/strips.js';
import { bondBetween, type Bonds } from './bonds.js';
import { type EndPlace, ExactEnds } from './ends.js';

export interface NonlocalEquation {
  readonly bonds: Bonds;
  /** The unknowns before the first node. Between walls there are none. */
  readonly ghosts: number;
  /** At every unknown. It is real. */
  readonly potential: ComplexArray;
  /** W at each end, if they are exact. */
  readonly kernels: readonly MatrixSeries[];
}

export type NonlocalDecomposition = StagedDecomposition<'nonlocal', NonlocalEquation>;

export function nonlocalStaging(reach: number): Staging {
  return { stages: [[0]], isImplicit: false, width: reach, halo: reach };
}

/** L + V at the nodes. The rows of ghosts and of walls are empty. */
export function hamiltonianRows({
  bonds,
  ghosts,
  potential,
}: Omit<NonlocalEquation, 'kernels'>): Rows {
  const { reach, cells } = bonds;
  const isWall = (node: number): boolean => ghosts === 0 && (node <= 0 || node >= cells);
  return (row, add) => {
    const node = row - ghosts;
    if (node < 0 || node > cells || isWall(node)) return;
    let diagonal = potential[2 * row];
    for (let other = node - reach; other <= node + reach; other++) {
      if (other === node) continue;
      const bond = bondBetween(bonds, node, other);
      diagonal += bond;
      if (!isWall(other)) add(other + ghosts, -bond, 0);
    }
    add(row, diagonal, 0);
  };
}

function endsOf({
  bonds,
  ghosts,
  kernels,
}: NonlocalEquation): (EndPlace & { kernel: MatrixSeries })[] {
  return kernels.map((kernel, side) => ({
    kernel,
    ghost: side === 0 ? ghosts - 1 : ghosts + bonds.cells + 1,
    normal: 2 * side - 1,
  }));
}

/** W⁰, in the rows of the ghosts. */
function endRows(equation: NonlocalEquation): Rows {
  const ends = endsOf(equation);
  return (row, add) => {
    for (const { kernel, ghost, normal } of ends) {
      const depth = normal * (row - ghost);
      if (depth < 0) continue;
      kernel[depth].forEach(([re, im], inner) => add(ghost - normal * (inner + 1), re, im));
    }
  };
}

function schemeOn({ equation, layout, outline }: NonlocalDecomposition, span: Span): StagedScheme {
  const rows = sumOfRows(
    [ONE, identityRows],
    [{ re: 0, im: timeStep(outline.time) / 2 }, hamiltonianRows(equation)],
    [{ re: -1, im: 0 }, endRows(equation)],
  );
  const own = endsOf(equation).filter((_, side) => !span.isOpen[side]);
  const memory = new ExactEnds(own.map((end) => ({ ...end, ghost: end.ghost - span.first })));
  return {
    memory,
    system: () => stripSystem(rows, layout, span),
    *step([psi], _step, [column]) {
      column.set(psi);
      memory.load(column);
      yield 0;
      memory.record(column);
      addScaled(setScaled(psi, -1, psi), 2, column);
    },
  };
}

export function nonlocalBuilder(decomposition: NonlocalDecomposition): StagedBuilder {
  return stagedBuilder(decomposition, (span) => schemeOn(decomposition, span));
}
