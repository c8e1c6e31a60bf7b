// The outer ends of a stationary problem, as ∂n u + S u = 0. A wall has S = Infinity. An absorbing
// end has an S that depends on μ, which is refreshed at every reading of the state.

import { cellWidth, type Grid, nodePosition } from '../../equations/grid.js';
import { tidy } from '../../equations/input-error.js';
import type { StationaryEquation } from '../../equations/stationary.js';
import type { Closure } from '../../numerics/chain-ends.js';
import type { Pair } from '../../numerics/chains.js';
import { NonlinearTerm } from '../../subdomains/stationary/nonlinear-term.js';

import { isInTail, tailCoefficient, type TailSite } from '../../transmission/sabc.js';
import type { Ranks } from '../../workers/ranks.js';
import type { Failure } from '../run/failure.js';
import type { StationaryEnd } from './search.js';

/** The first two nodes of the line and its last two, which every rank is told. */
export interface Rim {
  readonly grid: Grid;
  /** The state is `scale` times these. */
  readonly values: readonly number[];
  readonly scale: number;
  readonly potential: readonly number[];
}

interface Judged {
  readonly rim: Rim;
  readonly mu: number;
}

/** Each halves the bracket of μ. */
const BISECTIONS = 64;

/** The μ with μ = image(μ). S falls as μ rises, so it lies between any guess and its image. */
function fixedPoint(image: (mu: number) => number, guess: number): number {
  let [below, above] = [Math.min(guess, image(guess)), Math.max(guess, image(guess))];
  for (let count = 0; count < BISECTIONS; count++) {
    const middle = (below + above) / 2;
    if (image(middle) > middle) below = middle;
    else above = middle;
  }
  return (below + above) / 2;
}

function endValues({ values, scale }: Rim): Pair {
  return [scale * values[0], scale * values[3]];
}

export class OuterEnds {
  private readonly nonlinearity?: NonlinearTerm;
  private readonly absorbs: boolean;

  constructor(
    private readonly choices: readonly StationaryEnd[],
    private readonly equation: StationaryEquation,
    /** The least V. */
    readonly lowest: number,
  ) {
    const { nonlinearity, mass } = equation;
    this.absorbs = choices.some(({ kind }) => kind === 'sabc');
    if (this.absorbs && nonlinearity) this.nonlinearity = new NonlinearTerm(nonlinearity, mass);
  }

  /** Zeroes the walls. The last node takes its value from the next rank, or from the start of a ring. */
  impose(values: Float64Array, ranks: Ranks): void {
    const last = values.length - 1;
    const holdsEnd = [ranks.leads, ranks.rank === ranks.count - 1];
    const [, next] = ranks.shift([values.subarray(0, 1), values.subarray(last)]);
    if (this.choices.length === 0 || !holdsEnd[1]) values[last] = next[0];
    this.choices.forEach(({ kind }, side) => {
      if (kind === 'dirichlet' && holdsEnd[side]) values[side * last] = 0;
    });
  }

  /** S at the two ends, as a function of μ. */
  coefficients(rim: Rim): (mu: number) => Pair {
    if (this.choices.length === 0) return () => [0, 0];
    const [left, right] = this.choices.map((choice, side): ((mu: number) => number) => {
      if (choice.kind !== 'sabc') return () => (choice.kind === 'dirichlet' ? Infinity : 0);
      const site = this.siteOf(rim, side);
      return (mu) => tailCoefficient(choice, site, mu);
    });
    return (mu) => [left(mu), right(mu)];
  }

  /** Solves μ = inside + a Σ S(μ) u², where `inside` is uᵀHu with natural ends. */
  balance(rim: Rim, inside: number): { mu: number; ends: Pair } {
    const endsAt = this.coefficients(rim);
    const u = endValues(rim);
    const image = (mu: number): number => {
      const { loads } = this.close(endsAt(mu), rim);
      return inside + loads[0] * u[0] + loads[1] * u[1];
    };
    const mu = this.absorbs ? fixedPoint(image, inside) : inside;
    return { mu, ends: endsAt(mu) };
  }

  /** What the ends add to the diagonal of H, and to H u. */
  close(ends: Pair, rim: Rim): { closure: Closure; loads: Pair } {
    if (this.choices.length === 0) return { closure: 'ring', loads: [0, 0] };
    const u = endValues(rim);
    const closure: Pair = [this.equation.kinetic * ends[0], this.equation.kinetic * ends[1]];
    const loadAt = (side: number): number =>
      ends[side] === Infinity ? 0 : closure[side] * u[side];
    return { closure, loads: [loadAt(0), loadAt(1)] };
  }

  /** Why an absorbing end cannot stand for the tail of this state, if so. */
  objection({ rim, mu }: Judged): Failure | undefined {
    for (const [side, choice] of this.choices.entries()) {
      if (choice.kind !== 'sabc') continue;
      const site = this.siteOf(rim, side);
      if (isInTail(choice, site, mu)) continue;
      const x = tidy(nodePosition(rim.grid, side * rim.grid.cells));
      const reason =
        `the domain is too small for an absorbing end: at x = ${x} the potential, ` +
        `${site.potential.toPrecision(6)}, is not clearly above the state's chemical potential, ` +
        `about ${mu.toPrecision(6)}. Widen domain.x, unless the potential binds no such state.`;
      return { status: 'tolerance-not-met', reason };
    }
    return undefined;
  }

  /** The linearised form gives an answer even for a state that has no tail to imitate. */
  caveat({ rim, mu }: Judged): string | undefined {
    const isUnbound = this.choices.some(
      ({ kind }, side) => kind === 'sabc' && mu >= this.siteOf(rim, side).potential,
    );
    if (!isUnbound) return undefined;
    return (
      `the state's chemical potential, ${mu.toPrecision(6)}, is not below the potential ` +
      `at an absorbing end. Either domain.x is too small, or this is no bound state.`
    );
  }

  private siteOf(rim: Rim, side: number): TailSite {
    const { grid, potential, scale } = rim;
    const first = side * (grid.cells - 1);
    const values = Float64Array.from(rim.values.slice(2 * side, 2 * side + 2));
    const w = new Float64Array(2);
    this.nonlinearity?.evaluate('value', { grid, first, values, scale }, w);
    const [end, inner] = [side, 1 - side].map((node) => w[node] + potential[2 * side + node]);
    const slope = (end - inner) / cellWidth(grid);
    return { potential: end, slope, lowest: this.lowest, kinetic: this.equation.kinetic };
  }
}
