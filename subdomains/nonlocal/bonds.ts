// The nonlocal operator Lψ(x) = ∫ γ(|y − x|, (x + y)/2) (ψ(x) − ψ(y)) dy, whose kernel γ vanishes beyond a
// horizon (Ji, Pang, Antoine and Zhang, 2020, HAL hal-02898080). With φ_k the hat function about kh,
//
//     (Lψ)_j = Σ_{k≠0} b_{j,k} (ψ_j − ψ_{j+k}),     b_{j,k} = 1/(kh) ∫ r φ_k(r) γ(r, x_j + kh/2) dr
//
// b is the strength of a bond between two nodes. A local term −a ∂x² is bonds of one or two cells.

import type { LiveField } from '../../equations/field.js';
import { cellWidth, divideEvenly, type Grid, nodePosition } from '../../equations/grid.js';
import { uses } from '../../equations/formula/analyse.js';
import { termSampler } from '../../equations/points.js';
import { sharedDoubles } from '../../numerics/complex.js';
import { gaussLegendre, gradedRule } from '../../numerics/quadrature.js';
import type { Sliced } from '../../numerics/sliced.js';

/** Over a/h². */
const LOCAL_BONDS = { fd2: [1], fd4: [16 / 12, -1 / 12] };

/** A kernel may be singular at r = 0. */
const RULES = { first: gradedRule(16), other: gaussLegendre(8) };

export interface NonlocalOperator {
  readonly grid: Grid;
  /** γ, with the distance in the place of y. */
  readonly kernel?: LiveField;
  readonly horizon: number;
  readonly kinetic: number;
  readonly differences: keyof typeof LOCAL_BONDS;
}

export interface Bonds {
  /** K, the longest in cells. */
  readonly reach: number;
  readonly cells: number;
  /** For each node those to its right. A kernel that is the same everywhere has those of one node. */
  readonly inside: Float64Array;
  /** Beyond each end the kernel stays as it is there. So does a bond across the end. */
  readonly outside: readonly Float64Array[];
}

export function reachOf({ grid, kernel, horizon, kinetic, differences }: NonlocalOperator): number {
  const nonlocal = kernel ? divideEvenly(horizon, cellWidth(grid)).count : 0;
  return Math.max(nonlocal, kinetic > 0 ? LOCAL_BONDS[differences].length : 0);
}

export function isUniform({ kernel }: NonlocalOperator): boolean {
  return !kernel || ('expression' in kernel && !uses(kernel.expression, 'x'));
}

/** The points and weights of the integral for the bond of k cells. */
function ruleOf({ grid, horizon }: NonlocalOperator, k: number): [r: number, weight: number][] {
  const h = cellWidth(grid);
  return [k - 1, k].flatMap((cell) => {
    const length = Math.min(h, horizon - cell * h);
    const rule = cell === 0 ? RULES.first : RULES.other;
    return (length > 0 ? rule : []).map(({ point, weight }): [number, number] => {
      const r = cell * h + point * length;
      return [r, (weight * length * r * (cell < k ? r / h - cell : k + 1 - r / h)) / (k * h)];
    });
  });
}

/** Returns what gives the K bonds of a node. `middle` is the middle of a bond of some length. */
function bondMaker(
  operator: NonlocalOperator,
): (middle: (length: number) => number) => Float64Array {
  const { grid, kernel, kinetic, differences } = operator;
  const h = cellWidth(grid);
  const local = new Float64Array(reachOf(operator)).map(
    (_, bond) => (kinetic * (LOCAL_BONDS[differences].at(bond) ?? 0)) / h ** 2,
  );
  if (!kernel) return () => local;
  const rule = [...local.keys()].flatMap((bond) =>
    ruleOf(operator, bond + 1).map(([r, weight]) => ({ bond, r, weight })),
  );
  const points = { x: new Float64Array(rule.length), y: Float64Array.from(rule, ({ r }) => r) };
  const sample = termSampler(kernel, points);
  return (middle) => {
    rule.forEach(({ bond }, at) => (points.x[at] = middle((bond + 1) * h)));
    const values = sample(0);
    const bonds = local.slice();
    rule.forEach(({ bond, weight }, at) => (bonds[bond] += weight * values[2 * at]));
    return bonds;
  };
}

export function* bondsOf(operator: NonlocalOperator): Sliced<Bonds> {
  const { grid } = operator;
  const reach = reachOf(operator);
  const make = bondMaker(operator);
  const nodes = isUniform(operator) ? 1 : grid.cells;
  const inside = sharedDoubles(nodes * reach);
  for (let node = 0; node < nodes; node++) {
    const middle = (length: number): number =>
      Math.min(nodePosition(grid, node) + length / 2, grid.to);
    inside.set(make(middle), node * reach);
    yield;
  }
  const outside = [grid.from, grid.to].map((end) => make(() => end));
  return { reach, cells: grid.cells, inside, outside };
}

/** Between two nodes, which may lie outside the domain. */
export function bondBetween(
  { reach, cells, inside, outside }: Bonds,
  one: number,
  other: number,
): number {
  const left = Math.min(one, other);
  const bond = Math.abs(other - one) - 1;
  if (left < 0) return outside[0][bond];
  if (left + bond >= cells) return outside[1][bond];
  return inside[(inside.length > reach ? left * reach : 0) + bond];
}
